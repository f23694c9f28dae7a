import { gzipSync } from 'node:zlib';
import { CsvjetError, column, parse, read } from 'csvjet';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../support/property.js';
import { PETS, thrown } from './support.js';

describe('a parsed table', () => {
  test.each([
    ['a string', PETS],
    ['bytes', new TextEncoder().encode(PETS)],
  ])('of %s has its header, rows, records, columns and cells', (_, input) => {
    const table = parse(input);
    expect(table.header).toEqual(['kind', 'legs', 'sound']);
    expect(table.rowCount).toBe(3);
    expect(table.rows).toEqual([
      ['dog', '4', 'woof, woof'],
      ['bird', '2', 'tweet\ntweet'],
      ['fish', '0', ''],
    ]);
    expect([...table]).toEqual(table.rows);
    expect(table.records[1]).toEqual({ kind: 'bird', legs: '2', sound: 'tweet\ntweet' });
    expect([table.column('legs'), table.column(0)]).toEqual([
      ['4', '2', '0'],
      ['dog', 'bird', 'fish'],
    ]);
    expect([table.cell(0, 'sound'), table.cell(2, 0), table.cell(3, 0), table.cell(0, 3)]).toEqual([
      'woof, woof',
      'fish',
      undefined,
      undefined,
    ]);
    expect([table.indexOf('sound'), table.indexOf('wings')]).toEqual([2, -1]);
    expect(table.notices).toEqual([]);
  });

  test('suggests the nearest name for an unknown column', () => {
    expect(thrown(() => parse(PETS).column('leg'))).toMatchObject({
      code: 'unknown-column',
      hint: expect.stringContaining('"legs"'),
    });
    expect(thrown(() => parse(PETS).column(3)).code).toBe('unknown-column');
    expect(thrown(() => parse(PETS).cell(-1, 0)).code).toBe('usage');
  });

  test('knows its least and greatest width, and keeps every cell of a wide row in its record', () => {
    const table = parse('a,b\n1\n1,2,3\n', { fields: 'any' });
    expect([table.minWidth, table.maxWidth]).toEqual([1, 3]);
    expect(table.records).toEqual([{ a: '1' }, { a: '1', b: '2', column3: '3' }]);
    const { header, rowCount, minWidth, maxWidth } = parse('');
    expect([header, rowCount, minWidth, maxWidth]).toEqual([[], 0, 0, 0]);
  });

  test('has distinct keys for repeated, empty and dangerous names', () => {
    const table = parse('a,a,,__proto__\n1,2,3,4\n');
    expect(table.header).toEqual(['a', 'a', '', '__proto__']);
    expect(Object.entries(table.records[0])).toEqual(table.names.map((name, column) => [name, String(column + 1)]));
    expect(table.names).toEqual(['a', 'a_2', 'column3', '__proto__']);
  });
});

