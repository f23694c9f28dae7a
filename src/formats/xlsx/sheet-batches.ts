import { CsvjetError } from '../../base/errors.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { type Batch, numberedOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import type { Archive } from './archive.js';
import type { CellReader } from './cell-reader.js';
import { MAX_GAP_CELLS } from './limits.js';
import type { StoredCell } from './stored.js';
import type { Extent } from './survey.js';
import { Worksheet } from './worksheet.js';
import { tooLarge } from './xml.js';

/** Empty rows have no cells to fill a batch with. */
const MOST_BATCH_ROWS = 16_384;

function tooSparse(file: string, line: number): CsvjetError {
  const message = `the empty rows above row ${line} come to more than 100 million cells, which is the limit`;
  return new CsvjetError('limit-exceeded', message, { file, line, hint: '--skip-empty-rows leaves them out' });
}

/**
 * A sheet's rows from the first of its table to the last with content, each as wide as its last stored cell. Their
 * lines are the worksheet's row numbers.
 */
export async function* sheetBatches(
  archive: Archive,
  reader: CellReader,
  part: string,
  extent: Extent,
  options: Options,
): AsyncGenerator<Batch> {
  const { file } = archive;
  const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  const builder = new BatchBuilder({ typed: true });
  let lines: number[] = [];
  let [nextLine, nextNumber, gapCells] = [extent.firstRow, 1, 0];

  /** Returns whether the batch is full. */
  function addRow(line: number, cells: readonly StoredCell[]): boolean {
    const { cellCount: firstCell, size: start } = builder;
    for (const cell of cells) {
      while (builder.cellCount < firstCell + cell.column) builder.addNull();
      reader.addTo(builder, cell, line);
      if (builder.size - start > maxRecordSize) throw tooLarge(file, maxRecordSize, line);
    }
    builder.endRow();
    lines.push(line);
    return builder.isFull || lines.length >= MOST_BATCH_ROWS;
  }

  function finish(): Batch {
    const batch = builder.finish(numberedOrigins(file, nextNumber, lines));
    nextNumber += lines.length;
    lines = [];
    return batch;
  }

  try {
    for await (const rows of new Worksheet(archive, part).rows()) {
      await reader.strings.loadFor(rows);
      for (const { number, cells } of rows) {
        if (number < extent.firstRow) continue;
        if (options.skipEmptyRows) nextLine = number;
        gapCells += (number - nextLine) * extent.width;
        if (gapCells > MAX_GAP_CELLS) throw tooSparse(file, number);
        for (; nextLine <= number; nextLine++) if (addRow(nextLine, nextLine === number ? cells : [])) yield finish();
      }
      if (lines.length > 0) yield finish();
    }
    await reader.strings.verify();
  } catch (error) {
    if (lines.length > 0) yield finish();
    throw error;
  }
}
