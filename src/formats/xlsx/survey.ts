import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { plural, quoted } from '../../base/text.js';
import { isFilled } from '../csv/detect/cells.js';
import { isHeader } from '../csv/detect/header.js';
import { countPreamble } from '../csv/detect/preamble.js';
import type { Row } from '../csv/detect/split.js';
import type { Archive } from './archive.js';
import type { CellReader } from './cell-reader.js';
import { rowWidth, type StoredRow } from './stored.js';
import { Worksheet } from './worksheet.js';

/** Where the table is on its sheet. */
export interface Extent {
  /** The worksheet row of the header, or of the first data if there is no header. */
  firstRow: number;
  width: number;
  /** Whether the first row looks like a header. */
  looksLikeHeader(): boolean;
}

/** The rows in which a title and the header are looked for, unless their text is longer than the sample. */
const TOP_ROWS = 60;
/** What a cell counts for against `--sample`. */
const BYTES_PER_CELL = 8;

/** The stored rows below `--skip-lines`. A fault ends them, and is left for the pass that reads the values. */
async function* rowsBeforeFault(sheet: Worksheet, skipLines: number): AsyncGenerator<StoredRow[]> {
  try {
    for await (const rows of sheet.rows()) yield rows.filter(({ number }) => number > skipLines);
  } catch (error) {
    if (!(error instanceof CsvjetError)) throw error;
  }
}

/**
 * The first rows, and the width of those below them in the sample. A sheet may claim more columns than the sample
 * fills, for styled empty cells or for a value far down. Only then does this go on, as far as will be read, to tell which.
 */
async function sampleSheet(sheet: Worksheet, options: Options): Promise<{ top: StoredRow[]; widthBelow: number }> {
  const { skipLines = 0, skip = 0, limit = Infinity, sample = DEFAULT_SAMPLE_SIZE } = options;
  const top: StoredRow[] = [];
  let [width, widthBelow, rowsBelow, size, topLength] = [0, 0, 0, 0, 0];
  for await (const rows of rowsBeforeFault(sheet, skipLines)) {
    for (const row of rows) {
      width = Math.max(width, rowWidth(row));
      size += row.cells.length * BYTES_PER_CELL;
      if (top.length < TOP_ROWS && topLength < DEFAULT_SAMPLE_SIZE) {
        top.push(row);
        for (const { value } of row.cells) topLength += value.length;
        continue;
      }
      widthBelow = Math.max(widthBelow, rowWidth(row));
      rowsBelow++;
      if (size >= sample && (width >= sheet.claimedWidth || rowsBelow >= skip + limit)) return { top, widthBelow };
    }
  }
  return { top, widthBelow };
}

/** The rows that show something, as the detection of delimited text takes them, without an empty left margin. */
async function shownRows(top: readonly StoredRow[], reader: CellReader): Promise<Row[]> {
  await reader.strings.loadFor(top);
  const margin = Math.min(...top.map(({ cells }) => cells[0].column));
  const width = Math.max(...top.map(rowWidth)) - margin;
  const rows: Row[] = [];
  for (const { number: line, cells: stored } of top) {
    const cells = new Array<string>(width).fill('');
    for (const cell of stored) cells[cell.column - margin] = reader.preview(cell);
    if (cells.some(isFilled)) rows.push({ cells, line, followsGap: line > (rows.at(-1)?.line ?? line) + 1 });
  }
  return rows;
}

/** Finds the table on a sheet, and tells of a title that it skips. */
export async function surveySheet(
  archive: Archive,
  reader: CellReader,
  part: string,
  options: Options,
  events: Events,
): Promise<Extent> {
  const sheet = new Worksheet(archive, part);
  const { top, widthBelow } = await sampleSheet(sheet, options);
  if (top.length === 0) return { firstRow: (options.skipLines ?? 0) + 1, width: 0, looksLikeHeader: () => true };
  const widthFrom = (line: number): number =>
    Math.max(widthBelow, ...top.filter(({ number }) => number >= line).map(rowWidth));

  const shown = await shownRows(top, reader);
  const hasFrozenHeader = sheet.frozenRows === 1 && top[0].number === 1 && top[0].cells.length === widthFrom(1);
  const isPinned =
    options.skipLines !== undefined || options.strict || options.header === false || options.fields === 'any';
  const seeksHeader = !isPinned && !hasFrozenHeader && shown.length > 0;
  const titleRows = seeksHeader ? countPreamble(shown) : 0;
  const firstRow = seeksHeader ? shown[titleRows].line : top[0].number;
  if (titleRows > 0) {
    const [{ line, cells }] = shown;
    events.tell({
      code: 'skipped-lines',
      file: archive.file,
      line,
      message: `skipped ${plural(firstRow - 1, 'row')} above the header, from ${quoted(cells.find(isFilled) ?? '')}`,
      hint: '--skip-lines N says how many to skip',
    });
  }
  return { firstRow, width: widthFrom(firstRow), looksLikeHeader: () => isHeader(shown, titleRows) };
}
