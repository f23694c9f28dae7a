import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, read } from '../../src/api/index.js';
import { folder } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { convertTable } from '../support/tables.js';
import { exact, manner, number, rowsOf, run, saved, toCsv, word } from './support.js';

/** Spells units of 10^-9 with so many decimals, or with as few as it takes. */
function spelt(units, scale) {
  const digits = String(units < 0n ? -units : units).padStart(10, '0');
  const fraction = scale === undefined ? digits.slice(-9).replace(/0+$/, '') : digits.slice(-9).slice(0, scale);
  return `${units < 0n ? '-' : ''}${digits.slice(0, -9)}${fraction && `.${fraction}`}`;
}

const ascending = (a, b) => Math.sign(Number(exact(a) - exact(b)));

/** Each aggregate of a group's numbers and words that are not empty, and of its rows. */
const PLAIN = {
  'count(*)': (_, __, rows) => String(rows.length),
  'count(n)': (numbers) => String(numbers.length),
  'count(distinct w)': (_, words) => String(new Set(words).size),
  'sum(n)': (numbers) =>
    numbers.length === 0
      ? ''
      : spelt(
          numbers.reduce((sum, text) => sum + exact(text), 0n),
          Math.max(...numbers.map((text) => text.split('.')[1]?.length ?? 0)),
        ),
  'min(n)': (numbers) => numbers.toSorted(ascending)[0] ?? '',
  'max(n)': (numbers) => numbers.toSorted((a, b) => ascending(b, a))[0] ?? '',
  'first(w)': (_, words) => words[0] ?? '',
  'last(w)': (_, words) => words.at(-1) ?? '',
  "string_agg(w, '; ')": (_, words) => words.join('; '),
  'quantile(n, 1)': (numbers) => (numbers.length === 0 ? '' : spelt(exact(numbers.toSorted(ascending).at(-1)))),
};

test('groups agree with plain ones, with any memory and on threads', () => {
  const base = folder();
  const calls = fc.subarray(Object.keys(PLAIN), { minLength: 1 });
  const key = fc.oneof(word, fc.nat(60).map(String));
  const property = fc.asyncProperty(
    rowsOf(key, number, word),
    calls,
    fc.boolean(),
    manner,
    async (drawn, agg, hasKey, how) => {
      const rows = [['a', '1', 'a'], ['b', '2', 'b'], ...drawn];
      const groups = new Map();
      for (const row of rows) groups.set(hasKey && row[0], [...(groups.get(hasKey && row[0]) ?? []), row]);
      const expected = [...groups].map(([key, members]) => {
        const [numbers, words] = [1, 2].map((column) => members.map((row) => row[column]).filter(Boolean));
        return [...(hasKey ? [key] : []), ...agg.map((call) => PLAIN[call](numbers, words, members)), 'end'];
      });
      const options = {
        ...how,
        sample: 18,
        groupBy: hasKey ? 'k' : undefined,
        agg,
        omitHeader: true,
        add: [['z', 'end']],
      };
      expect((await run(saved(base, { 't.csv': [['k', 'n', 'w'], ...rows] }), options)).out).toBe(toCsv(expected));
    },
  );
  return usingKernels('chunks', () => check(property, 120));
});

test('a pivot is the same with any memory', () => {
  const base = folder();
  const property = fc.asyncProperty(rowsOf(word, fc.constantFrom('p', 'q', 'r')), manner, async (rows, how) => {
    const [keys, labels] = [0, 1].map((column) => [...new Set(rows.map((row) => row[column]))]);
    const count = (key, label) => String(rows.filter((row) => row[0] === key && row[1] === label).length || '');
    const expected = [['k', ...labels], ...keys.map((key) => [key, ...labels.map((label) => count(key, label))])];
    const { out } = await run(saved(base, { 't.csv': [['k', 'p'], ...rows] }), {
      ...how,
      sample: 12,
      groupBy: 'k',
      pivot: 'p',
    });
    expect(out).toBe(toCsv(expected));
  });
  return check(property, 40);
});

const SALES = 'city,day,qty,price\nAys,25.02.2031,2,1.50\nBex,13.01.2031,1,10\nAys,01.03.2031,4,0.25\nAys,,,3\n';

