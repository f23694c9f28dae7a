// Decides whether a table ends at a row because another one starts there.
import { blockAt, findTable, hasKey, isNamedTable } from './blocks.js';
import { CellKind, countFilled, extentOf, hasTyped, isTyped, kindOf, TEXT } from './cells.js';
import { contrastOf, headerKey } from './header.js';
import { holdsTypedValues, misfit, type Profile } from './profile.js';
import { isEmpty, type Row } from './row.js';

/** A boundary is judged on this many rows: enough for some titles and settings, a header and the rows under it. */
export const ROWS_TO_JUDGE = 24;
const NEAR_ROWS = 10;
/** This many `key,value` rows below a table count as a table of their own. Fewer are its footer. */
const FEWEST_SETTINGS = 4;

/** What the rows of the table that is being read are like. */
export interface TableShape {
  width: number;
  profile: Profile;
  /** The `headerKey` of each header row, if they could not be mistaken for data. */
  headerKeys: readonly string[];
  /** Whether its names are in lower case, and none of its first rows is. */
  hasLowerCaseNames?: boolean;
}

/**
 * - `sure`: two signs agree that other columns follow. Repair stops there unasked, which would lose rows if it erred.
 * - `likely`: a block that is set apart. It is listed, and `--table` counts it.
 * - `repeat`: such a block under the same header.
 */
export type Boundary = 'sure' | 'likely' | 'repeat';

export const isLowerCase = ({ cells }: Row): boolean => cells.every((cell) => /^\s*\p{Ll}/u.test(cell));

/** How surely `rows`, which start with a possible header, are another table than the one of `shape`. Undefined if not. */
function judgeBlock(rows: readonly Row[], hasGap: boolean, hasTitle: boolean, shape: TableShape): Boundary | undefined {
  const { width, profile, headerKeys } = shape;
  const block = blockAt(rows, 0);
  if (block.length < 2) return undefined;
  const [{ cells }, { cells: next }] = block;
  if (headerKeys.includes(headerKey(cells))) return hasGap || hasTitle ? 'repeat' : undefined;
  const labels = cells.filter((cell) => kindOf(cell) !== CellKind.Empty);
  const { named, alike, recurring } = contrastOf(block, 0);
  const isNames = alike + recurring === 0 && new Set(labels).size > Math.max(1, extentOf(cells) / 2);
  const typed = profile.flatMap((mask, column) => (holdsTypedValues(mask) && column < cells.length ? [column] : []));
  const renamed = typed.filter((column) => kindOf(cells[column]) & TEXT).length;
  const isRenamed = renamed > 0 && 2 * renamed >= typed.length;
  const isUnlike = misfit(next, profile) >= 1;
  const isResized = cells.length !== width && next.length !== width;

  const isOther = isResized
    ? hasGap || (named > 0 && (isRenamed || typed.length === 0))
    : named > 0 && (hasGap ? isRenamed || isUnlike : isRenamed && isUnlike && renamed > 1);
  // Labels that soon come again may head the sections of one report.
  if (isNames && isOther) return contrastOf(rows.slice(0, NEAR_ROWS), 0).recurring > 0 ? 'likely' : 'sure';
  if ((hasGap || hasTitle) && isNamedTable(block)) return 'likely';
  if (!hasGap) return undefined;
  // In columns of text a header looks like any row. It shows only by a title above it, by sharing a name with the
  // first header, or by its letter case.
  const isSetOff =
    hasTitle ||
    isRenamed ||
    labels.some((label) => headerKeys[0]?.split('\0').includes(label.trim().toLowerCase())) ||
    (isLowerCase(block[0]) && (shape.hasLowerCaseNames || !block.slice(1).some(isLowerCase)));
  return (isNames && isSetOff) || (isResized && (cells.length > width || isUnlike)) ? 'likely' : undefined;
}

/** Whether a table of that `shape` ends before `rows`. `isApart` says whether a blank line comes before them. */
export function judgeBoundary(rows: readonly Row[], isApart: boolean, shape: TableShape): Boundary | undefined {
  const first = rows.findIndex((row) => countFilled(row.cells) > 1);
  if (first < 0 || first + 1 >= rows.length || rows.slice(0, first).some((row) => hasTyped(row.cells)))
    return undefined;
  const hasGap = isApart || isEmpty(rows[0]);
  if (!hasGap) {
    // A row with one value is this table's last if a blank line follows it.
    const isLastRow =
      first > 0 && (shape.width === 1 || (rows[1].followsGap && !rows[0].followsGap) || isEmpty(rows[1]));
    if (isLastRow || (first === 0 && hasTyped(rows[0].cells)) || !hasTyped(rows[first + 1].cells)) return undefined;
    return judgeBlock(rows.slice(first), false, first > 0, shape);
  }

  const mayBeOwn = (row: Row): boolean =>
    isTyped(row.cells[0]) ||
    (row.cells.length === shape.width &&
      countFilled(row.cells) > 1 &&
      !hasKey(row) &&
      misfit(row.cells, shape.profile) < 1);
  const own = rows.findIndex(mayBeOwn);
  const start = findTable(own === first ? rows.slice(0, first + blockAt(rows, first).length) : rows);
  if (start >= 0 && (own < 0 || own >= start)) {
    const hasTitle = rows.slice(0, start).some((row) => !isEmpty(row));
    return judgeBlock(rows.slice(start), true, hasTitle, shape);
  }
  const settings = rows.filter((row) => countFilled(row.cells) > 1);
  return own < 0 &&
    settings.length >= FEWEST_SETTINGS &&
    settings.every((row) => row.cells.length !== shape.width || hasKey(row))
    ? 'likely'
    : undefined;
}
