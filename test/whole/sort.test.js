import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { convertTable } from '../support/tables.js';
import { byCodePoint, exact, manner, number, rowsOf, run, saved, toCsv, word } from './support.js';

const ORDERS = { w: byCodePoint, n: (a, b) => Math.sign(Number(exact(a) - exact(b))) };
const KEYS = [['w'], ['n'], ['w', 'n'], ['n', 'w']];

test('a sort agrees with a plain one, with any memory, on threads, and under a range', () => {
  const base = folder();
  const range = fc.record({ skip: fc.constantFrom(undefined, 2), limit: fc.constantFrom(undefined, undefined, 1, 20) });
  const directions = fc.tuple(fc.boolean(), fc.boolean());
  const property = fc.asyncProperty(
    rowsOf(word, number),
    fc.constantFrom(...KEYS),
    directions,
    range,
    manner,
    async (drawn, keys, down, { skip, limit }, how) => {
      // The first rows show what the columns are.
      const rows = [['a', '1'], ['b', '2'], ...drawn, ...drawn].map((row, index) => [String(index + 1), ...row]);
      const compare = (a, b) => {
        for (const [index, key] of keys.entries()) {
          const [x, y] = [a, b].map((row) => row[key === 'w' ? 1 : 2]);
          const order =
            x === '' || y === '' ? Number(x === '') - Number(y === '') : ORDERS[key](x, y) * (down[index] ? -1 : 1);
          if (order !== 0) return order;
        }
        return 0;
      };
      const sort = keys.map((key, index) => key + (down[index] ? ' desc' : '')).join();
      const specs = saved(base, { 't.csv': [['w', 'n'], ...rows.map((row) => row.slice(1))] });
      const { out } = await run(specs, { ...how, sample: 12, sort, skip, limit, rowNumber: 'row' });
      expect(out).toBe(toCsv([['row', 'w', 'n'], ...rows.toSorted(compare).slice(skip).slice(0, limit)]));
    },
  );
  return usingKernels('chunks', () => check(property, 120));
});

test('--unique and --random give the same rows with any memory', () => {
  const base = folder();
  const step = fc.constantFrom(
    { unique: true },
    { uniqueBy: 'w', limit: 6 },
    { random: 40, seed: 1 },
    { uniqueBy: 'n', tail: 9 },
  );
  const property = fc.asyncProperty(
    rowsOf(word, number),
    step,
    fc.constantFrom(1, 3000),
    async (rows, options, memory) => {
      const specs = saved(base, { 't.csv': [['w', 'n'], ...rows] });
      const given = { ...options, sample: 12, rowNumber: 'row' };
      expect(await run(specs, { ...given, memory })).toEqual(await run(specs, given));
    },
  );
  return check(property, 60);
});

const column = async (cells, options) =>
  (
    await convertTable(`v,w\n${cells.map((cell) => `${cell},x\n`).join('')}`, {
      columns: 'v',
      omitHeader: true,
      ...options,
    })
  ).text
    .trim()
    .split('\n');

test.each([
  ['v', ['-INF', '-1e3', '+3', '007', '1e2', '12345678901234567890', 'INF']],
  ['v', ['25.12.2030', '01.02.2031', '13.02.2031']],
  ['v', ['2031-03-01T09:00:00+05:00', '2031-03-01T05:00:00Z', '2031-03-01T05:00:00.5Z', '2031-03-01T01:00:00-08:00']],
  ['v', ['false', 'TRUE']],
  ['v natural', ['1.9.0', '1.10.0', 's', 's2', 's2a', 's10', 't1']],
  ['v nocase', ['a', 'B', 'c', 'É', 'ü']],
  ['v natural nocase desc', ['S10', 's9', 'R11']],
])('--sort %s orders %j', async (sort, cells) => {
  expect(await column(cells.toReversed(), { sort })).toEqual(cells);
});

test('decimal commas are ordered as numbers, and stay as they are', async () => {
  expect((await convertTable('k;v\na;10,5\nb;9,50\n', { sort: 'v' })).text).toBe('k;v\nb;9,50\na;10,5\n');
});

test('a cell that does not fit comes after the values in both directions, with a notice', async () => {
  const table = `k,v\nz,\nx,n/a\n${[1, 2, 3, 4, 5, 6, 7, 8, 9].map((value) => `a,${value}\n`).join('')}`;
  const { text, notices } = await convertTable(table, { sort: 'v desc' });
  expect(text).toMatch(/^k,v\na,9\n(?:a,\d\n)*a,1\nx,n\/a\nz,\n$/);
  expect(notices).toMatchObject([{ code: 'unsorted-value', line: 3, hint: expect.stringContaining('--null n/a') }]);
});

test.each([
  ['v', 'v,w\n03/02/2031,a\n01/04/2031,b\n', /--date-order/],
  ['-v', 'v,w\n1,a\n', /'v desc'/],
  ['v asc desc', 'v,w\n1,a\n', /both/],
  ['v,', 'v,w\n1,a\n', /empty key/],
])('--sort %s is refused', async (sort, table, words) => {
  const { error, text } = await convertTable(table, { sort });
  expect([text, `${error.message} ${error.hint}`]).toEqual(['', expect.stringMatching(words)]);
});

test('a column may be named as a key with its direction is', async () => {
  expect((await convertTable('item,item desc\n1,b\n2,a\n', { sort: 'item desc' })).text).toBe(
    'item,item desc\n2,a\n1,b\n',
  );
});

test.each([undefined, 1])('an error after a sort names the row’s own file and line, with memory %s', async (memory) => {
  const specs = saved(folder(), { 'a.csv': 'n,t\n1,x\n4,x\n', 'b.csv': 'n,t\n3,x\n\n2,"y,z"\n' });
  const { error } = await run(specs, { sort: 'n', quoteStyle: 'never', memory });
  expect(error).toMatchObject({ file: specs[1].path, line: 4, row: 2, field: 2 });
  const { out } = await run(specs, { sort: 'n', sourceColumn: 'f', columns: 'n', memory });
  expect(out.match(/[ab]\.csv,\d/g)).toEqual(['a.csv,1', 'b.csv,2', 'b.csv,3', 'a.csv,4']);
});

test('rows keep their own widths and their quotes through a sort', async () => {
  const { text } = await convertTable('a,b\n3,"x",more\n1\n2,y\n', {
    sort: 'a',
    fields: 'any',
    quoteStyle: 'original',
  });
  expect(text).toBe('a,b\n1\n2,y\n3,"x",more\n');
});

test('a typed input keeps its kinds through a sort', async () => {
  const lines = ['{"a":1,"b":"7"}\n', '{"a":2,"b":null}\n', '{"a":10,"b":[7]}\n'];
  expect((await convertTable(lines.toReversed().join(''), { sort: 'a', to: 'jsonl' })).text).toBe(lines.join(''));
});
