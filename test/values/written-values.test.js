import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { openTable } from '../../src/engine/open.js';
import { writeTable } from '../../src/engine/output/write.js';
import { folder, ROOT } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { MemorySink } from '../support/sink.js';
import { convertTable } from '../support/tables.js';

const run = (content, options) => convertTable(content, { to: 'csv', outDelimiter: ';', omitHeader: true, ...options });

test.each([
  ['v,p\n1.2.3,4.50\n2.0,-1.5e3\n', {}, '1.2.3;4,50\n2.0;-1,5e3\n'],
  ['k,p\nTRUE,4.50\n', { outDelimiter: ',' }, 'TRUE,"4,50"\n'],
  ['k,p\na,4.50\n', { where: 'p > 4.25', columns: 'p,k', outDecimalChar: '·' }, '4·50;a\n'],
  ['k;p\na;4,50\n', { outDecimalChar: '.' }, 'a;4.50\n'],
  ['k,p\na,"1,250.5"\nb,NA\n', { groupChar: ',', nulls: ['NA'] }, 'a;1250,5\nb;\n'],
  [
    'a,b\n1.5,+.5\n',
    {
      types: [
        ['a', 'string'],
        ['b', 'number'],
      ],
    },
    '1.5;0,5\n',
  ],
  ['{"s":"1.5","n":1.5}\n', { from: 'jsonl' }, '1.5;1,5\n'],
])('--out-decimal-char changes only the numbers of %j', async (content, options, text) => {
  expect(await run(content, { outDecimalChar: ',', ...options })).toMatchObject({ text, notices: [] });
});

test('a column that stays text, or a late cell that does, gets a notice', async () => {
  const content = 'k,p\na,1.5\nb,2.5\nc,n/a\n';
  expect((await run(content, { outDecimalChar: ',' })).notices).toMatchObject([{ code: 'spoilt-column' }]);
  const late = await run(content, { outDecimalChar: ',', sample: 1, delimiter: ',' });
  expect(late).toMatchObject({ text: 'a;1,5\nb;2,5\nc;n/a\n', notices: [{ code: 'late-misfit', line: 4 }] });
});

test('a digit is no decimal mark', async () => {
  expect((await run('a\n1\n', { outDecimalChar: '5' })).error).toMatchObject({ code: 'usage' });
});

test('--out-null writes the nulls that JSON would have', async () => {
  const content = 'n,day,t\n1,2024-01-02,a\n,,\n';
  expect((await run(content, { outNull: 'NULL' })).text).toBe('1;2024-01-02;a\nNULL;NULL;\n');
  expect((await run('n,t\n1,a\n,\n', { outNull: '-', quoteStyle: 'nonnumeric' })).text).toBe('1;"a"\n-;""\n');
  expect((await run('n,t\n,""\n', { outNull: 'NULL', bareNull: true })).text).toBe('NULL;\n');
});

test('other threads write the same', async () => {
  const rows = Array.from({ length: 150_000 }, (_, n) => `${n}.25,v1.${n % 7},x\n`);
  const path = join(folder({ 'a.csv': `p,v,k\n${rows.join('')}` }), 'a.csv');
  const chunking = { chunkSize: 90_000, workerFile: join(ROOT, 'dist/cli/csvjet-worker.cjs'), workersOnly: true };
  const options = { outDelimiter: ';', outDecimalChar: ',', omitHeader: true, sample: 1000, threads: 2, chunking };
  const [events, sink] = [new Events(), new MemorySink()];
  const table = await openTable([{ path }], options, events);
  await usingKernels('chunks', () => writeTable(table, sink, options, events)).finally(() => table.close());
  expect(sink.bytes.toString() === rows.map((row) => row.replaceAll(',', ';').replace('.', ',')).join('')).toBe(true);
});
