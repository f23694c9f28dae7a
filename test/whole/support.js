// Random tables, and a way to run a plan on them in memory, with spilling, and on threads.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Events } from '../../src/base/events.js';
import { openTable } from '../../src/engine/open.js';
import { writeTable } from '../../src/engine/output/write.js';
import { ROOT } from '../support/cli.js';
import { MemorySink } from '../support/sink.js';

const field = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
export const toCsv = (rows) => rows.map((row) => `${row.map(field).join()}\n`).join('');

export const WORDS = ['', '', 'a', 'b', 'B', 'ab', 'é', '007', '7', 'x,y', 'two\nlines', 'w'.repeat(300)];
export const word = fc.constantFrom(...WORDS);
export const number = fc.oneof(
  { weight: 8, arbitrary: fc.integer({ min: -30, max: 30 }).map(String) },
  { weight: 4, arbitrary: fc.integer({ min: -99_999, max: 99_999 }).map((cents) => (cents / 100).toFixed(2)) },
  fc.constantFrom('', '', '0.1', '2.50', '9007199254740991', '9007199254740993', '-123456789012345678901.123456789'),
);
export const rowsOf = (...cells) => fc.array(fc.tuple(...cells), { minLength: 3, maxLength: 250, size: 'max' });

/** A number's exact value, in units of 10^-9. */
export function exact(text) {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(9, '0'));
}
export const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

const workerFile = join(ROOT, 'dist/cli/csvjet-worker.cjs');

/** The ways in which a run may be carried out. Threads are slow to start, and so are drawn seldom. */
export const manner = fc.record({
  memory: fc.constantFrom(undefined, 1, 3000, 40_000),
  chunking: fc.oneof(
    { weight: 5, arbitrary: fc.constant(undefined) },
    fc.record({
      chunkSize: fc.integer({ min: 50, max: 900 }),
      workersOnly: fc.boolean(),
      workerFile: fc.constant(workerFile),
    }),
  ),
  engine: fc.constantFrom('fast', 'plain'),
});

/** Writes tables to files of these names, and gives their input specs. */
export function saved(base, tables) {
  return Object.entries(tables).map(([name, content]) => {
    writeFileSync(join(base, name), typeof content === 'string' ? content : toCsv(content));
    return { path: join(base, name) };
  });
}

/** Runs a plan to `{ out, notices, error }`. A small sample leaves most rows to the threads. */
export async function run(specs, given) {
  const options = { delimiter: ',', skipLines: 0, threads: given.chunking ? 2 : 1, ...given };
  const [notices, sink] = [[], new MemorySink()];
  const events = new Events({ notice: (notice) => notices.push(notice) });
  let [table, error] = [];
  try {
    table = await openTable(specs, options, events);
    await writeTable(table, sink, options, events);
  } catch (thrown) {
    if (thrown.name !== 'CsvjetError') throw thrown;
    error = thrown;
  }
  await table?.close();
  events.flush();
  return { out: sink.bytes.toString(), notices, error };
}
