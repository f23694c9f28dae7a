import type { Sink } from '../../base/io/sink.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { peek } from '../../base/table/peek.js';
import type { Table } from '../../base/table/table.js';
import { writeRows } from '../common/screen-rows.js';
import { Drawing } from './drawing.js';

/** The rows that the first widths are measured on. */
const SAMPLE_ROWS = 1000;

/** In a pager the first widths are also the last, so they are measured on more. */
const PAGED_SAMPLE = { bytes: 1024 * 1024, rows: 20_000 };

const rowsOf = (batch: Batch): string[][] => Array.from({ length: batch.rowCount }, (_, row) => batch.row(row));

/** Whether the table, as it is drawn for the screen, is so long that the pager will take it. */
function fillsScreen(header: readonly string[], rows: readonly string[][], options: Options): boolean {
  const { lines = Infinity } = options.paging ?? {};
  if (lines === Infinity || rows.length >= lines) return rows.length >= lines;
  const trial = new Drawing(header, rows, options);
  return (trial.start() + rows.map((row) => trial.row(row)).join('') + trial.end()).split('\n').length > lines;
}

/** Draws a table for a terminal. It starts once it has a sample, or the input pauses. */
export async function write(table: Table, sink: Sink, options: Options): Promise<void> {
  if (table.header.length === 0) return;
  const budget = options.paging ? PAGED_SAMPLE : { bytes: DEFAULT_SAMPLE_SIZE, rows: SAMPLE_ROWS };
  const { sample, isWhole, batches } = await peek(table.read(), {
    bytes: options.sample ?? budget.bytes,
    rows: budget.rows,
    pace: table.pace,
  });
  const rows = sample.flatMap(rowsOf);
  const isPaged = fillsScreen(table.header, rows, options);
  const drawing = new Drawing(table.header, rows, options, { isPaged, isWhole });
  await sink.write(Buffer.from(drawing.start()));
  try {
    await writeRows(batches, sink, (cells) => drawing.row(cells));
  } finally {
    await sink.write(Buffer.from(drawing.end()));
  }
}
