import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { widthOf } from '../../src/formats/common/text-width.js';
import { sniffInput } from '../../src/sniff/sniff.js';
import { csvjet, folder, ROOT } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { memoryInput } from '../support/tables.js';
import { delimited, numberLike, PINNED, table } from '../values/cells.js';

const sniffed = (content, options = {}) => sniffInput(memoryInput(content), options, new Events(), { stats: true });
const column = (cells) => delimited({ header: ['v', 'k'], rows: cells.map((cell) => [cell, 'a']) });
const statsOf = async (cells, options) => (await sniffed(column(cells), { ...PINNED, ...options })).fields[0].stats;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test.each([
  [['4', '8', '', '4'], { empty: 1, distinct: 2, min: 4, max: 8, mean: 16 / 3, histogram: [2, 0, 0, 0, 1] }],
  [['0.1', '0.2', '0.3'], { mean: 0.2 }],
  [['-1,5', '10'], { min: -1.5, max: 10, mean: 4.25 }],
  [['1e308', '1.5e308', '-1e-300'], { min: -1e-300, max: 1.5e308 }],
  [['02.01.2024', '31.12.2023'], { min: '2023-12-31', max: '2024-01-02', histogram: [1, 0, 1] }],
  [['2024-01-01T01:00:00+02:00', '2024-01-01T00:00:00Z'], { min: '2024-01-01T01:00:00+02:00' }],
  [['9', '007', 'é', 'x'], { min: '007', max: 'é' }],
  [['7', '007', '07'], { min: '007', max: '7' }],
  [['10', '007', '8'], { min: '007', max: '10' }],
  [['930000000000000001', '1930000000000000003'], { min: '930000000000000001', max: '1930000000000000003' }],
  [['10', 'n/a', '8'], { min: 8, max: 10, mean: 9 }],
  [['9', 'inf', '-5'], { min: '-5', max: 'inf' }],
  [['24/01/2031', '03/02/2030 10:00', 'n/a'], { min: '2030-02-03T10:00:00', max: '2031-01-24' }],
  [['', ''], { empty: 2, distinct: 0, top: [] }],
])('%j', async (cells, stats) => expect(await statsOf(cells)).toMatchObject(stats));

test('the type options apply, and a note names the one that is lacking', async () => {
  const cells = ['1.200', 'NA', '3', '4'];
  expect((await sniffed(column(cells))).notes).toMatchObject([{ hint: expect.stringMatching(/^--null NA/) }]);
  expect(await statsOf(cells, { nulls: ['NA'], groupChar: '.' })).toMatchObject({ empty: 1, max: 1200 });
});

test('a typed source keeps its kinds and its digits', async () => {
  const { fields } = await sniffed('{"n":9007199254740993,"s":"1"}\n{"n":9007199254740992,"s":null}\n');
  expect(fields).toMatchObject([
    { type: 'integer', stats: { min: 9007199254740992, max: '9007199254740993' } },
    { type: 'string', stats: { empty: 1, max: '1' } },
  ]);
});

test('long values that differ only at their ends are told apart', async () => {
  const { distinct, top } = await statsOf([...'aab'].map((end) => `${'é'.repeat(500)}${end}`));
  expect([distinct, top[0]]).toEqual([2, { value: `${'é'.repeat(128)}…`, count: 2 }]);
});

test('the counts are those of a plain count, and the types those of the schema', () =>
  check(
    fc.asyncProperty(table, async (data) => {
      const { fields } = await sniffed(delimited(data), PINNED);
      const schema = await sniffInput(memoryInput(delimited(data)), PINNED, new Events(), { whole: true });
      expect(fields.map(({ stats: _, ...field }) => field)).toEqual(schema.fields);
      for (const [position, { type, stats }] of fields.entries()) {
        const cells = data.rows.map((row) => row[position]).filter((cell) => cell !== '');
        const countOf = (value) => cells.filter((cell) => cell === value).length;
        const counts = [...new Set(cells)].map(countOf).sort((a, b) => b - a);
        expect([stats.empty, stats.distinct]).toEqual([data.rows.length - cells.length, counts.length]);
        expect(stats.top.map(({ value, count }) => [countOf(value), count])).toEqual(
          counts.slice(0, 5).map((count) => [count, count]),
        );
        if (stats.histogram && type !== 'string')
          expect(stats.histogram.reduce((sum, count) => sum + count)).toBe(cells.length);
      }
    }),
  ));

