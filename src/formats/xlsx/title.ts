import { rowWidth, type StoredCell, type StoredRow } from './stored.js';

/** The most rows with content that may stand above a header. */
const MOST_TITLE_ROWS = 20;
/** The rows that `countTitleRows` wants to see. */
export const TOP_ROWS = 3 * MOST_TITLE_ROWS;

const isText = ({ type }: StoredCell): boolean => type === 's' || type === 'inlineStr' || type === 'str';

/** Whether a row could name columns. */
export function isAllText({ cells }: StoredRow): boolean {
  return cells.every(isText);
}

/** A title, or a label with its value beside it. Labels that are spread out are the upper row of a header. */
function isCaption(row: StoredRow): boolean {
  return row.cells.length <= 2 && rowWidth(row) - row.cells[0].column === row.cells.length;
}

/** Whether the row at `index` is a header, and all above it too sparse to belong to its table. */
function startsTable(top: readonly StoredRow[], index: number): boolean {
  const [above, header, body] = [top.slice(0, index), top[index], top.slice(index + 1)];
  const names = header.cells.length;
  const fullestAbove = Math.max(...above.map((row) => row.cells.length));
  if (names < 2 || fullestAbove > Math.ceil(names / 2)) return false;
  if (body.filter((row) => row.cells.length > names + 1).length > body.length / 2) return false;
  // A first row that spans the table is its header, however many names it lacks.
  const first = above[0];
  if (first.cells[0].column <= header.cells[0].column && rowWidth(first) >= rowWidth(header)) return false;

  const isSetOff = top.slice(1, index + 1).some((row, before) => row.number > top[before].number + 1);
  if (isSetOff && header.number > top[index - 1].number + 1) {
    // Years and dates may name columns too, but then the row has more names than a first row of data would.
    return isAllText(header) || (isText(header.cells[0]) && fullestAbove <= names / 3 && body.length > 0);
  }
  // With no blank row between them, a title must not be mistaken for a header that has too few names.
  if (!above.every(isCaption) || !isAllText(header) || body.length === 0) return false;
  return isSetOff || !body.every(isAllText) || (fullestAbove === 1 && names >= 4);
}

/** How many of a sheet's first rows with content are a title or export details above the table. */
export function countTitleRows(top: readonly StoredRow[]): number {
  for (let index = 1; index < Math.min(top.length, MOST_TITLE_ROWS + 1); index++) {
    if (startsTable(top, index)) return index;
  }
  return 0;
}
