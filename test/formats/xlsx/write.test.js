import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { openTable } from '../../../src/engine/open.js';
import { writePackage } from '../../../src/formats/xlsx/package.js';
import { writeTables } from '../../../src/formats/xlsx/write.js';
import { csvjet, folder } from '../../support/cli.js';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { MemorySink } from '../../support/sink.js';
import { convertTable, memoryInput, readTable } from '../../support/tables.js';
import { partOf } from './workbooks.js';

const write = (content, options) => convertTable(content, { from: 'csv', strict: true, to: 'xlsx', ...options });
const sheetOf = async (content, options) => partOf((await write(content, options)).bytes, 'xl/worksheets/sheet1.xml');
const toCsv = (rows) => rows.map((row) => `${row.map((text) => `"${text.replaceAll('"', '""')}"`)}\n`).join('');

test.each([
  ['2.5', '<v>2.5</v>'],
  ['123456789012345', '<v>123456789012345</v>'],
  ['TRUE', 't="b"><v>1</v>'],
  ['2024-02-29', '<v>45351</v>'],
  ['1900-02-28', '<v>59</v>'],
  ['2024-02-29T12:00:00', '<v>45351.5</v>'],
  ['18:00:00', '<v>0.75</v>'],
  ['00420', '<t>00420</t>'],
  ['=1+1', '<t>=1+1</t>'],
  [' a\r\x01_x0041_', '<t xml:space="preserve"> a&#13;_x0001__x005F_x0041_</t>'],
])('%j is stored as %s', async (text, xml) => {
  expect(await sheetOf(toCsv([['a'], [text]]))).toContain(xml);
});

test.each([
  ['1234567890123456', 'number-as-text'],
  ['0.30000000000000004', 'number-as-text'],
  ['1e308', 'number-as-text'],
  ['1899-12-31', 'date-as-text'],
  ['2024-02-29T12:00:00Z', 'date-as-text'],
  ['2024-02-29T12:00:00.123456', 'date-as-text'],
])('%s is text, with a notice', async (text, code) => {
  expect(await sheetOf(`a\n${text}\n`)).toContain(`<t>${text}</t>`);
  expect((await write(`a\n${text}\n`)).notices).toMatchObject([{ code, line: 2 }]);
});

test('a source with types keeps them', async () => {
  const json = '{"s":"123","d":"","n":1.50,"b":false,"z":null}\n';
  const { bytes } = await write(json, { from: 'jsonl' });
  expect((await convertTable(bytes, { from: 'xlsx', to: 'jsonl' })).text).toBe(json);
});

test('a column of codes comes back unchanged, unless it is declared to be numbers', async () => {
  const csv = 'code\n123456\n12E103\n1E5\n';
  const back = async (options) => (await convertTable((await write(csv, options)).bytes, { from: 'xlsx' })).text;
  expect(await back()).toBe(csv);
  expect(await back({ types: [['code', 'number']] })).toBe('code\n123456\n1.2e+104\n100000\n');
  expect((await write('n\n1e5\n')).notices).toMatchObject([{ code: 'number-respelt' }]);
});

test('so does a code below the sample', async () => {
  const csv = `code\n${'123456\n'.repeat(500)}12E103\n`;
  const { bytes, notices } = await write(csv, { sample: 100 });
  expect(notices).toMatchObject([{ line: 502, hint: expect.stringContaining('=string') }]);
  expect((await convertTable(bytes, { from: 'xlsx' })).text).toBe(csv);
});

test('a nested value is text, with a notice', async () => {
  const { notices } = await write('{"my tags":[1]}\n', { from: 'jsonl' });
  expect(notices).toMatchObject([{ code: 'json-as-text', hint: expect.stringContaining("--type 'my tags=string'") }]);
});

test('each table gets a sheet with a legal name of its own', async () => {
  const long = 'x'.repeat(30);
  const names = [
    ['a<"&_x0041_', 'a<"&_x0041_'],
    ["'a/b'", '_a_b_'],
    ['_A:B_', '_A_B_ (2)'],
    ['', 'Sheet4'],
    ['history', 'history (2)'],
    [`${long}😀`, long],
    [long, `${long.slice(3)} (2)`],
  ];
  const [sink, notices] = [new MemorySink(), []];
  const events = new Events({ notice: (notice) => notices.push(notice) });
  async function* tables() {
    for (const [at, [name]] of names.entries()) {
      yield { name, table: await openTable([memoryInput(`n\n${at}\n`)], {}, events) };
    }
  }
  await writeTables(tables(), sink, {}, events);
  events.flush();
  expect(notices).toMatchObject([{ code: 'sheet-renamed', count: 6 }]);
  for (const [at, [, sheet]] of names.entries()) {
    expect((await readTable(sink.bytes, { from: 'xlsx', sheet })).rows).toEqual([[`${at}`]]);
  }
});

test('the header is frozen unless it is left out, and columns fit their text', async () => {
  const csv = `id,name,note\n1,${'n'.repeat(20)},${'x'.repeat(500)}\n`;
  const xml = await sheetOf(csv);
  expect(xml).toContain('state="frozen"');
  expect([...xml.matchAll(/ width="(\d+)"/g)].map(([, width]) => Number(width))).toEqual([9, 22, 60]);
  expect(await sheetOf(csv, { omitHeader: true })).not.toMatch(/frozen|name/);
});

describe("a worksheet's limits", () => {
  const columns = (count) => `${Array.from({ length: count }, (_, at) => `c${at}`)}\n`;

  test('columns', async () => {
    expect((await readTable((await write(columns(16_384))).bytes, { from: 'xlsx' })).header).toHaveLength(16_384);
    expect((await write(columns(16_385))).error.message).toContain('16,384 columns');
    expect((await write(`a\n${columns(16_385)}`, { fields: 'any' })).error).toMatchObject({ line: 2, field: 16_385 });
  });

  test('characters, and no file is left behind', async () => {
    expect((await write(`a\n${'é'.repeat(32_767)}\n`)).error).toBeUndefined();
    const cwd = folder({ 'long.csv': `a,b\n1,${'😀'.repeat(16_384)}\n` });
    const { status, err } = csvjet(['convert', 'long.csv', '-o', 'out.xlsx'], { cwd });
    expect([status, existsSync(join(cwd, 'out.xlsx'))]).toEqual([1, false]);
    expect(err).toMatch(/^long\.csv:2:2: error: .*32,767 characters/);
  });

  test('rows', async () => {
    const { error } = await write(`a\n${'1\n'.repeat(1_048_576)}`);
    expect(error).toMatchObject({ code: 'limit-exceeded', line: 1_048_577 });
  }, 60_000);
});

test('a sink that waits holds the rows back, and its failure ends them', async () => {
  const noise = randomBytes(100_000);
  let [taken, written, isEnded] = [0, 0, false];
  async function* content() {
    try {
      for (; taken < 500; taken++) yield noise;
    } finally {
      isEnded = true;
    }
  }
  async function stall(bytes) {
    written += bytes.length;
    if (written < 50_000) return;
    await setTimeout(200);
    throw new Error('full');
  }
  await expect(writePackage([{ name: 'a', content: content() }], { write: stall })).rejects.toThrow('full');
  expect(taken).toBeLessThan(30);
  await expect.poll(() => isEnded).toBe(true);
});

test('tables come back unchanged, and the fast writer gives the same bytes', () => {
  const unit = fc.constantFrom(
    ...'a é😀\r\n\t\0\x1b\x85\xa0\u2028\u3000\ufeff\uffff1<&>",=@\'',
    '_x0041',
    '_x000D_',
    '_',
    ']]>',
  );
  const instant = fc.date({ min: new Date('1890-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const iso = (from, to) => instant.map((date) => date.toISOString().slice(from, to));
  const decimal = fc.tuple(fc.integer(), fc.stringMatching(/^\d{1,9}$/)).map((digits) => digits.join('.'));
  const kinds = [
    fc.string({ unit, maxLength: 6 }),
    fc.bigInt(-(10n ** 20n), 10n ** 20n).map(String),
    fc.integer().map(String),
    fc.stringMatching(/^0\d{1,4}$/),
    decimal,
    fc.boolean().map(String),
    ...[iso(0, 10), iso(0, 19), iso(0, 21), iso(0, 23), iso(0, 24), iso(11, 19), iso(11, 23)],
  ].map((values) => fc.oneof(values, values, fc.constant('')));
  const table = fc
    .array(fc.constantFrom(kinds[0], ...kinds), { minLength: 1, maxLength: 5 })
    .chain((columns) =>
      fc.tuple(fc.tuple(...columns.map(() => kinds[0])), fc.array(fc.tuple(...columns), { maxLength: 6 })),
    );
  const property = fc.asyncProperty(table, async ([header, rows]) => {
    const { bytes } = await write(toCsv([header, ...rows]));
    expect((await write(toCsv([header, ...rows]), { engine: 'plain' })).bytes).toEqual(bytes);
    expect(await readTable(bytes, { from: 'xlsx' })).toMatchObject({ header, rows, error: undefined });
  });
  return usingKernels('write-xlsx', () => check(property));
});
