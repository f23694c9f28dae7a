import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { csvjet, folder, shell } from '../../support/cli.js';
import { convertTable } from '../../support/tables.js';

const convert = (content, options, setting) => convertTable(content, { from: 'json', ...options }, setting);
const codes = ({ notices }) => notices.map(({ code }) => code);

describe('shapes', () => {
  test.each([
    ['an array', '[{"a":1},{"a":2}]', 'a\n1\n2\n'],
    ['lines', '{"a":1}\r\n\r\n{"a":2}', 'a\n1\n2\n'],
    ['values back to back', '{\n "a": 1\n}{"a":2}', 'a\n1\n2\n'],
    ['pages of an answer', '[{"a":1}][][{"a":2}]', 'a\n1\n2\n'],
    ['one object', '\ufeff{"a":1,"b":[1, 2]}', 'a,b\n1,"[1,2]"\n'],
    ['an array of arrays', '[["a","b"],[1,{"x": " y"}]]', 'a,b\n1,"{""x"":"" y""}"\n'],
    ['lines of arrays', '["a","b"]\n[[1],null]\n', 'a,b\n[1],\n'],
    ['nothing', ' \n', ''],
    ['an empty array', '[]', ''],
    ['keys in order of first sight', '{"7":1,"b":2}\n{"__proto__":3,"2":4,"7":5}', '7,b,__proto__,2\n1,2,,\n5,,3,4\n'],
    ['digits', '{"a":1.50,"b":-0,"c":1E400,"d":12345678901234567890}', 'a,b,c,d\n1.50,-0,1E400,12345678901234567890\n'],
    ['null before an object', '{"a":null,"z":1}\n{"a":{"b":2},"z":3}', 'a.b,z\n,1\n2,3\n'],
    ['a value and an object', '{"a":1}\n{"a":{"b":2}}\n{"a":{}}', 'a,a.b\n1,\n,2\n{},\n'],
    ['one key spelled two ways', '{"é":1}\n{"\\u00e9":2}', 'é\n1\n2\n'],
  ])('%s', async (_name, content, text) => {
    for (const chunkSize of [1, Infinity]) {
      expect(await convert(content, {}, { chunkSize })).toMatchObject({ text, notices: [], error: undefined });
    }
  });

  test('kinds are kept', async () => {
    const line = '{"s":"123","n":123,"t":"true","b":true,"z":null,"e":"","j":[1,"x"]}\n';
    expect((await convert(line, { to: 'jsonl' })).text).toBe(line);
  });

  test.each([
    ['{"a":1,"a":2,"a":3}', 'a,a,a\n1,2,3\n', 'repeated-key'],
    ['{"a.b":1,"a":{"b":2}}', 'a.b,a.b\n1,2\n', 'repeated-key'],
    ['[1,"x"]', 'value\n1\nx\n', 'bare-values'],
    ['[{},{}]', '', 'no-columns'],
    ['{"data":[{"a":1}]}', 'data\n"[{""a"":1}]"\n', 'single-object'],
  ])('%s comes with a notice', async (content, text, code) => {
    const result = await convert(content);
    expect([result.text, codes(result)]).toEqual([text, [code]]);
  });

  test('header options', async () => {
    expect((await convert('{"a":1,"b":2}', { names: ['x', 'y'] })).text).toBe('x,y\n1,2\n');
    expect((await convert('[1,2]', { from: 'jsonl', header: false, names: ['x', 'y'] })).text).toBe('x,y\n1,2\n');
    expect((await convert(')]}\n[{"a":1}]', { skipLines: 1 })).text).toBe('a\n1\n');
    expect((await convert('[["title"],["a","b"],[1,2]]', { skipLines: 1 })).text).toBe('a,b\n1,2\n');
  });
});

describe('--json-path', () => {
  const content = '{"skip":[{"rows":[0]}],"a.b":{"pages":[{"rows":[{"n":1},{"n":2}]}]}}';

  test('follows keys, dotted keys and indexes', async () => {
    expect((await convert(content, { jsonPath: 'a.b.pages.0.rows' }, { chunkSize: 3 })).text).toBe('n\n1\n2\n');
  });

  test('lists the arrays when it finds nothing', async () => {
    const { error } = await convert(content, { jsonPath: 'rows' });
    expect(error).toMatchObject({ code: 'usage', hint: expect.stringContaining('"a.b.pages"') });
  });

  test('tells of lines that lack it', async () => {
    const result = await convert('{"d":{"n":1}}\n{"e":1}\n{"d":[{"n":2}]}', { jsonPath: 'd' });
    expect([result.text, codes(result)]).toEqual(['n\n1\n2\n', ['missing-path']]);
  });
});