test.each([
  ['avg(price), median(price), quantile(price, 0.9)', 'avg_price,median_price,quantile_price\n3.6875,2.25,7.9\n'],
  ['stddev(qty), stddev(price) as s', 'stddev_qty,s\n1.52752523165195,4.35591073523475\n'],
  ['min(day), max(day), min(city)', 'min_day,max_day,min_city\n13.01.2031,01.03.2031,Ays\n'],
  ['sum(qty * price), count(distinct lower(city)) as towns', 'sum_qty_price,towns\n14.00,2\n'],
  ['round(sum(qty) / count(*), 1) as mean, count(*), max(qty) > 3 as many', 'mean,count,many\n1.8,4,true\n'],
  ['sum(qty), sum(qty)', 'sum_qty,sum_qty_2\n7,7\n'],
])('--agg %s', async (agg, text) => {
  expect(await convertTable(SALES, { agg })).toMatchObject({ text, error: undefined });
});

test('one value has no standard deviation', async () => {
  expect((await convertTable(SALES, { groupBy: 'city', agg: 'stddev(qty)' })).text).toMatch(/\nBex,\n$/);
});

test('a total has the table’s decimal mark in text, and is a number in JSON', async () => {
  const [table, options] = ['k;v\n007;1,5\n007;2,25\n', { groupBy: 'k', agg: 'sum(v), max(v), count(*)' }];
  expect((await convertTable(table, options)).text).toBe('k;sum_v;max_v;count\n007;3,75;2,25;2\n');
  expect((await convertTable(table, { ...options, to: 'jsonl' })).text).toBe(
    '{"k":"007","sum_v":3.75,"max_v":2.25,"count":2}\n',
  );
});

test('keys are equal by their text, and under a declared type by their values', async () => {
  const table = 'k,v\n007,1\n7,1\n';
  expect((await convertTable(table, { groupBy: 'k' })).text).toBe('k,count\n007,1\n7,1\n');
  expect((await convertTable('k,v\n2.50,1\n2.5,1\n', { groupBy: 'k', types: [['k', 'number']] })).text).toBe(
    'k,count\n2.50,2\n',
  );
});

test('a cell that cannot be summed stops the run, or takes its row out of every aggregate', async () => {
  const [table, options] = ['k,n\na,1\na,n/a\na,2\n', { groupBy: 'k', agg: 'sum(n), count(*)' }];
  const { text, error } = await convertTable(table, options);
  expect([text, error]).toMatchObject(['k,sum_n,count\n', { code: 'type-error', line: 3, field: 2 }]);
  const rejects = [];
  const skipped = await convertTable(table, options, { reject: (raw) => rejects.push(String(raw)) });
  expect([skipped.text, rejects]).toEqual(['k,sum_n,count\na,3,2\n', ['a,n/a\n']]);
  expect((await convertTable(table, { ...options, nulls: ['n/a'] })).text).toBe('k,sum_n,count\na,3,3\n');
});

test.each([
  [{ agg: 'mean(qty)' }, /write avg\(x\)/],
  [{ agg: 'qty' }, /has no aggregate/],
  [{ agg: 'sum(qyt)' }, /nearest name is "qty"/],
  [{ agg: 'sum(max(qty))' }, /cannot hold another/],
  [{ agg: 'quantile(qty, 90)' }, /from 0 to 1/],
  [{ agg: 'string_agg(city)' }, /two arguments/],
  [{ agg: 'sum(qty) + price' }, /"price"/],
  [{ agg: 'sum(qty) as city', groupBy: 'city' }, /named "city" already/],
  [{ pivot: 'city' }, /needs --group-by/],
  [{ pivot: 'city', groupBy: 'day', agg: 'sum(qty), count(*)' }, /one aggregate/],
])('%j is refused', async (options, words) => {
  const { text, error } = await convertTable(SALES, options);
  expect([text, `${error.message} ${error.hint}`]).toEqual(['', expect.stringMatching(words)]);
});

test('the library joins, groups, pivots and sorts, and parse does all but join', async () => {
  const options = { groupBy: 'city', pivot: 'qty', agg: 'sum(price)', sort: 'city desc', columns: ['city', '2', '1'] };
  const rows = [
    ['Bex', '', '10'],
    ['Ays', '1.50', ''],
  ];
  expect(parse(SALES, options).rows).toEqual(rows);
  expect((await read({ text: SALES }, options)).rows).toEqual(rows);
  const join = { text: 'town,land\nAys,A\nBex,A\n' };
  expect((await read({ text: SALES }, { join, on: 'city=town', groupBy: 'land' })).rows).toEqual([['A', '4']]);
});
