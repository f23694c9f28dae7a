import { Events } from '../../src/base/events.js';
import { openTable } from '../../src/engine/open.js';
import { writeTable } from '../../src/engine/output/write.js';
import { MemorySink } from './sink.js';

/** An input that hands over `content` at most `chunkSize` bytes at a time. */
export function memoryInput(content, { chunkSize = Infinity, name = 'test' } = {}) {
  const bytes = Buffer.from(content);
  let position = 0;
  const read = (into) => {
    const count = bytes.copy(into, 0, position, Math.min(position + chunkSize, bytes.length));
    position += count;
    return count;
  };
  return { name, source: { read, close() {} } };
}

/** Runs `job` on a table in memory. Returns its result, the notices, and the error if there was one. */
async function withTable(content, given, { chunkSize, name, engine, ...listeners }, job) {
  const notices = [];
  const options = { engine, ...given };
  const events = new Events({ notice: (notice) => notices.push(notice), ...listeners });
  let table;
  let error;
  try {
    table = await openTable([memoryInput(content, { chunkSize, name })], options, events);
    await job(table, options, events);
  } catch (thrown) {
    if (thrown.name !== 'CsvjetError') throw thrown;
    error = thrown;
  }
  await table?.close();
  events.flush();
  return { notices, error };
}

/** Reads content to `{ header, rows, lines, notices, error }`. `setting`: `chunkSize`, `name`, `engine`, and listeners. */
export async function readTable(content, options = {}, setting = {}) {
  const found = { header: undefined, rows: [], lines: [] };
  const outcome = await withTable(content, options, setting, async (table) => {
    found.header = table.header;
    for await (const batch of table.read()) {
      for (let row = 0; row < batch.rowCount; row++) {
        found.rows.push(batch.row(row));
        found.lines.push(batch.origins.line(row));
      }
    }
  });
  return { ...found, ...outcome };
}

/** Runs the whole pipeline to `{ bytes, text, notices, error }`. */
export async function convertTable(content, options = {}, setting = {}) {
  const sink = new MemorySink();
  const outcome = await withTable(content, options, setting, (table, options, events) =>
    writeTable(table, sink, options, events),
  );
  return { bytes: sink.bytes, text: sink.bytes.toString(), ...outcome };
}
