import { CellKind, countFilled, extentOf, isFilled, isTyped, kindOf, TEXT } from '../detect/cells.js';
import { contrastOf, headerKey } from '../detect/header.js';
import type { Row } from '../detect/split.js';
import type { Model } from './mend.js';
import { holdsTypedValues, misfit } from './profile.js';

/** Enough for some titles, a header and some rows. */
export const LINES_TO_JUDGE = 10;

/**
 * Whether `rows` start another table: any titles, a row of new names, and rows that suit those. `isApart` says
 * whether a blank line comes before them. Ending a table by mistake loses rows, so two signs must agree.
 */
export function startsNextTable(
  rows: readonly Row[],
  isApart: boolean,
  model: Model,
  headerKeys: readonly string[],
): boolean {
  const index = rows.findIndex((row) => countFilled(row.cells) > 1);
  if (index < 0 || index + 1 >= rows.length) return false;
  const { cells, isFaulty } = rows[index];
  const labels = cells.filter((cell) => kindOf(cell) !== CellKind.Empty);
  const { named, alike, recurring } = contrastOf(rows, index);
  const isNames = alike + recurring === 0 && new Set(labels).size > Math.max(1, extentOf(cells) / 2);
  if (isFaulty || !isNames || headerKeys.includes(headerKey(cells))) return false;
  // What stands above must be titles, and not the last rows of this table.
  const above = rows.slice(0, index);
  const next = rows[index + 1].cells;
  const hasGap = isApart || (index > 0 && !above[0].cells.some(isFilled));
  if (above.some((row) => row.cells.some(isTyped)) || (index > 0 && !hasGap && model.width === 1)) return false;

  const { width, profile } = model;
  const typed = profile.flatMap((mask, column) => (holdsTypedValues(mask) && column < cells.length ? [column] : []));
  const renamed = typed.filter((column) => kindOf(cells[column]) & TEXT).length;
  const isRenamed =
    renamed > 0 && typed.every((column) => !isTyped(cells[column]) || named > 0) && 2 * renamed >= typed.length;
  if (cells.length !== width && next.length === cells.length)
    return hasGap || (named > 0 && (isRenamed || typed.length === 0));
  if (next.length > cells.length || named === 0) return false;
  const isUnlike = misfit(next, profile) >= 1;
  return hasGap ? isRenamed || isUnlike : isRenamed && isUnlike && renamed > 1;
}
