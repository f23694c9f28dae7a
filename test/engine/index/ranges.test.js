import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { csvjet, folder } from '../../support/cli.js';
import { check } from '../../support/property.js';
import { readTable } from '../../support/tables.js';
import { readFile, trickyFile } from './support.js';

const shares = (count) => Array.from({ length: count }, (_, index) => ({ index, count }));
const total = (runs, code) =>
  runs.flatMap(({ notices }) => notices).reduce((sum, notice) => sum + (notice.code === code ? notice.count : 0), 0);

describe('a large file whose quoted cells look like rows', () => {
  const variants = [
    ['by default', {}, false],
    ['with the plain parser', { trim: true }, false],
    ['with bad rows dropped', { onError: 'skip' }, true],
    ['without its empty rows and footer', { onError: 'skip', skipEmptyRows: true, skipFooter: 3 }, true],
    ['with bad rows mended', { onError: 'repair' }, true],
  ];

  test.each(variants)('has every row in exactly one share, %s', async (_, options, hasBadRows) => {
    const path = join(folder({ 'f.csv': trickyFile({ hasBadRows }) }), 'f.csv');
    const whole = await readFile(path, options);
    expect(whole.rows.length).toBeGreaterThan(10_000);
    for (const index of [false, true]) {
      const runs = [];
      for (const part of shares(5)) runs.push(await readFile(path, { ...options, part, index }));
      expect(runs.every(({ rows }) => rows.length > 1000)).toBe(true);
      expect(runs.flatMap(({ rows }) => rows).join('\n')).toBe(whole.rows.join('\n'));
      expect(runs.map(({ rejects }) => rejects).join('')).toBe(whole.rejects);
      for (const code of ['short-row', 'skipped-row']) expect(total(runs, code)).toBe(total([whole], code));
    }
  });

  test.each(variants)('gives the same ranges with and without an index, %s', async (_, options, hasBadRows) => {
    const content = trickyFile({ hasBadRows });
    const path = join(folder({ 'f.csv': content }), 'f.csv');
    const whole = await readFile(path, options);
    const offset = fc.nat(Buffer.byteLength(content) + 10);
    const ranges = fc.record({
      bytes: fc.option(fc.record({ start: offset, end: offset }), { nil: undefined }),
      skip: fc.nat(whole.rows.length >> 1),
      limit: fc.nat(300),
    });
    const property = fc.asyncProperty(ranges, async (range) => {
      const { bytes: { start = 0, end = Infinity } = {}, skip, limit } = range;
      const inBytes = whole.rows.filter((_, row) => whole.starts[row] >= start && whole.starts[row] < end);
      const scanned = await readFile(path, { ...options, ...range });
      expect(scanned.rows).toEqual(inBytes.slice(skip, skip + limit));
      const sought = await readFile(path, { ...options, ...range, index: true });
      expect([sought.rows, sought.error]).toEqual([scanned.rows, undefined]);
      if (!options.skipEmptyRows) expect(sought.rejects).toBe(scanned.rejects);
    });
    await check(property, 6);
  });

  test('is not read up to the range when it has an index', async () => {
    const content = trickyFile({ rows: 120_000 });
    const path = join(folder({ 'f.csv': content }), 'f.csv');
    await readFile(path, { index: true, limit: 0 });
    const { rows, bytesRead } = await readFile(path, { index: true, skip: 119_000, limit: 1 });
    expect(rows).toHaveLength(1);
    expect(bytesRead).toBeLessThan(content.length / 2);
  });
});

test('a cut at any offset puts each row on one side', async () => {
  const text = '\ufeffa,b\r\n1,"x\r\n2,y"\r\n\r\n#é\r\n3,é\r4,\n5,"""\n"';
  for (const engine of ['fast', 'plain']) {
    const read = (bytes) => readTable(text, { bytes, comment: '#', delimiter: ',' }, { engine, chunkSize: 7 });
    const whole = await read(undefined);
    expect(whole.lines).toEqual([2, 6, 7, 8]);
    for (let cut = 0; cut <= text.length + 5; cut++) {
      const [before, after] = [await read({ start: 0, end: cut }), await read({ start: cut })];
      expect([...before.rows, ...after.rows]).toEqual(whole.rows);
      expect([...before.lines, ...after.lines]).toEqual(whole.lines);
    }
  }
});

test('more shares than rows leave some empty, each with the header', async () => {
  const path = join(folder({ 'f.csv': 'a,b\n1,2\n3,4' }), 'f.csv');
  const runs = await Promise.all(shares(30).map((part) => readFile(path, { part })));
  expect(runs.flatMap(({ rows }) => rows)).toEqual(['1 2 4 ["1","2"]', '2 3 8 ["3","4"]']);
  expect(new Set(runs.map(({ header }) => header.join()))).toEqual(new Set(['a,b']));
});

