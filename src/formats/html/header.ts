import type { Events } from '../../base/events.js';
import { MAX_COLUMNS, tooManyColumns } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { plural } from '../../base/text.js';
import { isFilled } from '../../layout/cells.js';
import { skippedNotice } from '../../layout/notices.js';
import { countRowsAbove } from '../../layout/preamble.js';
import type { GridLayout } from '../common/grid-layout.js';
import { LONGEST_HEADER, type PageTable } from './page-table.js';
import { measureWidth, type PlacedRow, placeRows } from './spans.js';

export interface TableShape {
  width: number;
  skipRows: number;
  headerRows: number;
  layout: GridLayout;
}

/** The rows in which a title is looked for. */
const TOP_ROWS = 64;

/** Up to `count` rows from `skipRows` on. */
function topRows(table: PageTable, skipRows: number, count: number): PlacedRow[] {
  const rows: PlacedRow[] = [];
  let row = 0;
  for (const placed of placeRows(table)) {
    if (row++ >= skipRows && rows.push(placed) >= count) break;
  }
  return rows;
}

const isHeadings = (row: PlacedRow | undefined): boolean => !!row?.cells.every(({ cell }) => cell.isHeading);

const isMarked = (row: PlacedRow): boolean =>
  row.section === 'thead' || (row.cells.length > 1 && row.cells.slice(1).every(({ cell }) => cell.isHeading));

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

/** The rows above the header. Markup settles that if it has headings near the top, and the cells do otherwise. */
function countTitles(table: PageTable, width: number, options: Options): number {
  const top = topRows(table, 0, TOP_ROWS);
  const [first, second] = top;
  if (first?.cells.length === 1 && isHeadings(second) && second.cells.length > 1) {
    const { columnSpan, rowSpan } = first.cells[0].cell;
    return Number(columnSpan >= width && rowSpan === 1);
  }
  if (!first || isMarked(first) || first.cells.some(({ cell }) => cell.rowSpan > 1)) return 0;
  const rows = top.map(({ cells: placed }, line) => {
    const cells = new Array<string>(width).fill('');
    for (const { cell, column } of placed) cells[column] = table.text.label(cell.start, cell.end);
    return { cells, line };
  });
  return countRowsAbove(rows, options);
}

/** Finds a table's width and header, where the options leave them open. */
export function findShape(table: PageTable, file: string, options: Options, events: Events): TableShape {
  const width = measureWidth(table, file);
  if (width > MAX_COLUMNS) throw tooManyColumns({ file, line: table.line });
  const headerRows = options.header === false ? 0 : options.headerRows;
  const seeksTitle = !options.strict && headerRows === undefined && options.skipLines === undefined;
  const titles = seeksTitle ? countTitles(table, width, options) : 0;
  if (titles > 0) {
    const texts = topRows(table, 0, titles).flatMap(({ cells }) =>
      cells.map(({ cell }) => table.text.label(cell.start, cell.end)),
    );
    events.tell({
      ...skippedNotice(plural(titles, 'row'), texts.find(isFilled) ?? '', titles),
      file,
      line: table.line,
    });
  }
  const skipRows = options.skipLines ?? titles;
  const top = topRows(table, skipRows, LONGEST_HEADER + 1);
  const isHeaderMarked = top.length > 0 && (isMarked(top[0]) || isHeadings(top[0]));
  const layout = { skipLinesFor: (index: number) => index, isTitled: titles > 0, isHeaderMarked };
  return { width, skipRows, headerRows: headerRows ?? countHeaderRows(top), layout };
}
