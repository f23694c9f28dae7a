import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { plural } from '../../base/text.js';
import { isFilled } from '../../layout/cells.js';
import { isHeader } from '../../layout/header.js';
import { skippedNotice } from '../../layout/notices.js';
import { countRowsAbove, looksAbove } from '../../layout/preamble.js';
import { type Row, withoutMargin } from '../../layout/row.js';
import { tablesIn } from '../../layout/tables.js';
import type { CellReader } from './cell-reader.js';
import { MAX_SHEET_COLUMNS } from './limits.js';
import type { Area } from './references.js';
import { looksLikePlaceholder, type StoredCell, type StoredRows } from './stored.js';
import { SheetView } from './view.js';
import type { SheetScan } from './workbook.js';

/** Where the table is on its sheet. */
export interface Extent {
  /** The worksheet row of the header, or of the first data if there is no header. */
  firstRow: number;
  /** The worksheet row on which the header ends; above `firstRow` if there is no header. */
  headerEnd: number;
  headerRows: number;
  width: number;
  /** The merged areas whose values are to be repeated. */
  fills: readonly Area[];
  /** Whether a title was skipped, and how many tables stand in it. */
  isTitled?: boolean;
  tablesAbove?: number;
}

/** One of the first rows. Each cell's `column` is its position in the table. */
interface TopRow {
  number: number;
  width: number;
  cells: StoredCell[];
}

interface Sample {
  view?: SheetView;
  top: TopRow[];
  /** The width of the sampled rows below `top`. */
  widthBelow: number;
}

/** The rows in which a title and the header are looked for, unless their text is longer than the sample. */
export const TOP_ROWS = 256;
/** What a cell counts for against `--sample`. */
const BYTES_PER_CELL = 8;

/** A fault ends the rows, and is left for the pass that reads the values. */
export async function* rowsBeforeFault(scan: SheetScan): AsyncGenerator<StoredRows> {
  try {
    yield* scan.rows();
  } catch (error) {
    if (!(error instanceof CsvjetError)) throw error;
  }
}

/**
 * The first rows, and the width of those below them in the sample. A sheet may claim more columns than the sample
 * fills, for styled empty cells or for a value far down. Only then does this go on, as far as will be read, to tell which.
 */
async function sampleSheet(scan: SheetScan, area: Area, reader: CellReader, options: Options): Promise<Sample> {
  const { skipLines = 0, skip = 0, limit = Infinity, sample: sampleSize = DEFAULT_SAMPLE_SIZE } = options;
  const sample: Sample = { top: [], widthBelow: 0 };
  const { top } = sample;
  let [width, claimedWidth, rowsBelow, size, topLength] = [0, 0, 0, 0, 0];
  for await (const rows of rowsBeforeFault(scan)) {
    if (!sample.view) {
      sample.view = new SheetView(area, scan.facts, options);
      const claimed = area.right < MAX_SHEET_COLUMNS - 1 ? area.right + 1 : scan.facts.claimedWidth;
      claimedWidth = sample.view.columns.filter((column) => column < claimed).length;
    }
    const { view } = sample;
    const topCount = top.length;
    let isEnough = false;
    for (let row = 0; row < rows.rowCount && !isEnough; row++) {
      const number = rows.numbers[row];
      const [first, end] = [rows.rowStarts[row], rows.rowStarts[row + 1]];
      for (let cell = first; cell < end && !reader.hasSomeResult; cell++) {
        reader.hasSomeResult = rows.formulas[cell] === 1 && !looksLikePlaceholder(rows.cell(cell));
      }
      isEnough = number > area.bottom;
      const rowWidth = number < area.top + skipLines ? 0 : view.rowWidth(rows, row);
      if (rowWidth === 0) continue;
      width = Math.max(width, rowWidth);
      size += (end - first) * BYTES_PER_CELL;
      if (top.length < TOP_ROWS && topLength < DEFAULT_SAMPLE_SIZE) {
        const cells = rows.cells(row).map((cell) => ({ ...cell, column: view.positions[cell.column] }));
        top.push({ number, width: rowWidth, cells: cells.filter(({ column }) => column >= 0) });
        topLength += rows.offsets[end] - rows.offsets[first];
        continue;
      }
      sample.widthBelow = Math.max(sample.widthBelow, rowWidth);
      isEnough = size >= sampleSize && (width >= claimedWidth || rowsBelow + 1 >= skip + limit);
      rowsBelow++;
    }
    if (top.length > topCount) await reader.strings.loadFor(rows);
    if (isEnough) break;
  }
  return sample;
}