test('the kernel counts what plain code counts', () => {
  const long = fc
    .tuple(fc.integer({ min: 1, max: 40 }), fc.constantFrom('', '\0', 'b'))
    .map(([size, end]) => 'a'.repeat(size) + end);
  const property = fc.asyncProperty(
    table,
    fc.array(long, { minLength: 30 }),
    fc.boolean(),
    async (data, cells, isJson) => {
      const rows = [...data.rows, ...cells.map((cell) => data.header.map(() => cell))];
      const asJson = (row, index) => `${JSON.stringify({ ...row, n: index % 2 ? '1' : 1 })}\n`;
      const [content, options] = isJson ? [rows.map(asJson).join(''), {}] : [delimited({ ...data, rows }), PINNED];
      const fast = await usingKernels('tally', () => sniffed(content, { ...options, engine: 'fast' }));
      expect(fast).toEqual(await sniffed(content, { ...options, engine: 'plain' }));
    },
  );
  return check(property, 60);
});

describe('the kernel that sifts values into forms', () => {
  const pieces = (...units) => fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 6 });
  const moment = fc.date({ min: new Date('1690-01-01'), max: new Date('2210-01-01'), noInvalidDate: true });
  const endings = fc.tuple(fc.constantFrom(10, 19, 21, 23), fc.constantFrom('T', ' '), fc.constantFrom('', 'Z'));
  const word = pieces('a', 'e', 'E', '1', '25', '-', ' ', 'é', '€', 'Jan', 'March ', ' 2020', 'n', '/', 'inf', 'true');
  const sorts = [
    numberLike,
    word,
    fc.tuple(fc.constantFrom('a', 'Jan ', '1e', '25'), word).map((parts) => parts.join('')),
    fc.integer({ min: -999, max: 999 }).map(String),
    fc.double({ min: -1e4, max: 1e4, noNaN: true }).map(String),
    ...['.', ','].map((mark) => fc.tuple(fc.nat(1200), pieces('0', '5', '200')).map((parts) => parts.join(mark))),
    fc
      .tuple(moment, endings)
      .map(([at, [length, mark, zone]]) => at.toISOString().slice(0, length).replace('T', mark) + zone),
    moment.map((at) => at.toISOString()),
    moment.map((at) => at.toISOString().slice(0, 10)),
  ];
  const cells = fc
    .tuple(fc.constantFrom(...sorts), fc.constantFrom(...sorts))
    .chain(([usual, rare]) => fc.tuple(fc.array(usual, { size: 'medium' }), fc.array(rare, { maxLength: 2 })));
  const styles = [{}, {}, { decimalChar: ',' }, { groupChar: '.' }, { groupChar: ',' }, { decimalChar: 'a' }];

  test('gives the statistics that plain code gives', () => {
    const property = fc.asyncProperty(cells, fc.constantFrom(...styles), async (lists, style) => {
      const run = (engine) => sniffed(column(lists.flat()), { ...PINNED, ...style, engine });
      expect(await run('fast')).toEqual(await run('plain'));
    });
    return usingKernels('sift-forms', () => check(property, 120));
  });

  test.each([
    ['1,250', '2,5', '3,750'],
    ['1.5', '2,5', '3.5'],
    ['1', '2.5', '3'],
    ['1.5', '2.0000000000000001', '3.5'],
    ['2020-01-01T00:00:00', '2021-01-01T00:00:00Z', '2022-01-01T00:00:00'],
    ['2020-01-01T00:00:00', '2021-01-01 00:00:00', '2022-01-01T00:00:00'],
    ['2020-01-01 00:00:00', '2021-01-01 00:00:00.5', '2022-01-01 00:00:00'],
    ['Apr 1 2020', 'Jan 5 2019', 'May 1 2021'],
    ['1e2', '2e-1', '3e2'],
  ])('sees that the middle of %s, %s and %s matters, though it ends no range', async (...values) => {
    const fast = await usingKernels('sift', () => sniffed(column(values), { ...PINNED, engine: 'fast' }));
    expect(fast).toEqual(await sniffed(column(values), { ...PINNED, engine: 'plain' }));
  });

  test.each([
    ['integers', (n) => String((n * 7919) % 1e6)],
    ['doubles', (n) => String(Math.sin(n) * 1000)],
    ['decimal commas', (n) => (n / 8).toFixed(2).replace('.', ',')],
    ['timestamps', (n) => new Date(n * 86_400_123).toISOString()],
    ['tokens', (n) => (n % 9 ? (n * 2654435761).toString(16) : 'common')],
    ['long values', (n) => `word${n} `.repeat(n % 40)],
  ])('runs by default on many %s', async (_, cell) => {
    const content = column(times(24_000, cell));
    const fast = await usingKernels(['tally', 'sift-forms'], () => sniffed(content, PINNED));
    expect(fast).toEqual(await sniffed(content, { ...PINNED, engine: 'plain' }));
  });
});