test('a fault has its exact place after a seek, and spares the rows before it', async () => {
  const good = trickyFile();
  const path = join(folder({ 'f.csv': `${good}1,2,3,4\n${good}` }), 'f.csv');
  const { error } = await readFile(path);
  expect(error).toMatchObject({ code: 'extra-cell', line: good.split('\n').length });
  for (const index of [false, true, true]) {
    expect((await readFile(path, { index, skip: 11_000 })).error).toEqual(error);
    expect((await readFile(path, { index, part: { index: 9, count: 10 } })).error).toEqual(error);
    expect((await readFile(path, { index, skip: 11_000, limit: 5 })).error).toBeUndefined();
  }
});

describe('an input that cannot seek', () => {
  const text = trickyFile({ rows: 300 });
  const values = ({ rows }) => rows.map((row) => row.slice(row.indexOf('[')));

  test.each([
    ['f.csv.gz', gzipSync(text), 'compressed with gzip'],
    ['f.csv', Buffer.from(`\ufeff${text}`, 'utf16le'), 'utf-16le, not UTF-8'],
    ['f.jsonl', '{"a":1}\n{"a":2}\n{"a":3}\n{"a":4}\n', 'jsonl, not delimited'],
  ])('%s is shared out by rows, and scanned in place of an index', async (name, content, reason) => {
    const path = join(folder({ [name]: content }), name);
    const whole = await readFile(path);
    const runs = await Promise.all(shares(3).map((part) => readFile(path, { part })));
    expect(runs.flatMap(values)).toEqual(values(whole));
    expect(runs.every(({ rows }) => rows.length > 0)).toBe(true);
    const { rows, notices } = await readFile(path, { index: true, skip: 2, limit: 1 });
    expect(rows).toEqual([whole.rows[2]]);
    expect(notices.find(({ code }) => code === 'no-index').message).toContain(reason);
  });

  test('a code page that shows late gives the same shares with and without an index', async () => {
    const path = join(folder(), 'f.csv');
    writeFileSync(path, `id,name\n${'1,plain name\n'.repeat(40_000)}${'2,café crème\n'.repeat(30_000)}`, 'latin1');
    const whole = await readFile(path);
    expect(whole.rows.at(-1)).toContain('café crème');
    for (const index of [false, true]) {
      const runs = [];
      for (const part of shares(4)) runs.push(await readFile(path, { part, index }));
      expect(runs.flatMap(({ rows }) => rows).join()).toBe(whole.rows.join());
    }
  });

  test('a pipe serves --rows and --bytes, and says why it cannot serve --part', () => {
    const input = 'a,b\n1,2\n3,4\n5,6\n';
    expect(csvjet(['convert', '--rows', '2'], { input }).out).toBe('a,b\n3,4\n');
    expect(csvjet(['convert', '--bytes', '5-13'], { input }).out).toBe('a,b\n3,4\n5,6\n');
    const { status, err } = csvjet(['convert', '--part', '1/2'], { input });
    expect([status, err]).toEqual([2, expect.stringContaining('--part needs the size of the input')]);
  });

  test('JSON Lines serves --bytes, and JSON says why it cannot', async () => {
    const bytes = { start: 1, end: 17 };
    expect((await readTable('{"a":1}\n{"a":2}\n{"a":3}\n{"a":4}\n', { bytes })).rows).toEqual([['2'], ['3']]);
    expect((await readTable('[{"a":1}]', { bytes })).error.message).toContain('the input is json');
  });

  test('several files serve --part, and say why they cannot serve --bytes', () => {
    const cwd = folder({ 'a.csv': 'x,y\n1,1\n2,2\n3,3\n', 'b.csv': 'x,y\n4,4\n' });
    expect(csvjet(['convert', '--part', '2/2', 'a.csv', 'b.csv'], { cwd }).out).toBe('x,y\n3,3\n4,4\n');
    const { status, err } = csvjet(['convert', '--bytes', '0-9', 'a.csv', 'b.csv'], { cwd });
    expect([status, err]).toEqual([2, expect.stringContaining('there are several inputs')]);
  });
});

test('under repair, a second table ends the first in whichever share it starts', async () => {
  const first = `name,kind\n${'some name,some kind\n'.repeat(20_000)}`;
  const path = join(folder({ 'f.csv': `${first}\ncode,size\n${'7,8\n'.repeat(50_000)}` }), 'f.csv');
  const whole = await readFile(path, { onError: 'repair' });
  expect(whole.rows).toHaveLength(20_000);
  for (const index of [false, true]) {
    for (const cut of [0, 1, 2, 12, 150_000].map((offset) => first.length + offset)) {
      const runs = [];
      for (const bytes of [{ start: 0, end: cut }, { start: cut }]) {
        runs.push(await readFile(path, { onError: 'repair', index, bytes }));
      }
      expect([runs[0].rows.length, runs[1].rows.length, total(runs, 'next-table')]).toEqual([20_000, 0, 1]);
    }
  }
});
