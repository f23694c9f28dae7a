import type { Events } from '../../base/events.js';
import { MAX_COLUMNS, tooManyColumns } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import { LONGEST_HEADER, type PageTable } from './page-table.js';
import { measureWidth, type PlacedRow, placeRows } from './spans.js';

export interface TableShape {
  width: number;
  skipRows: number;
  headerRows: number;
}

/** The rows that a header may be in, from `skipRows` on, and one more. */
function topRows(table: PageTable, skipRows: number): PlacedRow[] {
  const rows: PlacedRow[] = [];
  let row = 0;
  for (const placed of placeRows(table)) {
    if (row++ >= skipRows && rows.push(placed) > LONGEST_HEADER) break;
  }
  return rows;
}

const isHeadings = (row: PlacedRow | undefined): boolean => !!row?.cells.every(({ cell }) => cell.isHeading);

/** The rows of the `thead`, or else the first row and the rows of headings that continue it. */
function countHeaderRows(top: readonly PlacedRow[]): number {
  // A `thead` that no body follows was left open, and holds the data too.
  const headRows = top.findIndex(({ section }) => section !== 'thead');
  if (headRows > 0 && top[headRows].section === 'tbody') return headRows;
  const reach = (top[0]?.cells ?? []).reduce((most, { cell }) => Math.max(most, cell.rowSpan), 1);
  let count = 1;
  const spansColumns = (row: PlacedRow): boolean =>
    row.cells.length > 1 && row.cells.some(({ cell }) => cell.columnSpan > 1);
  // Headings under one that spans columns name its parts.
  const namesParts = (row: number): boolean =>
    isHeadings(top[row - 1]) && spansColumns(top[row - 1]) && top[row].cells.length > top[row - 1].cells.length;
  while (isHeadings(top[count]) && (count < reach || (count + 1 < top.length && namesParts(count)))) count++;
  return count;
}

/** The text of a first row that is one cell across the table, above a row of headings. */
function findTitle(table: PageTable, width: number): string | undefined {
  const [first, second] = topRows(table, 0);
  if (first?.cells.length !== 1 || !isHeadings(second) || second.cells.length < 2) return undefined;
  const { start, end, columnSpan, rowSpan } = first.cells[0].cell;
  return columnSpan >= width && rowSpan === 1 ? table.text.label(start, end) : undefined;
}

/** Finds a table's width and header, where the options leave them open. */
export function findShape(table: PageTable, file: string, options: Options, events: Events): TableShape {
  const width = measureWidth(table, file);
  if (width > MAX_COLUMNS) throw tooManyColumns({ file, line: table.line });
  const headerRows = options.header === false ? 0 : options.headerRows;
  const seeksTitle = !options.strict && headerRows === undefined && options.skipLines === undefined;
  const title = seeksTitle ? findTitle(table, width) : undefined;
  if (title !== undefined) {
    const message = `skipped the title ${quoted(title)} above the header`;
    events.tell({ code: 'skipped-lines', file, line: table.line, message, hint: '--skip-lines 0 keeps it' });
  }
  const skipRows = options.skipLines ?? (title === undefined ? 0 : 1);
  return { width, skipRows, headerRows: headerRows ?? countHeaderRows(topRows(table, skipRows)) };
}
