import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { validate } from 'csvjet';
import { expect, test } from 'vitest';
import { csvjet, folder } from '../support/cli.js';

const SHARES = 'k,share\na,0.1\nb,0.2\nc,0.7\n';
const check = async (text, rules, options) => (await validate(Buffer.from(text), { rules, ...options })).files[0];
const messages = async (...given) => (await check(...given)).errors.map(({ message }) => message);

test('each rule with aggregates is checked once, exactly, and a false one shows their values', async () => {
  const rules = [
    'sum(share) = 1',
    'count(*) >= 4',
    'share > 0.1',
    "2*max(share) < sum(case when k = ')' then 0 else share end)",
  ];
  expect(await messages(SHARES, rules)).toEqual([
    'the rule count(*) >= 4 is false: count(*) is 3',
    `the rule ${rules[3]} is false: max(share) is 0.7, sum(case when k = ')' then 0 else share end) is 1.0`,
    'the rule share > 0.1 is false: "share" is "0.1"',
  ]);
  expect((await check(SHARES, ['count(*) = 1', 'count(distinct k) = 1'])).errorKinds).toEqual([
    { code: 'rule-error', rule: 'count(*) = 1', count: 1 },
    { code: 'rule-error', rule: 'count(distinct k) = 1', count: 1 },
  ]);
});

test('a table without rows has the count 0, and its unknown sum passes', async () => {
  expect(await messages('k,share\n', ['count(*) > 0', 'sum(share) = 1'])).toEqual([
    'the rule count(*) > 0 is false: count(*) is 0',
  ]);
});

test('a cell that cannot be summed fails its own rule, and no other', async () => {
  const { errors } = await check(`${SHARES}d,lots\n`, ['sum(share) = 1', 'count(*) = 4']);
  expect(errors).toMatchObject([
    { line: 5, message: expect.stringMatching(/cannot be computed: "lots" in column "share"/) },
  ]);
});

test("a schema's names, formats and missing values hold", async () => {
  const fields = [
    { name: 'day', type: 'date', format: '%d/%m/%Y' },
    { name: 'n', type: 'number', decimalChar: ',' },
  ];
  const options = { schema: { fields, missingValues: ['-'] }, header: false, delimiter: ';' };
  const rules = ["max(day) = '2031-02-01'", 'sum(n) = 3.75', 'count(n) = 2', 'count(*) = 0'];
  expect(await messages('01/02/2031;1,5\n02/01/2031;-\n03/01/2031;2,25\n', rules, options)).toEqual([
    'the rule count(*) = 0 is false: count(*) is 3',
  ]);
  const lacking = await check('day\n01/02/2031\n', ['sum(n) = 1'], { schema: { fields } });
  expect([lacking.errorCounts, lacking.warnings[0].code]).toEqual([{ 'missing-label': 1 }, 'unchecked-rule']);
});

test.each([
  ['sum(shar) = 1', /--rule: .*"shar"/],
  ['share <= avg(share)', /--rule: .* so "share" must be inside one/],
  ['sum(share)', /--rule: this is a value, and not a condition/],
  ['sum(max(share)) = 1', /--rule: an aggregate cannot hold another/],
])('%s exits with 2', (rule, message) => {
  const { status, out, err } = csvjet(['validate', '--rule', 'count(*) > 0', '--rule', rule], { input: SHARES });
  expect([status, out, err]).toEqual([2, '', expect.stringMatching(message)]);
});

test('the files of an entry count together if it says so, and a baseline knows the rule by its text', () => {
  const config = (together) =>
    `tables: [{ files: "*.csv", together: ${together}, rules: ["sum(share) = 2", "count(*) > 6"] }]\n`;
  const cwd = folder({ 'a.csv': SHARES, 'b.csv': 'share;k\n0,5;d\n0,5;e\n', 'csvjet.yaml': config(false) });
  const failed = (...words) =>
    JSON.parse(csvjet(['validate', ...words, '--report', 'json'], { cwd }).out).files.flatMap(({ file, errors }) =>
      errors.map(({ rule }) => `${file} ${rule}`),
    );
  expect(failed('.')).toHaveLength(4);
  writeFileSync(join(cwd, 'csvjet.yaml'), config(true));
  expect(failed('.', '--baseline', 'known', '--update-baseline')).toEqual([]);
  expect(readFileSync(join(cwd, 'known'), 'utf8')).toMatch(/\n\["a.csv","rule-error","count\(\*\) > 6","\w+",1\]\n$/);
  writeFileSync(join(cwd, 'b.csv'), 'share;k\n0,5;d\n0,5;e\n0,5;f\n');
  expect(failed('b.csv', '--config', 'csvjet.yaml', '--baseline', 'known')).toEqual(['a.csv sum(share) = 2']);
});

test('many small files are each checked', () => {
  const files = Object.fromEntries(
    Array.from({ length: 12 }, (_, at) => [`${at}.csv`, at === 10 ? 'k\n1\n' : 'k\n1\n2\n']),
  );
  const { status, out } = csvjet(['validate', '.', '--rule', 'count(*) = 2', '-q'], { cwd: folder(files) });
  expect([status, out]).toEqual([1, expect.stringMatching(/^10.csv: error: .*\n1 of 12 files is invalid\n$/s)]);
});

test.each([
  [['10 / (share - 0.2) < 100'], { line: 3 }],
  [['count(*) > 0', 'count(*) / (sum(share) - 1) < 100'], { message: expect.stringContaining('(sum(share) - 1)') }],
])('a division by zero in %j is a warning, unless it is made an error', async (rules, warning) => {
  expect(await check(SHARES, rules)).toMatchObject({
    valid: true,
    warnings: [{ code: 'division-by-zero', ...warning }],
  });
  expect((await check(SHARES, rules, { error: ['division-by-zero'] })).errorCounts).toEqual({ 'division-by-zero': 1 });
});