/** The rows that show something, as layout is judged on them. Their `line` is their number on the sheet. */
function shownRows(top: readonly TopRow[], view: SheetView, reader: CellReader): Row[] {
  const width = Math.max(...top.map((row) => row.width));
  const rows: Row[] = [];
  for (const { number: line, cells: stored } of top) {
    const cells = new Array<string>(width).fill('');
    for (const cell of stored) cells[cell.column] = reader.preview(cell);
    const followsGap = line > view.rowBelow(rows.at(-1)?.line ?? line, 1);
    if (cells.some(isFilled)) rows.push({ cells, line, followsGap });
  }
  return rows;
}

/** The rows above the header. A first header row of merged groups has few labels, and so looks like a title. */
function countTitleRows(shown: readonly Row[], merges: readonly Area[], { headerRows = 1 }: Options): number {
  const found = countRowsAbove(shown, { headerRows });
  let count = found;
  for (; count > 0 && count > found - headerRows + 1 && !shown[count].followsGap; count--) {
    const { line, cells } = shown[count - 1];
    const hasGroups = cells.filter(isFilled).length > 1 && merges.some(({ top }) => top === line);
    if (!hasGroups && isHeader(shown, count + headerRows - 1)) break;
  }
  return count;
}

/** Most formats list the merged areas after the cells, so they cost a pass of their own. */
async function readMerges(scan: SheetScan): Promise<readonly Area[]> {
  for await (const _ of rowsBeforeFault(scan));
  return scan.facts.merges;
}

/** Finds the table on a sheet, and tells of a title that it skips. Undefined if no cell is in view. */
export async function surveySheet(
  file: string,
  startScan: () => SheetScan,
  area: Area,
  reader: CellReader,
  options: Options,
  events: Events,
): Promise<Extent | undefined> {
  const scan = startScan();
  const { view, top, widthBelow } = await sampleSheet(scan, area, reader, options);
  reader.results = scan.facts.results;
  if (!view || top.length === 0) return undefined;
  const widthFrom = (line: number): number =>
    Math.max(widthBelow, ...top.filter(({ number }) => number >= line).map(({ width }) => width));
  const { header, strict, fillMerged, range = '' } = options;
  const merges = fillMerged || (options.headerRows ?? 1) > 1 ? await readMerges(startScan()) : [];

  const shown = shownRows(top, view, reader);
  const hasFrozenHeader = scan.facts.frozenRows === 1 && top[0].number === 1 && top[0].cells.length === widthFrom(1);
  const isPinned = strict || !looksAbove({ ...options, declared: undefined }) || /^[^:]*\d/.test(range);
  const seeksHeader = !isPinned && !hasFrozenHeader && shown.length > 0;
  const titleRows = seeksHeader ? countTitleRows(shown, merges, options) : 0;
  const firstRow = seeksHeader ? shown[titleRows].line : top[0].number;
  const tables = titleRows > 1 ? tablesIn(withoutMargin(shown), titleRows, true) : [];
  const tablesAbove = tables.filter(({ rows }) => rows[0].line < firstRow).length;
  if (titleRows > 0) {
    const [{ line, cells }] = shown;
    const count = firstRow - area.top;
    events.tell({ ...skippedNotice(plural(count, 'row'), cells.find(isFilled) ?? '', count, tablesAbove), file, line });
  }
  const headerRows =
    header === false ? 0 : (options.headerRows ?? Number(header !== 'infer' || isHeader(shown, titleRows)));
  const headerEnd = headerRows === 0 ? firstRow - 1 : view.rowBelow(firstRow, headerRows - 1);
  const fills = fillMerged
    ? merges
    : merges
        .filter(({ top }) => top <= headerEnd)
        .map((merge) => ({ ...merge, bottom: Math.min(merge.bottom, headerEnd) }));
  return {
    firstRow,
    headerEnd,
    headerRows,
    width: widthFrom(firstRow),
    isTitled: titleRows > 0,
    tablesAbove,
    fills: fills.filter(({ bottom }) => bottom >= firstRow),
  };
}
