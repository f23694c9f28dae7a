// All the work on a file happens here, so that the page stays responsive. A worker does one job.
import { convert, openReader, sniff } from 'csvjet';

const FIRST_ROWS = 20;
const LISTED_BAD_ROWS = 100;

let toldAt = 0;
function onProgress(progress) {
  if (performance.now() - toldAt < 100) return;
  toldAt = performance.now();
  postMessage({ progress });
}

/** Reads the whole file, and keeps only its first rows and its first bad ones. */
async function inspect(file, options) {
  const badRows = [];
  const counts = { rows: 0, skipped: 0, mended: 0, kept: 0 };
  function onBadRow(row) {
    counts[row.action]++;
    if (badRows.length < LISTED_BAD_ROWS) badRows.push({ ...row, text: row.text.slice(0, 1000) });
  }
  const reader = await openReader(file, { ...options, onBadRow, onProgress });
  const rows = [];
  const entries = reader.entries();
  while (rows.length < FIRST_ROWS) {
    const { done, value } = await entries.next();
    if (done) break;
    rows.push(value);
  }
  counts.rows = rows.length;
  for await (const batch of reader.batches()) counts.rows += batch.length;
  const { format, encoding, dialect, header, headerLine, notices } = reader;
  return { format, encoding, dialect, header, headerLine, notices, rows, badRows, counts };
}

/** The file's sheets or tables, and the option that picks one. */
async function listTables(file) {
  const { format, tables = [] } = await sniff(file);
  return { key: ['xlsx', 'xls', 'xlsb', 'ods'].includes(format) ? 'sheet' : 'table', tables };
}

async function save(file, options) {
  const { readable, writable } = new TransformStream();
  const notices = [];
  let skipped = 0;
  const listeners = {
    onProgress,
    onNotice: (notice) => notices.push(notice),
    onBadRow({ action }) {
      if (action === 'skipped') skipped++;
    },
  };
  const converting = convert(file, writable, { ...options, ...listeners, to: 'csv' });
  // If the conversion fails, its error says why; that of the stream only says that it broke off.
  const collecting = new Response(readable).blob().catch(() => {});
  await converting;
  return { blob: await collecting, notices, skipped };
}

addEventListener('message', async ({ data: { job, file, options } }) => {
  try {
    if (job === 'inspect') postMessage({ choices: await listTables(file).catch(() => undefined) });
    postMessage({ result: await { inspect, save }[job](file, options) });
  } catch (error) {
    // A browser refuses to read a file that has changed since it was chosen. Only csvjet's errors have a code in words.
    const isOurs = typeof error.code === 'string' && error.code !== 'io-error';
    postMessage({ failure: isOurs ? error.message : `${error.message} If the file has changed, choose it again.` });
  }
});
