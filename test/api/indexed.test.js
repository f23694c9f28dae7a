import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { column, openIndexed, openReader, parse } from 'csvjet';
import { expect, onTestFinished, test } from 'vitest';
import { trickyFile } from '../engine/index/support.js';
import { ROOT } from '../support/cli.js';
import { collect, isOpen, newFile, numberedRows, seesOpenFiles } from './support.js';

async function open(file, options) {
  const indexed = await openIndexed(file, options);
  onTestFinished(() => indexed.close());
  return indexed;
}

test.each([{}, { cacheSize: 0, onError: 'skip', skipEmptyRows: true, skipFooter: 2 }, { onError: 'repair' }])(
  'gives the rows that a scan gives, in any order: %o',
  async ({ cacheSize, ...options }) => {
    const file = newFile(trickyFile({ hasBadRows: 'onError' in options }));
    const entries = await collect((await openReader(file, options)).entries());
    const rows = entries.map(({ cells }) => cells);
    const indexed = await open(file, { ...options, cacheSize });
    expect(indexed.rowCount).toBe(rows.length);
    const picks = [9000, 0, rows.length - 1, rows.length, 3631, 3630, 5000];
    expect(await Promise.all(picks.map((row) => indexed.row(row)))).toEqual(picks.map((row) => rows[row]));
    expect(JSON.stringify(await indexed.rows(3000, 8000))).toBe(JSON.stringify(rows.slice(3000, 8000)));
    expect(await indexed.rows(rows.length - 2)).toEqual(rows.slice(-2));
    expect(await indexed.rowsInBytes(entries[7000].byte + 1, entries[7004].byte)).toEqual(rows.slice(7001, 7004));
    expect(await indexed.rowsInBytes(entries.at(-1).byte)).toEqual(rows.slice(-1));
    expect(await indexed.cell(9000, 'text')).toBe(rows[9000][1]);
    expect(await indexed.record(1)).toEqual({ id: '1', text: rows[1][1], mark: 'y' });
    expect(existsSync(`${file.path}.idx`)).toBe(false);
  },
);

test('has a header on any row, inferred types, and typed and raw cells', async () => {
  const file = newFile('Sales\n2024\nid;price;paid;note\n1;2,5;true;"a ""b"""\n2;;false;007\n');
  const indexed = await open(file, { skipLines: 2 });
  expect(indexed.fields.map(({ name, type }) => `${name} ${type}`)).toEqual([
    'id integer',
    'price number',
    'paid boolean',
    'note string',
  ]);
  const values = (row) => Promise.all(indexed.names.map((name) => indexed.value(row, name)));
  expect([await values(0), await values(1)]).toEqual([
    [1, 2.5, true, 'a "b"'],
    [2, null, false, '007'],
  ]);
  expect(await indexed.value(1, 'note', column.bigint())).toBe(7n);
  await expect(indexed.value(0, 3, column.bigint())).rejects.toMatchObject({ code: 'type-error', line: 4, field: 4 });
  expect(await indexed.decode({ id: column.integer() }, 1)).toEqual([{ id: 2 }]);
  expect(await Promise.all([1, 3, 4].map((at) => indexed.rawCell(0, at)))).toEqual(['2,5', '"a ""b"""', undefined]);
});

test('keeps a late value as text if its inferred type would change it', async () => {
  const indexed = await open(newFile(`${numberedRows(60_000)}007,a\n9007199254740993,b\nx,c\n`));
  const values = await Promise.all([59_999, 60_000, 60_001, 60_002].map((row) => indexed.value(row, 'n')));
  expect(values).toEqual([59_999, '007', '9007199254740993', 'x']);
});

test('has a default for missing cells and another for empty ones', async () => {
  const file = newFile('a,b,c\n1,2,3\n,\n');
  const notices = [];
  const indexed = await open(file, {
    missingCell: '?',
    emptyCell: '-',
    cacheSize: 0,
    onNotice: ({ code }) => notices.push(code),
  });
  expect(await indexed.rows(0)).toEqual([
    ['1', '2', '3'],
    ['-', '-', '?'],
  ]);
  expect([await indexed.cell(1, 'c'), await indexed.cell(0, 5)]).toEqual(['?', '?']);
  expect(notices.filter((code) => code === 'short-row')).toHaveLength(1);
});

test('keeps all rows or only recent ones, and refuses to read a file that has changed', async () => {
  const file = newFile(numberedRows(100_000));
  const [all, recent] = [await open(file, { cacheSize: Infinity }), await open(file, { cacheSize: 1 << 20 })];
  for (const indexed of [all, recent]) await indexed.rows(0);
  appendFileSync(file.path, '1,2\n');
  expect([await all.cell(0, 0), await recent.cell(99_999, 0)]).toEqual(['0', '99999']);
  await expect(recent.cell(0, 0)).rejects.toMatchObject({ code: 'io-error' });
});

test('shares its sidecar with the command, and rebuilds an index that does not fit', async () => {
  const file = newFile(numberedRows(20_000));
  const { index } = await open(file, { index: true });
  expect(readFileSync(`${file.path}.idx`).equals(index)).toBe(true);
  const notices = [];
  const onNotice = ({ code }) => notices.push(code);
  await collect(await openReader(file, { index: true, skip: 19_999, onNotice }));
  expect(notices).toEqual([]);
  appendFileSync(file.path, '1,2\n');
  expect((await open(file, { index, onNotice })).rowCount).toBe(20_001);
  expect(notices).toEqual(['index-rebuilt']);
});

test('hands its index to a worker thread, which does not scan again', async () => {
  const content = numberedRows(400_000);
  const file = newFile(content);
  const { index } = await open(file);
  const script = `
    const fs = require('node:fs');
    const { parentPort, workerData: { library, file, index } } = require('node:worker_threads');
    let bytesRead = 0;
    const { readSync } = fs;
    fs.readSync = (...given) => { const count = readSync(...given); bytesRead += count; return count; };
    require(library).openIndexed(file, { index }).then(async (indexed) =>
      parentPort.postMessage({ row: await indexed.row(399_999), bytesRead }));`;
  const workerData = { library: join(ROOT, 'dist/lib/index.cjs'), file, index };
  const [{ row, bytesRead }] = await once(new Worker(script, { eval: true, workerData }), 'message');
  expect(row).toEqual(['399999', 'row 399999']);
  expect(bytesRead).toBeGreaterThan(0);
  expect(bytesRead).toBeLessThan(content.length / 2);
});

test('takes an empty file, and one with only a header', async () => {
  for (const content of ['', 'a,b']) {
    const indexed = await open(newFile(content), { index: true });
    expect([indexed.header, indexed.rowCount, await indexed.rows(0)]).toEqual([parse(content).header, 0, []]);
  }
});

test.each([
  [
    gzipSync('a,b\n1,2\n'),
    { code: 'usage', message: expect.stringContaining('f.csv: cannot seek: the input is compressed with gzip') },
  ],
  [Buffer.from(`${numberedRows(40_000)}1,crème brûlée\n`, 'latin1'), { code: 'usage' }],
  [`${numberedRows(40_000)}1,2,3\n`, { code: 'extra-cell', line: 40_002 }],
])('says why it cannot open a file, and frees it: %#', async (content, error) => {
  const file = newFile(content);
  await expect(openIndexed(file)).rejects.toMatchObject(error);
  expect(seesOpenFiles && isOpen(file)).toBe(false);
});