describe('--columns with plain names', () => {
  test('takes late keys, whole objects and loose names', async () => {
    const result = await convert('{"Id":1,"u":{"x": 2}}\n{"late":3}', { columns: 'late,id,u,u.x' });
    expect(result).toMatchObject({ text: 'late,Id,u,u.x\n,1,"{""x"":2}",2\n3,,,\n', notices: [] });
  });

  test('tells when a name turns up after a like key was taken for it', async () => {
    const content = '{"id":1}\n{"ID":2}';
    expect(codes(await convert(content, { columns: 'ID' }))).toEqual(['loose-column']);
    expect(await convert(content, { columns: 'ID,id' })).toMatchObject({ text: 'ID,id\n,1\n2,\n', notices: [] });
  });

  test('tells of a name that never turns up', async () => {
    const { notices } = await convert('{"sound":1}', { columns: 'suond' });
    expect(notices).toMatchObject([{ code: 'missing-column', hint: expect.stringContaining('"sound"') }]);
  });

  test('writes before the pipe ends', () => {
    const script = `mkfifo seen; { echo '{"a":1,"b":2}'; read <seen; } | csvjet write -c b | { head -n 2; echo >seen; }`;
    expect(shell(script, { cwd: folder() })).toMatchObject({ status: 0, out: 'b\n2\n' });
  });
});

describe('faults', () => {
  test.each([
    ['{"a":2,}', 'source-error', /expected a key/],
    ['{"a":2\n{"a":3}', 'source-error', /never closed/],
    ['{"a":007}', 'source-error', /"007" is not a JSON value/],
    ['{"a":NaN}', 'source-error', /"NaN"/],
    ['{"a":"x\ty"}', 'source-error', /control character/],
    ['{"a":"C:\\dir"}', 'source-error', /escape/],
    ['[2]', 'source-error', /row 2 is an array/],
    ['null', 'source-error', /row 2 is a bare value/],
    ['{"a":"\\ud83d!"}', 'encoding-error', /half of a surrogate pair/],
    [Buffer.from('{"a":"\xff"}', 'latin1'), 'encoding-error', /not valid/],
  ])('%s', async (bad, code, message) => {
    const content = Buffer.concat([Buffer.from('{"a":1}\n'), Buffer.from(bad), Buffer.from('\n')]);
    const { text, error } = await convert(content, { encoding: 'utf-8' });
    expect(text).toBe('a\n1\n');
    expect(error).toMatchObject({ code, line: 2, row: 2, message: expect.stringMatching(message) });
  });

  test('a cut array is an error, also under --on-error skip', async () => {
    for (const content of ['[{"a":1}', '[{"a":1},{"a"']) {
      expect((await convert(content, { onError: 'skip' })).error.code).toBe('source-error');
    }
  });

  test('bad lines go to the rejects, and leave no columns behind', async () => {
    const rejects = [];
    const content = 'starting up\n{"a":1}\n{"cut":\n{"a":2}\n{\n  "b": x\n}\n7\n{"a":3}\n';
    const result = await convert(content, {}, { reject: (raw) => rejects.push(String(raw)) });
    expect(result).toMatchObject({ text: 'a\n1\n2\n3\n', notices: [{ code: 'skipped-row', line: 1, count: 4 }] });
    expect(rejects).toEqual(['starting up\n', '{"cut":\n', '{\n  "b": x\n}\n', '7\n']);
  });

  test('limits', async () => {
    const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
    expect((await convert(nested(256))).error).toBeUndefined();
    expect((await convert(nested(257))).error.message).toMatch(/256/);
    const keys = Array.from({ length: 100_001 }, (_, key) => `"${key}":1`);
    expect((await convert(`{${keys.join('}\n{')}}`)).error.message).toMatch(/100,000 columns/);
    expect((await convert(`{${keys.join()}}`)).error.message).toMatch(/100,000 columns/);
    const { error } = await convert('{"a":1}\n{"a":"a long value"}', { maxRecordSize: 10 });
    expect(error).toMatchObject({ code: 'record-too-large', line: 2 });
  });

  test('a limit stops before a later fault and later keys', async () => {
    expect(await convert('{"a":1}\n{"b":2}\n{', { limit: 1 })).toMatchObject({ text: 'a\n1\n', error: undefined });
  });
});

test('a key at the very end is in the header: from a file, a long pipe, gzip and UTF-16', () => {
  const content = `${`{"a":"${'x'.repeat(90)}"}\n`.repeat(100_000)}{"é":1}\n`;
  const cwd = folder({ plain: content, packed: gzipSync(content), wide: Buffer.from(`\ufeff${content}`, 'utf16le') });
  const expected = `a,é\n${`${'x'.repeat(90)},\n`.repeat(100_000)},1\n`;
  for (const file of ['plain', 'packed', 'wide', '-']) {
    const { out, err } = csvjet(['write', file], { cwd, input: file === '-' ? content : '' });
    expect([out === expected, err]).toEqual([true, '']);
  }
});
