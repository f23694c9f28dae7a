import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JSON_NUMBER } from '../../src/base/text.js';
import { csvjet } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { convertTable } from '../support/tables.js';
import { delimited, numberLike, PINNED } from '../values/cells.js';

/** The first column of the rows that are kept. */
async function kept(content, where, options) {
  const { text, notices, error } = await convertTable(content, { where, columns: [0], omitHeader: true, ...options });
  return { keys: text.replaceAll('\n', ''), codes: notices.map(({ code }) => code), error };
}

test.each([
  ['k,n\na,1\nb,5\nc,9\n', ['n > 1', 'n < 9'], {}, 'b'],
  ['k,n\na,1\nb,5\nc,9\n', 'n > 1', { rename: [['n', 'm']], skip: 1 }, 'c'],
  ['k,n,n\na,1,2\nb,2,1\n', 'n_2 > n', {}, 'a'],
  ['k,n\na,NA\nb,5\n', 'n is null or n > 9', { nulls: ['NA'] }, 'a'],
  ['k,t\na,""\nb,\n', 't is null', { bareNull: true }, 'b'],
  ['k;n\na;1,5\nb;0,5\nc;2\n', 'n > 1.25', {}, 'ac'],
  ['k;n\na;1.200\nb;950\n', 'n > 1000', { groupChar: '.' }, 'a'],
  ['k;n\na;1.200\nb;950\n', 'n > 1000', { groupChar: '.', nulls: ['-'], quoteStyle: 'nonnumeric' }, '"a"'],
  ['k,d\na,31/01/2031\nb,01/03/2031\nc,\n', "d < '01/02/2031'", { types: [['d', 'date:%d/%m/%Y']] }, 'a'],
  ['k,z\na,00420\nb,420\n', 'z = 420', { types: [['z', 'string']] }, 'b'],
  ['{"k":"a","o":{"n":2}}\n{"k":"b","o":{"n":null}}\n', 'o.n = 2.0', { from: 'jsonl' }, 'a'],
  ['', 'n > 1', {}, ''],
])('%j where %j with %j', async (content, where, options, keys) => {
  expect(await kept(content, where, options)).toEqual({ keys, codes: [], error: undefined });
});

test('a cell that is no number gets a notice, unless it comes after the last row wanted', async () => {
  const content = 'k;n\na;5\nb;1,250\n';
  const { notices } = await convertTable(content, { where: 'n > 1' });
  expect(notices).toMatchObject([{ code: 'not-comparable', line: 3, hint: expect.stringContaining('-char ,') }]);
  expect((await kept(content, 'n > 1', { limit: 1 })).codes).toEqual([]);
});

test.each(['n = .5', 'n = NULL', 'n in (gone.csv)'])('%s is told to compare text', async (where) => {
  expect((await kept('k,n\na,1\n', where)).codes).toEqual(['bare-text']);
});

test('a faulty condition exits 2 with a caret, also where there are no rows', () => {
  const { status, err } = csvjet(['convert', '--where', 'n > 1 && k = a']);
  expect([status, err]).toEqual([2, expect.stringContaining('  n > 1 && k = a\n        ^\nhint: write and')]);
});

test('the kernel keeps the rows, and leaves the notices, that plain code does', async () => {
  const number = fc.oneof(fc.constantFrom('0', '-0', '5', '5.0', '-5', '12345678', '123456789', '0.25'), numberLike);
  const text = fc
    .tuple(fc.constantFrom('', 'é', 'sixteen bytes...'), fc.constantFrom('', 'a', 'ab', 'b'))
    .map((parts) => parts.join(''));
  const value = fc.oneof(
    number.filter((cell) => JSON_NUMBER.test(cell)),
    text.map((cell) => `'${cell}'`),
  );
  const column = fc.constantFrom('a', 'b');
  const { condition } = fc.letrec((tie) => ({
    condition: fc
      .oneof(
        { maxDepth: 3 },
        fc.tuple(column, fc.constantFrom('=', '!=', '<', '<=', '>', '>='), value),
        fc.tuple(
          column,
          fc.constantFrom('in', 'not in'),
          fc.array(value, { minLength: 1 }).map((list) => `(${list})`),
        ),
        fc.tuple(column, fc.constantFrom('is null', "like '%a'", '< b')),
        fc.tuple(fc.constant('not'), tie('condition')),
        fc.tuple(tie('condition'), fc.constantFrom('and', 'or'), tie('condition')),
      )
      .map((words) => `(${words.join(' ')})`),
  }));
  const rows = fc.array(fc.tuple(number, fc.oneof(number, text)), { minLength: 10, maxLength: 40 });
  const property = fc.asyncProperty(condition, rows, async (where, cells) => {
    const run = (engine) => convertTable(delimited({ header: ['a', 'b'], rows: cells }), { ...PINNED, where, engine });
    expect(await run('fast')).toEqual(await run('plain'));
  });
  await usingKernels('where', () => check(property, 400));
});

test('a row that is too large for the kernel is judged all the same', async () => {
  const content = `k,n,t\na,1,x\nb,5,${'x'.repeat(300_000)}\nc,9,x\n`;
  expect((await kept(content, "n > 1 and t > 'a'", { engine: 'fast' })).keys).toBe('bc');
});

test('the kernel compares runs of short integers as plain code does', async () => {
  const short = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -9_999_999, max: 99_999_999 })).map(String);
  const odd = fc.constantFrom(
    '',
    '-',
    '-0',
    '00',
    '-01',
    '1-',
    '--1',
    '+1',
    '1.5',
    '1:',
    '/',
    '-12345678',
    '123456789',
  );
  const cells = fc.array(fc.oneof({ weight: 30, arbitrary: short }, odd), { minLength: 4, maxLength: 100 });
  const bound = fc.oneof(short, fc.constantFrom('0.5', '-2.5', '99999999', '5000000000', '-5000000000'));
  const property = fc.asyncProperty(
    cells,
    fc.constantFrom('=', '!=', '<', '<=', '>', '>='),
    bound,
    async (texts, op, value) => {
      const table = delimited({ header: ['a', 'b'], rows: texts.map((text) => ['9', text]) });
      const run = (engine) => convertTable(table, { ...PINNED, where: `b ${op} ${value}`, engine });
      expect(await run('fast')).toEqual(await run('plain'));
    },
  );
  await usingKernels('where-integers', () => check(property, 300));
});
