import type { Context } from '../../context.js';
import { CsvjetError } from '../../errors.js';
import { DEFAULT_SAMPLE_SIZE } from '../../limits.js';
import { plural } from '../../text.js';
import type { Archive } from './archive.js';
import type { SharedStrings } from './shared-strings.js';
import { isShared, rowWidth, type StoredCell, type StoredRow } from './stored.js';
import { countTitleRows, isAllText, TOP_ROWS } from './title.js';
import { Worksheet } from './worksheet.js';

/** Where the table is on its sheet. */
export interface Extent {
  /** The worksheet row of the header, or of the first data if there is no header. */
  firstRow: number;
  width: number;
  /** Whether the first row could be a header. */
  looksLikeHeader: boolean;
}

/** What a cell counts for against `--sample`. */
const BYTES_PER_CELL = 8;

/** The stored rows below `--skip-lines`. A fault ends them, and is left for the pass that reads the values. */
async function* rowsBeforeFault(sheet: Worksheet, skipLines: number): AsyncGenerator<StoredRow> {
  try {
    for await (const rows of sheet.rows()) yield* rows.filter(({ number }) => number > skipLines);
  } catch (error) {
    if (!(error instanceof CsvjetError)) throw error;
  }
}

/** The rows as they look: without cells of empty text, and without rows of such cells. */
async function visibleRows(rows: readonly StoredRow[], strings: SharedStrings): Promise<StoredRow[]> {
  await strings.loadFor(rows);
  const shows = (cell: StoredCell): boolean =>
    isShared(cell) ? !strings.isEmpty(Number(cell.value)) : cell.value !== '' || cell.lacksResult;
  return rows
    .map(({ number, cells }) => ({ number, cells: cells.filter(shows) }))
    .filter(({ cells }) => cells.length > 0);
}

/**
 * Finds the table from the sheet's first rows. A sheet may claim more columns than they fill, for styled empty cells
 * or for a value far down. Only then does the survey go on, over as many rows as will be read, to tell which it is.
 */
export async function surveySheet(
  archive: Archive,
  strings: SharedStrings,
  part: string,
  { options, notices }: Context,
): Promise<Extent> {
  const { skipLines, skip = 0, limit = Infinity } = options;
  const sheet = new Worksheet(archive, part, options.maxRecordSize);
  const top: StoredRow[] = [];
  let [widthBelowTop, rowsBelowTop, width] = [0, 0, 0];
  let budget = options.sample ?? DEFAULT_SAMPLE_SIZE;
  for await (const row of rowsBeforeFault(sheet, skipLines ?? 0)) {
    width = Math.max(width, rowWidth(row));
    budget -= row.cells.length * BYTES_PER_CELL;
    if (top.length < TOP_ROWS) {
      top.push(row);
      continue;
    }
    widthBelowTop = Math.max(widthBelowTop, rowWidth(row));
    rowsBelowTop++;
    if (budget <= 0 && (width >= sheet.claimedWidth || rowsBelowTop >= skip + limit)) break;
  }

  if (top.length === 0) return { firstRow: (skipLines ?? 0) + 1, width: 0, looksLikeHeader: false };
  const visible = await visibleRows(top, strings);
  const hasFrozenHeader = sheet.frozenRows === 1 && top[0].number === 1 && top[0].cells.length === width;
  const seeksTitle = skipLines === undefined && !options.strict && options.header !== false && options.fields !== 'any';
  const headerIndex = seeksTitle && !hasFrozenHeader && visible.length > 0 ? countTitleRows(visible) : undefined;
  const firstRow = headerIndex === undefined ? top[0].number : visible[headerIndex].number;
  if (headerIndex) {
    notices.tell({
      code: 'skipped-lines',
      file: archive.file,
      line: visible[0].number,
      message: `skipped ${plural(firstRow - 1, 'row')} above the header in row ${firstRow}`,
      hint: '--skip-lines 0 keeps them, and --skip-lines N skips another number',
    });
  }
  const table = top.filter(({ number }) => number >= firstRow);
  return { firstRow, width: Math.max(widthBelowTop, ...table.map(rowWidth)), looksLikeHeader: isAllText(table[0]) };
}