describe.each([
  ['parse', async (input, options) => parse(input, options)],
  ['read', (input, options) => read(typeof input === 'string' ? { text: input } : input, options)],
])('%s', (_, load) => {
  const AB = [
    ['a', 'b'],
    ['1', '2'],
  ];
  test.each([
    ['an inferred delimiter', 'a;b\n1;2\n', {}, AB],
    ['any delimiter and record ending', 'a🙂|b<>1🙂|2<>', { delimiter: '🙂|', newline: '<>' }, AB],
    ['a custom quote', "a,b\n'1,''',2\n", { quote: "'" }, [AB[0], ["1,'", '2']]],
    ['no quote', 'a,b\n"1,2"\n', { quote: false }, [AB[0], ['"1', '2"']]],
    ['no header', '1,2\n', { header: false }, [['column1', 'column2'], AB[1]]],
    ['an inferred lack of a header', '1,2\n1,2\n', { header: 'infer' }, [['column1', 'column2'], AB[1], AB[1]]],
    ['given names', '1,2\n', { header: false, names: ['a', 'b'] }, AB],
    ['a trim set', 'a,b\n_1*,*2_\n', { trimChars: '_*' }, AB],
    ['comments', 'a,b\n// no\n1,2\n', { comment: '//' }, AB],
    ['lazy quotes', 'a,b\n"1"x",2\n', { lazyQuotes: true }, [AB[0], ['1"x', '2']]],
    ['skip and limit', 'a,b\n0,0\n1,2\n3,4,5\n', { skip: 1, limit: 1, delimiter: ',' }, AB],
    ['a limit of nothing', 'a,b\n1,2\n', { skip: 1, limit: 0 }, [AB[0]]],
    ['named columns, in the order asked for', 'b,x,a\n2,0,1\n', { columns: ['a', 'b'] }, AB],
    ['columns by position', 'b,x,a\n2,0,1\n', { columns: [2, 0] }, AB],
    ['a selector', 'a,x,b\n1,0,2\n', { columns: '!x' }, AB],
    [
      'no empty rows, whatever columns are kept',
      'a,b,c\n,,\n0,0,0\n,,\n,,3\n1,2,3\n4,5,6\n',
      { skipEmptyRows: true, columns: ['a', 'b'], skip: 1, limit: 2 },
      [AB[0], ['', ''], AB[1]],
    ],
    ['a byte order mark', '\ufeffa,b\n1,2\n', {}, AB],
    ['UTF-16 by its mark', Buffer.from('\ufeffa,b\n1,2\n', 'utf16le'), {}, AB],
    ['a named code page', Buffer.from('a,b\n\xa4,2\n', 'latin1'), { encoding: 'iso-8859-15' }, [AB[0], ['€', '2']]],
    ['text, which needs no decoding', 'a,b\né,2\n', { encoding: 'latin1' }, [AB[0], ['é', '2']]],
  ])('takes %s', async (_, input, options, expected) => {
    const { header, rows } = await load(input, options);
    expect([header, ...rows]).toEqual(expected);
  });

  test('keeps a made-up name with its column when columns are picked', async () => {
    const { records } = await load('v,v,\n1,2,3\n', { columns: ['column3', 'v_2'] });
    expect(records).toEqual([{ column3: '3', v_2: '2' }]);
  });

  test('holds rows to a fixed width, or to that of the first', async () => {
    await expect(load('a,b\n1\n', { fields: 2 })).rejects.toMatchObject({ code: 'missing-cell' });
    await expect(load('a,b\n1\n', { strict: true })).rejects.toMatchObject({ code: 'missing-cell' });
  });

  test('throws one class of error, with the place', async () => {
    const error = await load('a,b\n1,2\n"x\ny",4\n5,6,7\n', { fileName: 'f.csv' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CsvjetError);
    expect(error).toMatchObject({ code: 'extra-cell', file: 'f.csv', line: 5, row: 3, field: 3, byte: 20 });
  });

  test('reports notices and rejects, but not those of skipped rows', async () => {
    const [notices, rejects] = [[], []];
    const table = await load('a,b\n0\n0,0,0\n1,2\n3\n4,5,6\n7\n', {
      delimiter: ',',
      skip: 2,
      onNotice: (notice) => notices.push(notice),
      onReject: (raw) => rejects.push(raw),
    });
    expect(table.column('a')).toEqual(['3', '7']);
    expect(notices).toMatchObject([
      { code: 'short-row', line: 5, count: 2 },
      { code: 'skipped-row', line: 6, count: 1 },
    ]);
    expect(table.notices).toEqual(notices);
    expect(rejects.map(String)).toEqual(['4,5,6\n']);
  });

  test('names the place of a cell that cannot be decoded, whatever was left out', async () => {
    const text = `a,b\n${'x,1\n'.repeat(70_000)},\n1,2\n"two\nlines",y\n`;
    const table = await load(text, { skip: 5, skipEmptyRows: true, columns: ['b'] });
    const error = thrown(() => table.decode({ b: column.integer() }));
    expect(error).toMatchObject({ code: 'type-error', line: 70_005, row: 70_003, field: 2 });
  });

  test('refuses half a character', async () => {
    await expect(load('a\n\ud83d\n')).rejects.toMatchObject({ code: 'encoding-error', line: 2 });
  });

  test.each([
    [{ delimeter: ';' }, 'has no option "delimeter"'],
    [{ delimiter: 5 }, 'delimiter must be a string, not 5'],
    [{ skip: -1 }, 'skip must be a whole number from 0'],
    [{ header: ['a'] }, 'header must be true or false or "infer"'],
    [{ delimiter: '"' }, 'cannot both use'],
    [{ onError: 'fail', onReject() {} }, 'contradict'],
    [';', 'must be an object'],
  ])('refuses the options %o', async (options, words) => {
    await expect(load(PETS, options)).rejects.toMatchObject({ code: 'usage', message: expect.stringContaining(words) });
  });
});

test('parse and read agree on any text', async () => {
  const text = fc.string({ unit: fc.constantFrom('a', '1', ',', ';', '"', '\n', '\r\n', ' ', 'é'), maxLength: 40 });
  const options = fc.record(
    { skip: fc.nat(3), limit: fc.nat(3), skipEmptyRows: fc.boolean(), onError: fc.constant('skip') },
    { requiredKeys: [] },
  );
  const outcome = (loading) =>
    loading.then(
      ({ header, rows }) => ({ header, rows }),
      (error) => ({ ...error }),
    );
  await check(
    fc.asyncProperty(text, options, async (input, given) => {
      const whole = await outcome((async () => parse(input, given))());
      expect(whole).toEqual(await outcome(read({ text: input }, given)));
    }),
  );
});

test('a long string gives what its bytes give, wherever a window cuts a character', () => {
  const outcome = (input) => {
    const rejects = [];
    const { header, rows, notices } = parse(input, { onReject: (raw) => rejects.push(String(raw)) });
    return JSON.stringify({ header, rows, notices, rejects });
  };
  for (const filler of ['é😀漢', '😀', 'x']) {
    for (let shift = 0; shift < 4; shift++) {
      const text = `\ufeffé${'.'.repeat(shift)},😀\n${`${filler.repeat(1000)},😀\n`.repeat(300)}1,2,3\n`;
      expect(outcome(text) === outcome(Buffer.from(text))).toBe(true);
    }
  }
  const straddling = `a\n${'x'.repeat(256 * 1024 - 1)}😀\n`;
  expect(parse(straddling).rows[0][0].slice(-3)).toBe('x😀');
  expect(thrown(() => parse(`${straddling}\ud83d`))).toMatchObject({ code: 'encoding-error', line: 3 });
});

test('parse leaves compressed bytes to read', async () => {
  expect(thrown(() => parse(gzipSync(PETS)))).toMatchObject({ code: 'source-error' });
  expect((await read(gzipSync(PETS))).rowCount).toBe(3);
});

test('read makes one table of the tables of several pages', async () => {
  const page = (head, row) =>
    `<html><table><tr><td>menu</table><table id="splits"><tr><th>${head.join('<th>')}<tr><td>${row.join('<td>')}</table>`;
  const pages = [page(['Symbol', 'Ratio'], ['AA', '2:1']), page(['Ratio', 'Symbol'], ['1:8', 'B&amp;B'])];
  for (const table of [1, 'splits']) {
    const { records } = await read(
      pages.map((text) => ({ text })),
      { table },
    );
    expect(records).toEqual([
      { Symbol: 'AA', Ratio: '2:1' },
      { Symbol: 'B&B', Ratio: '1:8' },
    ]);
  }
});
