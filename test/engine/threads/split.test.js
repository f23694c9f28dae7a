import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { openTable } from '../../../src/engine/open.js';
import { writeTable } from '../../../src/engine/output/write.js';
import { folder, ROOT, shell } from '../../support/cli.js';
import { check } from '../../support/property.js';
import { MemorySink } from '../../support/sink.js';

const workerFile = join(ROOT, 'dist/cli/csvjet-worker.cjs');

async function run(path, given, split) {
  const [notices, rejects, sink] = [[], [], new MemorySink()];
  const reject = given.onError === 'skip' ? (raw) => rejects.push(Buffer.from(raw).toString('latin1')) : undefined;
  const options = { ...given, chunking: split };
  const events = new Events({ reject, notice: (notice) => notices.push(notice) });
  const table = await openTable([{ path }], options, events);
  const error = await writeTable(table, sink, options, events).catch((thrown) => ({
    ...thrown,
    message: thrown.message,
  }));
  await table.close();
  events.flush();
  return { out: sink.bytes.toString(), notices, rejects, error };
}

const REGULAR = [
  '1,a,2\n',
  '30,bb,4.5\r\n',
  '5,"x,y",6\n',
  '7,"p\n8,q,9\n1,r",2\n',
  '3,"""\n4,""",5\n',
  '6,"\n\n",7\n',
];
const ODD = ['1,short\n', '\n', '1,2,3,\n', '1,3" pipe,2\n', 'n/a,é,007\n', '1,=2,3\n', '1,2,3,4\n', '1,"open,2\n'];
const line = fc.oneof(
  { weight: 60, arbitrary: fc.constantFrom(...REGULAR).map((text) => Buffer.from(text)) },
  { weight: 10, arbitrary: fc.constantFrom(...ODD).map((text) => Buffer.from(text)) },
  { weight: 1, arbitrary: fc.constant(Buffer.from('1,caf\xe9,2\n', 'latin1')) },
);
const options = fc.record({
  to: fc.constantFrom('csv', 'jsonl', 'json'),
  onError: fc.constantFrom('skip', 'skip', 'fail'),
  columns: fc.constantFrom(undefined, 'c,b'),
  escapeFormulas: fc.boolean(),
});

test('tiny shares give the output, notices, rejects and errors of one thread', () => {
  const path = join(folder(), 'data.csv');
  const lines = fc.array(line, { minLength: 20, maxLength: 300, size: 'max' });
  const sharing = fc.record({ chunkSize: fc.integer({ min: 1, max: 200 }), mainRests: fc.boolean() });
  return check(
    fc.asyncProperty(lines, options, sharing, fc.integer({ min: 2, max: 3 }), async (rows, given, split, threads) => {
      writeFileSync(path, Buffer.concat([Buffer.from(`a,b,c\n${'1,a,2\n'.repeat(20)}`), ...rows]));
      const all = { ...given, sample: 64 };
      const alone = await run(path, { ...all, threads: 1 });
      expect(await run(path, { ...all, threads }, { ...split, workerFile })).toEqual(alone);
    }),
    60,
  );
});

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
