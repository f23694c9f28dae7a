import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, shell } from '../../support/cli.js';

/** A folder with `big.csv`, which is large enough to be split, and a script that reports each worker's start. */
function bigFile(lastLine = '') {
  const cwd = folder({
    'spy.cjs': "if (!require('node:worker_threads').isMainThread) require('node:fs').writeSync(2, 'worker\\n');",
    'small.csv': 'a,b\n1,2\n',
  });
  const fd = openSync(join(cwd, 'big.csv'), 'w');
  writeSync(fd, 'id,text\n');
  const block = Buffer.from(`1,"a line, then\n2,another"\n3,${'plain-'.repeat(12)}\n`.repeat(10_000));
  for (let count = 0; count < 50; count++) writeSync(fd, block);
  writeSync(fd, lastLine);
  closeSync(fd);
  return cwd;
}

test('a large file starts workers and a small one does not', () => {
  const settings = { cwd: bigFile(), env: { NODE_OPTIONS: '--require ./spy.cjs' } };
  const slowly = 'csvjet convert --threads 2 big.csv | (sleep 1; cmp - big.csv)';
  expect(shell(slowly, settings)).toMatchObject({ status: 0, err: 'worker\n' });
  expect(shell('csvjet convert --threads 2 small.csv', settings)).toMatchObject({ status: 0, err: '' });
});

test('an error deep in a split file has its true line and row', () => {
  const { status, err } = shell('csvjet convert --threads 3 big.csv >/dev/null', { cwd: bigFile('1,2,3\n') });
  expect(status).toBe(1);
  expect(err).toContain('big.csv:1500002:3: error: row 1000001 has 3 fields');
});

test('under a cap on address space, a run that asks for threads goes on without them', () => {
  const { status, out } = shell('ulimit -c 0 -v 2000000; csvjet read --count --threads 4 big.csv', { cwd: bigFile() });
  expect([status, out]).toEqual([0, '1000000\n']);
});
