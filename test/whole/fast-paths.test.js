import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyList } from '../../src/keys/key-list.js';
import { RecordBlock } from '../../src/spill/block.js';
import { folder } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { convertTable } from '../support/tables.js';
import { number, run, saved, word } from './support.js';

test('work on distinct cells gives the rows, notices and errors of work on every cell', () => {
  const base = folder();
  const few = (cell) =>
    fc
      .array(cell, { minLength: 1, maxLength: 9 })
      .chain((cells) => fc.constantFrom(...cells).map((one) => [one, cells]));
  const near = fc.constantFrom('a\u00e9', 'fifteen letters', 'fifteen letterz', 'sixteen letters!', 'sixteen letters?');
  const table = fc
    .tuple(few(fc.oneof(word, near)), few(fc.oneof({ weight: 9, arbitrary: number }, fc.constant('n/a'))))
    .chain(([[, words], [, numbers]]) =>
      fc.array(fc.tuple(fc.constantFrom(...words), fc.constantFrom(...numbers)), {
        minLength: 60,
        maxLength: 400,
        size: 'max',
      }),
    );
  const job = fc.constantFrom(
    { sort: 'w desc' },
    { sort: 'n' },
    { sort: 'n desc', limit: 3 },
    { groupBy: 'w', agg: 'count(*), sum(n), stddev(n), min(n)' },
    { groupBy: 'n', agg: 'sum(n), first(w)', onError: 'skip' },
    { on: 'w=k' },
    { on: 'n=k', joinType: 'full' },
  );
  const property = fc.asyncProperty(table, job, async (rows, options) => {
    const other = [['k', 'v'], ...['a', '7', '', 'a', 'fifteen letters'].map((key, index) => [key, `v${index}`])];
    const [main, joined] = saved(base, { 't.csv': [['w', 'n'], ['a', '1'], ['b', '2'], ...rows], 'u.csv': other });
    const given = { ...options, sample: 12, rowNumber: 'row', join: options.on && [joined] };
    expect(await run([main], { ...given, engine: 'fast' })).toEqual(await run([main], { ...given, engine: 'plain' }));
  });
  return usingKernels('distinct', () => check(property, 150));
});

test('the kernel sorts records as the plain code does', () => {
  const padding = fc.constantFrom(0, 0, 0, 3, 250, 260, 1100).map((length) => 'p'.repeat(length));
  const key = fc.tuple(padding, fc.stringMatching(/^[ab]{0,9}$/)).map((parts) => parts.join(''));
  const property = fc.property(fc.array(fc.tuple(key, padding), { maxLength: 300, size: 'max' }), (records) => {
    const [fast, plain] = ['fast', 'plain'].map((engine) => {
      const [block, keys] = [new RecordBlock(), new KeyList()];
      for (const [index, [text, payload]] of records.entries()) {
        keys.clear();
        keys.addString(text);
        keys.endKey();
        const at = block.begin(keys.words, 0, keys.offsets[1], payload.length + 4);
        block.close(at + block.bytes.write(index + payload, at));
      }
      return block.takeSorted({ engine }).toString('latin1');
    });
    expect(fast).toBe(plain);
  });
  return usingKernels('sort-records', () => check(property, 60));
});

test('both run by default on a table of some size', async () => {
  const table = `k,n\n${'b,2\na,1\n'.repeat(5000)}`;
  const { text } = await usingKernels(['distinct', 'sort-records'], () => convertTable(table, { sort: 'k' }));
  expect(text).toBe(`k,n\n${'a,1\n'.repeat(5000)}${'b,2\n'.repeat(5000)}`);
});

test('many keys are matched in the same order and in another, and keep their lines', async () => {
  const base = folder();
  const ids = Array.from({ length: 30_000 }, (_, id) => String(id));
  const left = [...ids.slice(0, 9000), 'none', ...ids.slice(9001, 20_000), ...ids.slice(20_000, -1).reverse()];
  const right = ids.map((id) => [id, id === '100' ? 'two\nlines' : id === '29999' ? 'tab\t' : `v${id}`]);
  const [main, other] = saved(base, { 'l.csv': [['k'], ...left.map((id) => [id])], 'r.csv': [['k', 'v'], ...right] });
  const { out, error } = await run([main], {
    join: [other],
    on: 'k',
    joinType: 'full',
    where: "k != '100'",
    outDelimiter: '\t',
    quoteStyle: 'never',
  });
  const joined = left.filter((id) => id !== '100').map((id) => `${id}\t${id === 'none' ? '' : `v${id}`}\n`);
  expect(out).toBe(`k\tv\n${joined.join('')}9000\tv9000\n`);
  expect(error).toMatchObject({ code: 'unwritable-value', file: other.path, row: 30_000, line: 30_002 });
});

test('row numbers count on through every number of digits', async () => {
  const { text } = await convertTable(`a\n${'x\n'.repeat(100_200)}`, { rowNumber: 'n', columns: 'n' });
  expect(text).toBe(`n\n${Array.from({ length: 100_200 }, (_, row) => `${row + 1}\n`).join('')}`);
});
