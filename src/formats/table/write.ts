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

const rowsOf = (batch: Batch): string[][] => Array.from({ length: batch.rowCount }, (_, row) => batch.row(row));

/** Draws a table for a terminal. It starts once it has a sample, or the input pauses. */
export async function write(table: Table, sink: Sink, options: Options): Promise<void> {
  if (table.header.length === 0) return;
  const { sample, batches } = await peek(table.read(), {
    bytes: options.sample ?? DEFAULT_SAMPLE_SIZE,
    rows: SAMPLE_ROWS,
    pace: table.pace,
  });
  const drawing = new Drawing(table.header, sample.flatMap(rowsOf), options);
  await sink.write(Buffer.from(drawing.start()));
  try {
    await writeRows(batches, sink, (cells) => drawing.row(cells));
  } finally {
    await sink.write(Buffer.from(drawing.end()));
  }
}
