import { Events } from '../../../src/base/events.js';
import { openTable } from '../../../src/engine/open.js';

/** Rows with line breaks and rows' text in quotes, accents, blank lines, and short and empty rows among them. */
export function trickyFile({ rows = 12_000, hasBadRows = false } = {}) {
  const lines = Array.from({ length: rows }, (_, row) => {
    if (hasBadRows && row % 701 === 700) return `${row},too,many,cells`;
    if (row % 503 === 502) return `${row},short\n`;
    if (row % 97 === 96) return ',,';
    return row % 3 === 0 ? `${row},"é\n${row},not a,row\n${row},""nor"",this",x` : `${row},plain text of some length,y`;
  });
  return `id,text,mark\n${lines.join('\n')}\n`;
}

/** Reads a file. Each of `rows` is a row's number, line, offset and cells, as one string. */
export async function readFile(path, options = {}) {
  const found = { rows: [], starts: [], notices: [], rejects: '', bytesRead: 0 };
  const events = new Events({
    notice: (notice) => found.notices.push(notice),
    reject: options.onError === 'skip' ? (raw) => (found.rejects += Buffer.from(raw)) : undefined,
    progress: (bytes) => (found.bytesRead += bytes),
  });
  let table;
  try {
    table = await openTable([{ path }], options, events);
    found.header = table.header;
    for await (const batch of table.read()) {
      const { origins } = batch;
      for (let row = 0; row < batch.rowCount; row++) {
        const place = `${origins.number(row)} ${origins.line(row)} ${origins.byte(row)}`;
        found.rows.push(`${place} ${JSON.stringify(batch.row(row))}`);
        found.starts.push(origins.byte(row));
      }
    }
  } catch (error) {
    if (error.name !== 'CsvjetError') throw error;
    found.error = { ...error, message: error.message };
  }
  await table?.close();
  events.flush();
  return found;
}