test('the tallies of a wide table wait on the disk, and come back whole', async () => {
  const cell = (row, at) => (at % 2 ? `${'long '.repeat(40)}${row % 1000}` : row % 1300);
  const lines = times(1400, (row) => `${times(300, (at) => (row === 0 ? `c${at}` : cell(row, at)))}\n`);
  const { fields } = await usingKernels('tally-shelved', () => sniffed(lines.join(''), { delimiter: ',' }));
  expect(fields[298].stats).toMatchObject({ distinct: 1300, distinctExact: true, min: 0, max: 1299 });
  expect(fields[298].stats.top[0]).toEqual({ value: '1', count: 2 });
  expect(fields[299].stats).toMatchObject({ distinct: 1000, empty: 0 });
});

test('a table of thousands of columns is counted one column at a time', async () => {
  const lines = times(30, (row) => `${times(6000, (at) => (row === 0 ? `c${at}` : at * (row % 3)))}\n`);
  const { fields } = await usingKernels('tally-blocks', () => sniffed(lines.join(''), { delimiter: ',' }));
  expect(fields[5999].stats).toMatchObject({ distinct: 3, min: 0, max: 11_998, mean: (30 * 5999) / 29 });
});

describe('many values', () => {
  test('are counted exactly up to 10,000', async () => {
    expect(await statsOf(times(20_000, (n) => `v${n % 10_000}`))).toMatchObject({
      distinct: 10_000,
      distinctExact: true,
    });
    expect(await statsOf(times(10_001, String))).toMatchObject({
      distinctExact: false,
      min: 0,
      max: 10_000,
      mean: 5000,
    });
  });

  test('are estimated beyond that, and a common one is found also if it comes late', async () => {
    const { distinct, top } = await statsOf(times(90_000, (n) => (n > 60_000 && n % 10 === 0 ? 'late' : `v${n}`)));
    expect(Math.abs(distinct / 87_002 - 1)).toBeLessThan(0.03);
    expect(top).toEqual([{ value: 'late', count: 2999 }]);
  });

  test.each([3000, 900_000])('give the same result in chunks of %i bytes on other threads', async (chunkSize) => {
    const row = (n) => `${n},${(n * 0.37) % 91},${n % 7 ? `k${n % 300}` : ''},${new Date(n * 6e4).toISOString()}\n`;
    const path = join(folder({ 'a.csv': `id,x,k,at\n${times(60_000, row).join('')}` }), 'a.csv');
    const run = (options) => sniffInput({ path }, options, new Events(), { stats: true });
    const chunking = { chunkSize, workerFile: join(ROOT, 'dist/cli/csvjet-worker.cjs'), workersOnly: true };
    const alone = await run({ threads: 1 });
    expect(await usingKernels('chunks', () => run({ threads: 3, chunking }))).toEqual(alone);
    expect(alone.fields[0].stats).toMatchObject({ distinctExact: false, mean: 29_999.5 });
  });
});

test.each([40, 60, 200])(
  'the summary fits %i columns, with a histogram for each column and estimates marked',
  (width) => {
    const input = `id,a very long name of a measurement,町\n${times(12_000, (n) => `${n},${n % 9},東京\x1b${n % 3}\n`).join('')}`;
    const { out } = csvjet(['sniff', '--stats', '--report', 'text', '--max-width', String(width)], { input });
    const lines = out.slice(out.indexOf('Columns')).split('\n');
    expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(width);
    expect(lines.filter((line) => /[▁-█]/.test(line))).toHaveLength(3);
    expect(out).toMatch(/~1[12],\d00/);
    expect(out).not.toContain('\x1b');
  },
);
