// Other tests pin the engine and the chunking, to compare two paths. These pin nothing, so they guard the defaults.
import { closeSync, openSync, writeSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { csvjet, folder } from '../support/cli.js';
import { usingKernels } from '../support/kernels.js';
import { convertTable } from '../support/tables.js';

const TABLE = `id,name,price\n${'7,some name,2.50\n'.repeat(2000)}`;

test.each([
  ['a copy', {}, ['scan-lines']],
  ['another delimiter', { outDelimiter: ';' }, ['scan', 'write-csv']],
  ['a condition', { where: 'id > 5' }, ['scan', 'where', 'write-csv']],
])('the kernels run by default on a file of some size: %s', async (_, options, kernels) => {
  const { text } = await usingKernels(kernels, () => convertTable(TABLE, options));
  expect(text.replaceAll(';', ',')).toBe(TABLE);
});

test.skipIf(availableParallelism() < 2)('a large file is read on threads by default, also to number its rows', () => {
  // The script writes a line from each worker that has taken a chunk's worth of the file.
  const spy = `const fs = require('node:fs'), { readSync } = fs; let total = 0;
    if (!require('node:worker_threads').isMainThread) fs.readSync = (...args) => {
      const count = readSync(...args);
      if (total < 1e6 && (total += count) >= 1e6) fs.writeSync(2, 'worker\\n');
      return count;
    };`;
  const cwd = folder({ 'spy.cjs': spy });
  const fd = openSync(join(cwd, 'big.csv'), 'w');
  writeSync(fd, 'id,text\n');
  const block = Buffer.from(`${`1,${'x'.repeat(97)}\n`.repeat(9999)}2,last\n`);
  for (let count = 0; count < 140; count++) writeSync(fd, block);
  closeSync(fd);
  const args = ['convert', 'big.csv', '--row-number', 'n', '-c', 'id', '-w', 'id = 2'];
  const { out, err } = csvjet(args, { cwd, env: { NODE_OPTIONS: '--require ./spy.cjs' } });
  expect(out).toBe(`n,id\n${Array.from({ length: 140 }, (_, index) => `${10_000 * (index + 1)},2\n`).join('')}`);
  expect(err).toContain('worker\n');
});
