import { CsvjetError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import { type Cell, MAX_CELLS, type PageTable } from './page-table.js';

/** A cell, and where it starts. */
export interface Placed {
  cell: Cell;
  column: number;
  /** Counted as the rows are shown, from 0. */
  row: number;
}

export interface PlacedRow {
  line: number;
  section: string;
  /** Its own cells and those that reach down into it, from left to right. */
  cells: Placed[];
}

/** The rows as a browser shows them. */
export function* placeRows(table: PageTable): Generator<PlacedRow> {
  let row = 0;
  for (const { name: section, from, to } of table.shownSections) {
    let above: Placed[] = [];
    for (let written = from; written < to; written++) {
      const reaching = above.filter((placed) => placed.row + placed.cell.rowSpan > row);
      const cells: Placed[] = [];
      let [column, next] = [0, 0];
      for (const cell of table.cellsOf(written)) {
        for (; next < reaching.length && reaching[next].column <= column; next++) {
          cells.push(reaching[next]);
          column = Math.max(column, reaching[next].column + reaching[next].cell.columnSpan);
        }
        cells.push({ cell, column, row });
        column += cell.columnSpan;
      }
      above = next < reaching.length ? cells.concat(reaching.slice(next)) : cells;
      if (above.length === 0) continue;
      yield { line: table.lineOf(written), section, cells: above };
      row++;
    }
  }
}

/**
 * The table's width, if it is within the limit. Pages use a large `colspan` for "the whole row", so columns at the
 * right count only if a cell starts in them or every row reaches them.
 */
export function measureWidth(table: PageTable, file: string): number {
  let [started, reached, rows] = [0, Infinity, 0];
  let isTooLarge = table.isTooLarge;
  for (const { cells } of isTooLarge ? [] : placeRows(table)) {
    const { column, cell } = cells[cells.length - 1];
    started = Math.max(started, column + 1);
    reached = Math.min(reached, column + cell.columnSpan);
    isTooLarge = started * ++rows > MAX_CELLS;
    if (isTooLarge) break;
  }
  const width = rows === 0 ? 0 : Math.max(started, reached);
  if (!isTooLarge && width * rows <= MAX_CELLS) return width;
  const message = 'this table has more than 10 million cells once its spans are filled, which is the limit';
  throw new CsvjetError('limit-exceeded', message, {
    file,
    line: table.line,
    hint: `${option('table')} picks another`,
  });
}
