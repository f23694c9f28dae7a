import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { sniffInput } from '../../src/sniff/sniff.js';
import { csvjet, folder } from '../support/cli.js';
import { memoryInput } from '../support/tables.js';

const sniff = (spec, request) => sniffInput(spec, {}, new Events(), request);

test('the JSON report', () => {
  const input = gzipSync('\ufeffid;day\r\n1;25.03.2024\r\n2;01.04.2024\r\n');
  expect(JSON.parse(csvjet(['sniff'], { input }).out)).toEqual({
    file: 'stdin',
    format: 'csv',
    compression: 'gzip',
    encoding: 'utf-8',
    bom: true,
    dialect: {
      delimiter: ';',
      quoteChar: '"',
      doubleQuote: true,
      lineTerminator: '\r\n',
      skipInitialSpace: false,
      header: true,
    },
    skipLines: 0,
    headerRows: 1,
    fields: [
      { name: 'id', type: 'integer' },
      { name: 'day', type: 'date', format: '%d.%m.%Y' },
    ],
    rows: 2,
    rowsExact: true,
    confidence: expect.any(Number),
    notes: [],
  });
});

test('guesses and bad rows are notes, and stderr stays quiet', () => {
  const { out, err, status } = csvjet(['sniff'], { input: Buffer.from('a,b\n1,caf\xe9\n2,x\n3,x,y\n4,z\n', 'latin1') });
  const notes = [
    { code: 'guessed-encoding', line: 2 },
    { code: 'skipped-row', line: 4, count: 1 },
  ];
  expect(JSON.parse(out)).toMatchObject({ encoding: 'windows-1252', rows: 3, notes });
  expect([status, err]).toEqual([0, '']);
});

test('a file whose header has a bad quote is still described', async () => {
  const path = join(folder({ 'f.csv': '"a"b;c;d\n1;2;3\n4;5;6\n' }), 'f.csv');
  const { dialect, rows, notes } = await sniff({ path });
  expect([dialect.delimiter, rows, notes[0].code]).toEqual([';', 2, 'mended-header']);
});

test('other formats and empty input', async () => {
  const fields = [{ name: 'a', type: 'string' }];
  const lines = await sniff(memoryInput('{"a":"1"}\n{"a":"2"}\n'));
  expect(lines).toMatchObject({ format: 'jsonl', dialect: null, fields, rows: 2, rowsExact: true });
  expect(await sniff(memoryInput(''))).toMatchObject({ fields: [], rows: 0, rowsExact: true, notes: [] });
});

test('a large input is estimated, unless it is to be counted', async () => {
  const rows = 300_000;
  const text = `id,t\n${`12345,${'x'.repeat(93)}\n`.repeat(rows)}`;
  const cwd = folder({ plain: text, wide: Buffer.from(`\ufeff${text}`, 'utf16le') });
  for (const name of ['plain', 'wide']) {
    const estimate = await sniff({ path: join(cwd, name) });
    expect(estimate.rowsExact).toBe(false);
    expect(Math.abs(estimate.rows / rows - 1)).toBeLessThan(0.03);
  }
  expect(await sniff({ path: join(cwd, 'plain') }, { count: true })).toMatchObject({ rows, rowsExact: true });
});

test('a paused pipe is described by what has come', async () => {
  const { source } = memoryInput('a,b\n1,é\n');
  const read = (into) => source.read(into) || new Promise(() => {});
  const result = await sniff({ name: 'stdin', live: true, source: { read, close() {} } });
  expect(result).toMatchObject({ rows: 1, rowsExact: false });
});

test('the schema covers every row, and a bad row is then an error', () => {
  const input = `k,n\n${'a,4\n'.repeat(1e5)}b,2.5\n`;
  const { fields } = JSON.parse(csvjet(['sniff', '--report', 'schema'], { input }).out);
  expect(fields[1]).toEqual({ name: 'n', type: 'number' });
  expect(csvjet(['sniff', '--report', 'schema'], { input: `${input}c,1,2\n` })).toMatchObject({ status: 1, out: '' });
});

test.each(['text', 'json', 'schema'])('the %s report is safe on a terminal', (report) => {
  const { out } = csvjet(['sniff', '--report', report], { input: 'id,\x1b[2J\x9b\u202e\x7f山\n1,2\n' });
  expect(out).toContain('山');
  expect(out).not.toMatch(/[\x1b\x7f\x9b\u202e]/);
  if (report !== 'text') expect(JSON.parse(out).fields[1].name).toBe('\x1b[2J\x9b\u202e\x7f山');
});

test('one bad file does not stop the others', () => {
  const cwd = folder({ 'a b.csv': 'x;y\n1;2\n', 'c.png': Buffer.from('\x89PNG\r\n\x1a\n', 'latin1') });
  const { status, out, err } = csvjet(['sniff', '--report', 'flags', 'c.png', 'a b.csv'], { cwd });
  expect([status, err]).toEqual([1, expect.stringMatching(/^c\.png: error/)]);
  expect(out).toMatch(/^--from csv .*--delimiter ';' .* -- 'a b\.csv'\n$/);
});

test('-o writes the report on success, and never over an input', () => {
  const cwd = folder({ 'a.csv': 'x,y\n1,2\n', report: 'old' });
  const saved = () => readFileSync(join(cwd, 'report'), 'utf8');
  expect(csvjet(['sniff', 'a.csv', '-o', 'a.csv'], { cwd }).status).toBe(2);
  expect([csvjet(['sniff', 'a.csv', 'missing', '-o', 'report'], { cwd }).status, saved()]).toEqual([2, 'old']);
  expect(csvjet(['sniff', 'a.csv', '-o', 'report'], { cwd })).toMatchObject({ status: 0, out: '' });
  expect(JSON.parse(saved()).file).toBe('a.csv');
});

test('each listed table has an index from 0', () => {
  const input = '<table><tr><th>a<tr><td>1</table><table><tr><th>b<tr><td>2</table>';
  expect(JSON.parse(csvjet(['sniff'], { input }).out).tables.map(({ index }) => index)).toEqual([0, 1]);
});

test('a zip is described by its first table, with all of them listed, and a folder file by file', () => {
  const members = { 'a.csv': 'x;y\n1;2\n', 'b.csv': 'z\n3\n' };
  const zip = zipSync(Object.fromEntries(Object.entries(members).map(([name, text]) => [name, Buffer.from(text)])));
  const cwd = folder({ 'two.zip': zip });
  const report = JSON.parse(csvjet(['sniff', 'two.zip'], { cwd }).out);
  expect(report).toMatchObject({ file: 'two.zip', member: 'a.csv', members: ['a.csv', 'b.csv'], rows: 1 });
  expect(csvjet(['sniff', '--report', 'text'], { input: zip }).out).toContain('Members\n  a.csv\n  b.csv\n');
  expect(csvjet(['sniff', '--report', 'flags', 'two.zip'], { cwd }).out).toMatch(/^--member a.csv /);
  expect(
    csvjet(['sniff', folder(members)])
      .out.trim()
      .split('\n'),
  ).toHaveLength(2);
});
