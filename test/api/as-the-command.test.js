// The library does whatever the command does, and gives what the command prints.
import { diff, draftSql, parse, read, sniff, stringify, validate } from 'csvjet';
import { beforeEach, expect, test } from 'vitest';
import { csvjet } from '../support/cli.js';
import { newFile, thrown } from './support.js';

const SALES = 'city,item,qty\nOslo,tea,3\n,jam,4\nRome,tea,5\nBern,jam,10\n';
const CITIES = 'city;land\nOslo;NO\nRome;IT\nLima;PE\n';
let [sales, cities] = [];
beforeEach(() => {
  [sales, cities] = [newFile(SALES), newFile(CITIES)];
});

const command = (...args) => csvjet(args).out;

test.each([
  [
    { fillDown: ['city'], set: 'twice = qty * 2', search: 'jam' },
    ['--fill-down', 'city', '--set', 'twice = qty * 2', '--search', 'jam'],
  ],
  [{ unpivot: ['item', 'qty'], sort: 'value desc' }, ['--unpivot', 'item,qty', '--sort', 'value desc']],
  [{ groupBy: 'city', pivot: 'item', agg: 'sum(qty)' }, ['--group-by', 'city', '--pivot', 'item', '--agg', 'sum(qty)']],
  [{ on: 'city', joinType: 'full' }, ['--on', 'city', '--join-type', 'full']],
  [
    { on: 'city', where: "land > 'J'", columns: ['land', 'qty'] },
    ['--on', 'city', '--where', "land > 'J'", '-c', 'land,qty'],
  ],
  [{ on: 'city', groupBy: 'land', pivot: 'item' }, ['--on', 'city', '--group-by', 'land', '--pivot', 'item']],
])('parse and read take the steps %j', async (options, flags) => {
  const expected = command('convert', '-q', sales.path, ...(options.on ? ['--join', cities.path] : []), ...flags);
  expect(expected).toContain('\n');
  expect(stringify(parse(SALES, { ...options, join: options.on && CITIES }), { header: true })).toBe(expected);
  expect(stringify(await read(sales, { ...options, join: options.on && cities }), { header: true })).toBe(expected);
});

test('a fault in a table that parse joins has its place', () => {
  expect(thrown(() => parse(SALES, { join: `${CITIES}a;b;c\n`, on: 'city' })).message).toMatch(/^join1:5: /);
  expect(thrown(() => parse(SALES, { join: sales, on: 'city' })).message).toMatch(/^the join of parse must be/);
});

test.each(['text', 'json', 'junit', 'sarif', 'github', 'markdown', 'html'])(
  'validate reports as %s',
  async (report) => {
    const { text } = await validate(sales, { rules: ['qty < 5'], report });
    expect(text).toContain('qty');
    expect(text).toBe(command('validate', sales.path, '--rule', 'qty < 5', '--report', report));
    const cut = await validate(newFile('Title\n\na,b\n1,2\n3,4\n5,6,7\n8\n'), { maxErrors: 1, report });
    expect(cut.text).not.toMatch(/--(?:max-errors|skip-lines)|\udfff|\\udfff|\ufffd/u);
  },
);

test.each(['text', 'json', 'markdown', 'html'])('diff reports as %s', async (report) => {
  const other = newFile(SALES.replace('10', '11'));
  const { text, changed } = await diff(sales, other, { key: 'city', report });
  expect([changed, text]).toEqual([1, command('diff', sales.path, other.path, '--key', 'city', '--report', report)]);
});

test('sniff reports in each format, and draftSql gives its SQL', async () => {
  for (const report of ['text', 'json', 'flags'])
    expect((await sniff(cities, { report })).text).toBe(command('sniff', cities.path, '--report', report));
  const sql = await draftSql(sales, { sqlDialect: 'postgres' });
  expect(sql).toMatch(/^CREATE TABLE/);
  expect(sql).toBe(command('sniff', sales.path, '--report', 'sql', '--sql-dialect', 'postgres'));
});

test('a baseline may be held as text', async () => {
  const rules = ['qty < 5'];
  const { baseline } = await validate({ text: SALES }, { rules, baseline: { text: '' }, updateBaseline: true });
  const report = await validate({ text: `${SALES}Lima,tea,7\n` }, { rules, baseline: { text: baseline.text } });
  expect(report.baseline).toEqual({ known: 2, mended: 0, updated: false });
  expect(report.files[0].errors.map(({ line }) => line)).toEqual([6]);
});
