import type { Context } from '../../context.js';
import { CsvjetError } from '../../errors.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../limits.js';
import { type Batch, numberedOrigins } from '../../table/batch.js';
import { BatchBuilder } from '../../table/batch-builder.js';
import { quoted } from '../../text.js';
import { type Archive, damaged } from './archive.js';
import { cellValue } from './cell-values.js';
import { MAX_GAP_CELLS } from './limits.js';
import { GENERAL, readNumberFormats } from './number-formats.js';
import { columnLetters } from './references.js';
import type { SharedStrings } from './shared-strings.js';
import { isShared, type StoredCell } from './stored.js';
import type { Extent } from './survey.js';
import type { Workbook } from './workbook.js';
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
  workbook: Workbook,
  strings: SharedStrings,
  part: string,
  extent: Extent,
  { options, notices }: Context,
): AsyncGenerator<Batch> {
  const { file } = archive;
  const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  const formats = await readNumberFormats(archive, workbook.stylesPart);
  const builder = new BatchBuilder({ typed: true });
  let lines: number[] = [];
  let [nextLine, nextNumber, gapCells] = [extent.firstRow, 1, 0];

  function addCell(cell: StoredCell, line: number): void {
    if (isShared(cell)) {
      const index = Number(cell.value);
      if (!strings.has(index)) {
        const reference = columnLetters(cell.column) + line;
        throw damaged(file, `cell ${reference} refers to shared string ${quoted(cell.value)}, which is missing`, line);
      }
      strings.addTo(builder, index);
      return;
    }
    if (cell.lacksResult) {
      notices.count('formula-without-result', file, () => ({
        line,
        message: `the formula in ${columnLetters(cell.column)}${line} was saved without its result: read as empty`,
        hint: 'open the workbook in a spreadsheet program and save it again',
      }));
    }
    const { text, kind } = cellValue(cell, formats[cell.style] ?? GENERAL, workbook.is1904);
    builder.addText(text, kind);
  }

  /** Returns whether the batch is full. */
  function addRow(line: number, cells: readonly StoredCell[]): boolean {
    const { cellCount: firstCell, size: start } = builder;
    for (const cell of cells) {
      while (builder.cellCount < firstCell + cell.column) builder.addNull();
      addCell(cell, line);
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
    for await (const rows of new Worksheet(archive, part, maxRecordSize).rows()) {
      await strings.loadFor(rows);
      for (const { number, cells } of rows) {
        if (number < extent.firstRow) continue;
        if (options.skipEmptyRows) nextLine = number;
        gapCells += (number - nextLine) * extent.width;
        if (gapCells > MAX_GAP_CELLS) throw tooSparse(file, number);
        for (; nextLine <= number; nextLine++) if (addRow(nextLine, nextLine === number ? cells : [])) yield finish();
      }
      if (lines.length > 0) yield finish();
    }
    await strings.verify();
  } catch (error) {
    if (lines.length > 0) yield finish();
    throw error;
  }
}
