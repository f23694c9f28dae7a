import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder, shell } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { manner, number, rowsOf, run, saved, toCsv, word } from './support.js';

/** A join by nested loops. The key is the first `size` cells of each table's three. */
function plainJoin(left, right, size, type) {
  const matches = (a, b) => a.slice(0, size).every((cell, index) => cell !== '' && cell === b[index]);
  const blank = Array(3 - size).fill('');
  const rows = left.flatMap((row) => {
    const found = right.filter((other) => matches(row, other));
    if (type === 'semi' || type === 'anti') return (found.length === 0) === (type === 'anti') ? [row] : [];
    if (found.length === 0) return type === 'inner' ? [] : [[...row, ...blank]];
    return found.map((other) => [...row, ...other.slice(size)]);
  });
  const alone = type === 'full' ? right.filter((other) => !left.some((row) => matches(row, other))) : [];
  return [...rows, ...alone.map((other) => [...other.slice(0, size), ...blank, ...other.slice(size)])];
}

test('a join agrees with nested loops, with any memory and on threads', () => {
  const base = folder();
  const table = rowsOf(word, fc.constantFrom('', 'p', 'q', 'r'), number);
  const type = fc.constantFrom('left', 'inner', 'full', 'semi', 'anti');
  const property = fc.asyncProperty(
    table,
    table,
    fc.constantFrom(1, 2),
    type,
    manner,
    async (left, all, size, joinType, how) => {
      const right = all.slice(0, 40);
      const [spec, other] = saved(base, {
        'l.csv': [['a', 'b', 'x'], ['k', 'k', '1'], ...left],
        'r.csv': [['c', 'd', 'y'], ['k', 'k', '2'], ...right],
      });
      const options = { sample: 12, join: [other], on: size === 1 ? 'a=c' : 'a=c, b=d', joinType };
      const { out, notices } = await run([spec], { ...options, ...how });
      const header = [
        'a',
        'b',
        'x',
        ...(joinType === 'semi' || joinType === 'anti' ? [] : ['c', 'd', 'y'].slice(size)),
      ];
      expect(out).toBe(
        toCsv([header, ...plainJoin([['k', 'k', '1'], ...left], [['k', 'k', '2'], ...right], size, joinType)]),
      );
      const told = (all) => all.map(({ code, count, line, message }) => ({ code, count, line, message }));
      expect(told(notices)).toEqual(told((await run([spec], options)).notices));
    },
  );
  return usingKernels('chunks', () => check(property, 120));
});

async function joined(left, right, options) {
  const [spec, other] = saved(folder(), { 'l.csv': left, 'r.txt': right });
  return run([spec], { join: [other], ...options });
}

test.each([undefined, 1])('one very common key multiplies its rows in order, with memory %s', async (memory) => {
  const values = Array.from({ length: 9000 }, (_, index) => `${index}${'.'.repeat(40)}`);
  const { out } = await joined('k,n\na,1\nb,2\na,3\n', `k,v\n${values.map((value) => `a,${value}\n`).join('')}`, {
    on: 'k',
    memory,
  });
  const rowsFor = (n) => values.map((value) => `a,${n},${value}\n`).join('');
  expect(out === `k,n,v\n${rowsFor(1)}b,2,\n${rowsFor(3)}`).toBe(true);
});

test('a range may end among the matches of one row', async () => {
  const { out } = await joined('k,n\na,1\na,2\nb,3,4\n', 'k,v\na,x\na,y\na,z\n', { on: 'k', skip: 1, limit: 3 });
  expect(out).toBe('k,n,v\na,1,y\na,1,z\na,2,x\n');
});

test.each([
  ['420', '00420', /leading zeros: --type k=integer/],
  ['Bex', 'BEX', /letter case/],
  ['Bex ', 'Bex', /spaces: --trim/],
  ['Bex', 'Ays', /--join-type anti/],
])('the notice for %j against %j explains the miss', async (left, right, hint) => {
  for (const memory of [undefined, 1]) {
    const { notices } = await joined(`k,n\nzz,0\n${left},1\n`, `k,v\n${right},x\n`, { on: 'k', memory });
    expect(notices).toMatchObject([{ code: 'unmatched-row', count: 2, line: 2, hint: expect.stringMatching(hint) }]);
  }
});

test('the cures that those notices offer work', async () => {
  expect((await joined('k,n\n420,1\n', 'k,v\n00420,x\n', { on: 'k', types: [['k', 'integer']] })).out).toBe(
    'k,n,v\n420,1,x\n',
  );
  expect((await joined('k,n\nBex,1\n', 'k,v\nBex ,x\n', { on: 'k', trim: true })).out).toBe('k,n,v\nBex,1,x\n');
});

test('a name that is taken gets a number, and nothing is overwritten', async () => {
  const { out, notices } = await joined('k,v,v_2\na,1,2\n', 'k,v\na,3\n', { on: 'k' });
  expect([out, notices.map(({ code }) => code)]).toEqual(['k,v,v_2,v_3\na,1,2,3\n', ['renamed-column']]);
});

test('the other table has its own dialect and types', async () => {
  const left = 'k,n\na,007\nb,008\n';
  expect((await joined(left, 'k;v\na;10,5\nb;9,25\n', { on: 'k', sort: 'v' })).out).toBe(
    'k,n,v\nb,008,"9,25"\na,007,"10,5"\n',
  );
  const { out } = await joined(left, '{"k":"a","v":"1","w":2}\n', { on: 'k', to: 'jsonl' });
  expect(out).toBe('{"k":"a","n":"007","v":"1","w":2}\n{"k":"b","n":"008","v":null,"w":null}\n');
});

test.each([undefined, 1])(
  'an error in an unmatched row of a full join names its own place, with memory %s',
  async (memory) => {
    const { error } = await joined('k,n\na,1\n', 'k,v\na,x\nb,"y,z"\n', {
      on: 'k',
      joinType: 'full',
      quoteStyle: 'never',
      memory,
    });
    expect(error).toMatchObject({ file: expect.stringMatching(/r\.txt$/), line: 3 });
  },
);

const FILES = { 'a.csv': 'id,town\n1,x\n2,y\n', 'b.csv': 'town,land\nx,A\n', 'c.csv': 'land,tax\nA,5\n' };

test.each([
  ['cat b.csv | csvjet join a.csv - --on town -q', 'id,town,land\n1,x,A\n2,y,\n'],
  ['csvjet convert a.csv --join b.csv --on town --join c.csv --on land -q', 'id,town,land,tax\n1,x,A,5\n2,y,,\n'],
  ['csvjet join a.csv b.csv --on town -q -o b.csv && cat b.csv', 'id,town,land\n1,x,A\n2,y,\n'],
  ['csvjet read --count a.csv --join b.csv --on town --join-type semi', '1\n'],
])('%s', (line, out) => {
  expect(shell(line, { cwd: folder(FILES) })).toMatchObject({ status: 0, out, err: '' });
});

test.each([
  ['join a.csv b.csv', /--on/],
  ['join a.csv b.csv --on id', /b\.csv: error: --on: no column matches "id"/],
  ['convert a.csv --on id', /needs --join/],
  ['convert a.csv --join b.csv --join c.csv --on town', /each --join/],
  ['join - - --on id', /only once/],
  ['join a.csv b.csv --on town --rejects b.csv', /would replace the input/],
])('%s is refused', (line, err) => {
  expect(shell(`csvjet ${line}`, { cwd: folder(FILES) })).toMatchObject({
    status: 2,
    out: '',
    err: expect.stringMatching(err),
  });
});
