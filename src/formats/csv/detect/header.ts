import { CellKind, countFilled, hasTyped, isFilled, kindOf, TEXT, TYPED } from './cells.js';
import { findScale, isYear } from './scale.js';
import type { Row } from './split.js';

/** A row is compared with this many rows below it, in this many columns. */
const BODY_ROWS = 20;
const COLUMNS = 64;
const MOST_HEADER_ROWS = 4;

function valuesOf(body: readonly Row[], column: number): string[] {
  return body.map(({ cells }) => cells[column] ?? '').filter((cell) => kindOf(cell) !== CellKind.Empty);
}

function shareOf(values: readonly string[], kinds: number): number {
  return values.filter((value) => kindOf(value) & kinds).length / values.length;
}

/** How a row stands out from those below it, in numbers of columns. */
export interface Contrast {
  /** A name above numbers, dates or the like. */
  named: number;
  /** A value like those below it. */
  alike: number;
  /** Text that comes again below, or a code among codes. */
  recurring: number;
}

export function contrastOf(rows: readonly Row[], index: number): Contrast {
  const body = rows.slice(index + 1, index + 1 + BODY_ROWS);
  const contrast = { named: 0, alike: 0, recurring: 0 };
  const cells = rows[index].cells.slice(0, COLUMNS);
  const scale = findScale(cells, body);
  // A repeat of the row itself says nothing about its columns.
  const below = body.filter((row) => row.cells[0] !== cells[0] || row.cells[cells.length - 1] !== cells.at(-1));
  cells.forEach((cell, column) => {
    const kind = kindOf(cell);
    if (kind === CellKind.Empty) return;
    const values = valuesOf(kind & TYPED ? body : below, column);
    if (scale && column >= scale.from && column < scale.to) contrast.named++;
    else if (kind & TYPED) {
      // Years and dates name columns too, when they stand above other kinds of value.
      const isPeriod = isYear(cell)
        ? 2 * values.filter(isYear).length < values.length
        : kind === CellKind.Moment && shareOf(values, kind) === 0;
      if (isPeriod && column > 0 && values.length > 0) contrast.named++;
      else contrast.alike++;
    } else if (values.includes(cell)) contrast.recurring++;
    else if (shareOf(values, TYPED) > (values.length > 2 ? 0.6 : 0.9)) contrast.named++;
    else if (kind === CellKind.Code && shareOf(values, kind) > 0.9) contrast.recurring++;
  });
  return contrast;
}

/** Whether the row at `index` looks like names for the rows below. Where nothing tells, it does. */
export function isHeader(rows: readonly Row[], index: number): boolean {
  if (index >= rows.length) return true;
  const { named, alike, recurring } = contrastOf(rows, index);
  return named >= alike + recurring / 2;
}

/** Whether the first row is plainly a row like the others. `isHeader` is swayed by weaker signs too. */
export function startsWithData(rows: readonly Row[]): boolean {
  const cells = rows[0].cells.slice(0, COLUMNS);
  const body = rows
    .slice(1, 1 + BODY_ROWS)
    .filter((row) => row.cells[0] !== cells[0] || row.cells.at(-1) !== cells.at(-1));
  const recurs = (cell: string, column: number): boolean =>
    body.reduce((count, row) => count + Number(row.cells[column] === cell), 0) > Math.max(1, body.length / 3) &&
    isFilled(cell);
  return (hasTyped(cells) || 2 * cells.filter(recurs).length >= Math.max(cells.length, 3)) && !isHeader(rows, 0);
}

/** A form in which two spellings of one header row are equal. */
export function headerKey(cells: readonly string[]): string {
  const labels = cells.map((cell) => cell.trim().toLowerCase());
  while (labels.at(-1) === '') labels.pop();
  return labels.join('\0');
}

const UNIT =
  /^\s*(?:[[(].*[\])]|[%‰$€£]|°[CF]?|[kcmµn]?(?:[gmslLVAWJNK]|Hz|Pa|Wh|mol)(?:\/\w+|[²³23])?|min|h|EUR|USD|GBP)\s*$/;

export const isUnit = (cell: string): boolean => UNIT.test(cell);

const isDashes = (cells: readonly string[]): boolean => cells.every((cell) => /^[-=_+ ]*$/.test(cell));

/** Whether the second of some rows underlines the first. Dashes that come again below stand for missing values. */
export function hasRule([, second, ...rest]: readonly Row[]): boolean {
  if (!second || !/[-=_]{2}/.test(second.cells.join()) || !isDashes(second.cells)) return false;
  return second.cells.length > 1 || !rest.slice(0, -2).some(({ cells }) => cells[0] === second.cells[0]);
}

function continuesHeader(rows: readonly Row[], index: number): boolean {
  const { cells } = rows[index];
  const names = rows[0].cells;
  if (cells.length > names.length || rows[index].isFaulty || hasTyped(cells.slice(0, COLUMNS))) return false;
  if (names.length > 1 && headerKey(cells) === headerKey(names)) return isHeader(rows, index);
  const start = rows
    .slice(0, index + MOST_HEADER_ROWS + 1)
    .findIndex((row, at) => at > index && hasTyped(row.cells.slice(0, COLUMNS)));
  if (start < 0) return false;
  const { named, recurring } = contrastOf([rows[index], ...rows.slice(start, start + BODY_ROWS)], 0);
  if (named === 0 || recurring > 0) return false;
  const labels = cells.filter((cell) => kindOf(cell) & TEXT);
  const fillsGap = cells.some((cell, column) => isFilled(cell) && !isFilled(names[column]) && column > 0);
  const hasGroups = named > 1 && new Set(names).size < names.length - 1;
  const isVaried = new Set(labels).size > 2 || labels.length === named;
  const hasUnits = labels.filter(isUnit).length >= named;
  return (
    hasUnits ||
    (countFilled(cells) > 1 && (fillsGap || hasGroups || (named > 1 && isVaried && new Set(labels).size > 1)))
  );
}

/** How many of the first rows hold names or units. */
export function countHeaderRows(rows: readonly Row[]): number {
  let count = 1;
  for (let index = 1; index < Math.min(rows.length, MOST_HEADER_ROWS); index++) {
    if (!rows[index].cells.some(isFilled)) continue;
    if (!continuesHeader(rows, index)) break;
    count = index + 1;
  }
  return count > 1 && contrastOf(rows, 0).alike > countFilled(rows[0].cells) / 2 ? 1 : count;
}
