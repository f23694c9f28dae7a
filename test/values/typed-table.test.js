import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { Kind } from '../../src/base/table/batch.js';
import { openTable } from '../../src/engine/open.js';
import { typeTable } from '../../src/values/typed-table.js';
import { check } from '../support/property.js';
import { memoryInput } from '../support/tables.js';
import { delimited, PINNED, table } from './cells.js';

async function typed(content, options = PINNED, chunkSize = Infinity) {
  const notices = [];
  const events = new Events({ notice: (notice) => notices.push(notice) });
  const result = await typeTable(
    await openTable([memoryInput(content, { chunkSize })], options, events),
    options,
    events,
  );
  const [texts, kinds] = [[], []];
  for await (const batch of result.read()) {
    texts.push(...batch.texts());
    kinds.push(...batch.kinds.subarray(0, batch.cellCount));
  }
  events.flush();
  return { types: result.types.map(({ type }) => type), texts, kinds, notices };
}

const column = (cells) => delimited({ header: ['v'], rows: cells.map((cell) => [cell]) });

test.each([
  [['1', '', '-2'], 'integer'],
  [['1', '2.50'], 'number'],
  [['1', '-0'], 'number'],
  [['1,5', '2'], 'number', ['1.5', '2']],
  [['TRUE', 'false'], 'boolean', ['true', 'false']],
  [['2024-02-29', '2024-3-1'], 'date', ['2024-02-29', '2024-03-01']],
  [['01.02.2024', '25.03.2024'], 'date', ['2024-02-01', '2024-03-25']],
  [['1/2/2024', '3/25/2024'], 'date', ['2024-01-02', '2024-03-25']],
  [['May 9, 2014', 'June 1, 2014'], 'date', ['2014-05-09', '2014-06-01']],
  [['2024-01-02 03:04:05', '2024-01-02 3:04:05.5'], 'datetime', ['2024-01-02T03:04:05', '2024-01-02T03:04:05.5']],
  [['3/25/2024 12:05 AM', '3/25/2024 1:05 pm'], 'datetime', ['2024-03-25T00:05:00', '2024-03-25T13:05:00']],
  [['2024-01-02T03:04:05.120Z'], 'datetime'],
  [['23:59:59'], 'time'],
  [['01/02/2024', '03/04/2024'], 'string'],
  [['25/03/2024', '03/25/2024'], 'string'],
  [['25/03/24'], 'string'],
  [['2023-02-29'], 'string'],
  [['0000-01-01'], 'string'],
  [['2024-01-02', '2024-01-02T03:04:05'], 'string'],
  [['2024-01-02T03:04:05+02:00'], 'string'],
  [['2024-01-02T03:04:05.123456789'], 'string'],
  [['10:30'], 'string'],
  [[''], 'string'],
])('%j is %s', async (cells, type, texts = cells) => {
  expect(await typed(column(cells))).toMatchObject({ types: [type], texts, notices: [] });
});

test('a late cell that does not fit is text, but a late fraction is a number', async () => {
  const { types, kinds, notices } = await typed('n;d\n1;2024-01-01\n2.5;soon\n007;\n', { ...PINNED, sample: 1 });
  expect(types).toEqual(['integer', 'date']);
  expect(kinds).toEqual([Kind.Number, Kind.Date, Kind.Number, Kind.String, Kind.String, Kind.Null]);
  expect(notices).toMatchObject([{ code: 'late-misfit', line: 3, count: 2 }]);
});

test('JSON keeps its kinds, and its columns get their types from them', async () => {
  const lines = '{"s":"123","d":"2024-01-01","i":1,"f":1,"m":1,"j":[1]}\n{"i":null,"f":1.5,"m":"x"}\n';
  const types = ['string', 'string', 'integer', 'number', 'any', 'json'];
  expect((await typed(lines, { from: 'jsonl' })).types).toEqual(types);
  expect((await typed(lines, { from: 'jsonl', types: [['s', 'integer']] })).types).toEqual(types.with(0, 'integer'));
  expect((await typed(lines, { from: 'jsonl', infer: false })).types).toEqual(types.map(() => 'string'));
});

test('columns that are not declared are still inferred', async () => {
  const options = { ...PINNED, types: [['a', 'string']], nulls: ['-'] };
  const { types, kinds } = await typed('a;b;c\n1;2024-01-01;x\n2;-;-\n', options);
  expect(types).toEqual(['string', 'date', 'string']);
  expect(kinds).toEqual([Kind.String, Kind.Date, Kind.String, Kind.String, Kind.Null, Kind.Null]);
});

test('text never changes, and nothing depends on the chunk size', () =>
  check(
    fc.asyncProperty(table, fc.constantFrom(1, 100, 10_000), async (data, sample) => {
      const whole = await typed(delimited(data), { ...PINNED, sample });
      expect(await typed(delimited(data), { ...PINNED, sample }, 50)).toEqual(whole);
      const isText = (_, cell) => whole.kinds[cell] === Kind.String || whole.kinds[cell] === Kind.Null;
      expect(whole.texts.filter(isText)).toEqual(data.rows.flat().filter(isText));
    }),
    100,
  ));
