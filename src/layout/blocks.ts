// Tells tables from the titles and settings that stand between them in an export.
import { CellKind, countFilled, countWords, extentOf, isFilled, isTyped, kindOf, TYPED } from './cells.js';
import { contrastOf } from './header.js';
import { isEmpty, type Row } from './row.js';

const BLOCK_ROWS = 20;

/** Whether a row starts like a setting: `Operator:` or `Gain = 35`. */
export const hasKey = ({ cells }: Row): boolean => /:(?:\s|$)|\s=(?:\s|$)/.test(cells[0]);

/**
 * The first rows from `index` on, up to a blank line, a title or a wider row. Blank lines do not count
 * if one follows every row.
 */
export function blockAt(rows: readonly Row[], index: number): Row[] {
  const block = rows.slice(index, index + 1 + BLOCK_ROWS);
  const isCut = (row: Row, at: number): boolean =>
    row.cells.length === 1 ||
    isEmpty(row) ||
    extentOf(row.cells) > Math.max(block[0].cells.length, block[1].cells.length) ||
    (row.followsGap === true && (at > 1 ? !block[at - 1].followsGap : row.cells.length !== block[0].cells.length));
  const end = block.findIndex((row, at) => at > 0 && isCut(row, at));
  return end < 0 ? block : block.slice(0, end);
}

/** Whether a block's first row names columns of numbers, dates or the like. It may lack one name. */
export function isNamedTable(block: readonly Row[]): boolean {
  const [head, ...body] = block;
  const { cells } = head;
  const filled = countFilled(cells);
  if (body.length === 0 || filled < 2 || head.isFaulty || (filled === 2 && hasKey(head))) return false;
  if (extentOf(body[0].cells) > cells.length + 1 || 2 * body[0].cells.length < extentOf(cells)) return false;
  const { named, alike, recurring } = contrastOf(block, 0);
  if (named <= 2 * alike + recurring / 2) return false;
  if (filled > 2) return true;
  // Two columns could also be a list of settings. In a table, though, the values of a column are of one kind.
  return cells.some((cell, column) => {
    const kinds = new Set(body.map((row) => kindOf(row.cells[column] ?? '')));
    kinds.delete(CellKind.Empty);
    return (
      isFilled(cell) &&
      kinds.size === 1 &&
      [...kinds][0] & TYPED &&
      (column === 0 || body.length > 1 || countWords(cells[0]) === 1)
    );
  });
}

/** Whether a block has the look of a table of text, or of one without a header. */
function isEvenTable(block: readonly Row[]): boolean {
  const [{ cells }, ...body] = block;
  const even = body.filter((row) => row.cells.length === cells.length && countFilled(row.cells) > 1);
  if (even.length < Math.max(1, 0.8 * body.length) || countFilled(cells) < 2 || hasKey(block[0])) return false;
  if (countFilled(cells) > 2 || isTyped(cells[0])) return true;
  const column = extentOf(cells) - 1;
  const typed = block.filter((row) => isTyped(row.cells[column] ?? '')).length;
  return !block.some(hasKey) && (typed === 0 ? countWords(cells[0]) === 1 : typed === block.length && typed > 3);
}

/** The index of the first row, from `from` on, that starts a table; -1 if none does. */
export function findTable(rows: readonly Row[], from = 0): number {
  for (let index = from; index < rows.length; index++) {
    const { cells, followsGap } = rows[index];
    if (cells.length < 2) continue;
    const before = rows[index - 1];
    const opensBlock =
      index === from || followsGap || countFilled(before.cells) < 2 || (hasKey(before) && countFilled(cells) > 2);
    const block = blockAt(rows, index);
    if (isNamedTable(block) || (opensBlock && isEvenTable(block))) return index;
  }
  return -1;
}
