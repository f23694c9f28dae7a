import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { FILE_NAME } from '../../src/base/table/project.js';
import { openTable } from '../../src/engine/open.js';
import { allowsThreads } from '../../src/engine/plan/plan.js';
import { usingKernels } from '../support/kernels.js';
import { convertTable, memoryInput, readTable } from '../support/tables.js';

const CSV = 'a,b,c\n1,2,3\n4,5,6\n';

async function planOf(options, ...contents) {
  const table = await openTable(
    contents.map((content) => memoryInput(content)),
    options,
    new Events(),
  );
  await table.close();
  return table.plan();
}

const namesOf = (steps) => steps.map(({ name }) => name);

test.each([
  [{ columns: 'c,a' }, [2, 0]],
  [{ columns: 'b', sourceColumn: 'file', add: [['k', 'x']] }, [FILE_NAME, 1, 'x']],
  [
    { trim: true, skipEmptyRows: true, skipFooter: 1, onError: 'repair', skip: 1, limit: 5, rename: [['a', 'z']] },
    undefined,
  ],
])('%o is left to the decoder, with no step', async (options, columns) => {
  const plan = await planOf(options, CSV);
  expect([plan.inputs[0].columns, plan.inputs[0].isDirect, allowsThreads(plan)]).toEqual([columns, true, true]);
});

test('with nothing between them, the scanner writes the lines itself', async () => {
  const options = { columns: 'c,a', sourceColumn: 'file', excel: true, bom: 'never' };
  const { text } = await usingKernels('scan-lines', () => convertTable(CSV, options, { engine: 'fast' }));
  expect(text).toBe('file,c,a\r\ntest,3,1\r\ntest,6,4\r\n');
});

test('a column that only a condition needs is decoded last, and dropped after it', async () => {
  const plan = await planOf({ columns: 'a', where: 'c > 3' }, CSV);
  expect([plan.inputs[0].columns, plan.output.columns, namesOf(plan.steps)]).toEqual([[0, 2], [0], ['where']]);
});

test('types come after the range, unless they or a later step drop rows', async () => {
  const types = [['a', 'integer']];
  const stepsFor = async (options) => namesOf((await planOf({ types, limit: 1, ...options }, CSV)).steps);
  expect(await stepsFor({})).toEqual(['range', 'types']);
  expect(await stepsFor({ onError: 'skip' })).toEqual(['types', 'range']);
  expect(await stepsFor({ unique: true })).toEqual(['types', 'unique', 'range']);
});

test('an input gets steps for the options that its reader does not apply', async () => {
  const { inputs } = await planOf({ trim: true, skipEmptyRows: true }, CSV, '{"a":" 1"}\n');
  expect(inputs.map(({ steps }) => namesOf(steps))).toEqual([[], ['trim', 'skipEmptyRows']]);
});

test('a plan is plain data', async () => {
  const plan = await planOf({ types: [['a', 'date:%Y']], where: 'b = 2', rename: (name) => `${name}!` }, CSV);
  expect(structuredClone(plan)).toEqual(plan);
});

test.each([
  ['after the limit', 'a,b\n1,2\n3,4\n5,6,7\n8,9\n', { limit: 1, types: [['a', 'integer']] }, [['1', '2']], []],
  ['before the range', 'a,b\n1,2,3\n3,4\nx,6\n7,8\n9,0\n', { skip: 2, types: [['a', 'integer']] }, [['9', '0']], []],
  [
    'in the order of the rows',
    'a,b\nx,1\n1,2,3\ny,2\n4,5\n',
    { types: [['a', 'integer']] },
    [['4', '5']],
    ['x,1\n', '1,2,3\n', 'y,2\n'],
  ],
])('rejects hold the bad rows of the range alone: %s', async (_, content, options, rows, rejects) => {
  const found = [];
  const table = await readTable(content, options, { reject: (raw) => found.push(String(raw)) });
  expect([table.rows, found]).toEqual([rows, rejects]);
});

test('nothing after a fault is reported', async () => {
  const { rows, error, notices } = await readTable('a,b\n1,2\nx,3\n4\n', { types: [['a', 'integer']] });
  expect([rows, error.line, notices]).toEqual([[['1', '2']], 3, []]);
});
