import type { InputOptions } from '../../../base/options.js';
import { blockAt, hasKey, isEmpty, isNamedTable } from './blocks.js';
import { countFilled, countWords, extentOf, isFilled, isTyped } from './cells.js';
import { contrastOf, isHeader, isUnit } from './header.js';
import { findScale } from './scale.js';
import { commonWidth, type Row } from './split.js';

const MOST_PAIRS = 64;

/** The size of the table that makes up most of some rows. */
interface Shape {
  width: number;
  /** How far its rows are filled, as a rule. */
  extent: number;
  isSpaced: boolean;
}

function shapeOf(rows: readonly Row[]): Shape {
  const late = rows.length > 2 ? rows.slice(1) : rows.slice(-1);
  const width = commonWidth(late, (cells) => (cells > 1 ? cells : 0.01));
  const extents = late.filter((row) => row.cells.length === width).map((row) => extentOf(row.cells));
  const isSpaced = late[late.length - 1].cells[1]?.[0] === ' ';
  return { width, isSpaced, extent: extents.sort((a, b) => a - b)[Math.floor(extents.length * 0.75)] ?? 0 };
}

const isProse = ({ cells }: Row): boolean => cells.some((cell) => countWords(cell) > 2);

/** Whether it reads like `Account:,123`. */
function isDetail({ cells }: Row): boolean {
  return !isTyped(cells[0]) && (/[:=]/.test(cells[0]) || (extentOf(cells) === 2 && isTyped(cells[1])));
}

/** Whether it is a sentence with a comma in it, above a table that has no spaces after its delimiters. */
function isSentence({ cells }: Row, { isSpaced }: Shape): boolean {
  return !isSpaced && cells[1]?.[0] === ' ' && countWords(cells.slice(0, 3).join('')) > 2 && extentOf(cells) <= 3;
}

/** Whether a row is too slight to be the header of a table of that shape. */
function isSlight(row: Row, next: Row, shape: Shape): boolean {
  const { width, extent } = shape;
  const own = extentOf(row.cells);
  if (countFilled(row.cells) <= 1 || (own === 2 && isDetail(row)) || isSentence(row, shape)) return true;
  if (own === extent - 1 && findScale(row.cells, [next])) return false;
  if (row.cells.length !== width) return own < extent || isProse(row);
  return own < extent && own <= Math.max(2, extent / 2);
}

/**
 * Whether the first of these rows heads the others: then they are a table, however small. Pairs of plain words could
 * as well be export details, and count as a table only where several are expected.
 */
function isOwnTable(rows: readonly Row[], expectsTables: boolean): boolean {
  const { cells } = rows[0];
  const end = rows.findIndex((row, index) => index > 0 && (row.followsGap || row.cells.length !== cells.length));
  const table = rows.slice(0, end < 0 ? undefined : end).filter((row) => !isEmpty(row));
  if (table.length < 2 || countFilled(cells) < 2 || isDetail(rows[0])) return false;
  const isPlain = table.length === rows.length && !table.some(isDetail) && !isProse(rows[0]);
  if (isPlain && (countFilled(cells) > 2 || (expectsTables && countWords(cells[0]) === 1))) return true;
  const isTypedBelow = (column: number): boolean => table.slice(1).every((row) => isTyped(row.cells[column]));
  return cells.some((cell, column) => !isTyped(cell) && (column === 0 || table.length > 2) && isTypedBelow(column));
}

/** Whether there is reason to believe that the rows above `index` are no part of the table. */
function startsTable(rows: readonly Row[], index: number, shape: Shape, expectsTables: boolean): boolean {
  const header = rows[index];
  if (countFilled(header.cells) < 2) return false;
  const above = rows.slice(0, index).filter((row) => !isEmpty(row));
  if (above.length === 0) return isHeader(rows, index);
  if (isOwnTable(above, expectsTables)) return false;

  const isApart = header.followsGap === true || isEmpty(rows[index - 1]);
  const { named, alike, recurring } = contrastOf(rows, index);
  const isNamed = named > alike + recurring / 2;
  const isLabels = alike + recurring === 0;
  const areTitles = above.every((row) => countFilled(row.cells) === 1 || (isNamed && isSentence(row, shape)));
  const isWordy = above.length > 1 || countWords(above[0].cells.join(' ')) > 1;
  if (!areTitles) {
    const isWide = above.some((row) => row.cells.length === shape.width && extentOf(row.cells) >= shape.extent);
    if (isApart) return isNamed || (isLabels && !isWide && above.some((row) => isDetail(row) || isProse(row)));
    const isNoHeader = (row: Row): boolean => isDetail(row) || isProse(row) || 2 * extentOf(row.cells) <= shape.extent;
    return isNamed && alike === 0 && !isWide && (above.length > 1 || isNoHeader(above[0]));
  }
  if (isNamed || (isApart && (isLabels || isWordy))) return true;
  // What is left could be a header with one name, or one column of lists.
  const isRegular = rows.slice(index).every((row) => row.cells.length === header.cells.length);
  const isTitle = above.length > 1 ? above.some(isProse) : isProse(above[0]) || (isWordy && above[0].cells.length > 2);
  const names = new Set(header.cells.map((cell) => cell.trim()));
  const body = rows.slice(index + 1);
  const recurs = body.some((row) => row.cells.some((cell) => isFilled(cell) && names.has(cell.trim())));
  return isLabels && isRegular && isTitle && !recurs && isFilled(above[0].cells[0]) && body.length > 1;
}

/** The number of `key,value` rows straight above a table of two columns, which only their content sets off. */
function countPairs(rows: readonly Row[]): number {
  const keyed = rows.findIndex((row) => !hasKey(row));
  if (keyed > 0 && keyed < rows.length - 1 && !rows.slice(keyed).some(hasKey) && isHeader(rows, keyed)) {
    // One such row may be a header whose names end with colons.
    if (!hasKey({ ...rows[0], cells: rows[0].cells.slice(1) }) && (keyed > 1 || contrastOf(rows, keyed).named > 0))
      return keyed;
  }
  const index = rows.slice(0, MOST_PAIRS).findIndex((row) => isTyped(row.cells[0])) - 1;
  if (index < 1 || !isNamedTable(blockAt(rows, index)) || contrastOf(rows, index).named < 2) return 0;
  const isBody = rows.slice(index + 1).every((row) => row.cells.length === 2 && isTyped(row.cells[0]));
  // Two or three rows of plain words may all be names.
  return isBody && !rows[index].cells.every(isUnit) && (index > 2 || rows.slice(0, index).some(isDetail)) ? index : 0;
}

/** The number of rows above the header: titles, export details and empty rows. `typical` rows show the table's shape. */
export function countPreamble(rows: readonly Row[], { onError }: InputOptions = {}, typical = rows): number {
  if (rows.length < 2) return 0;
  const { cells } = rows[0];
  const isFull = cells.length > 2 && cells.length === rows[rows.length - 1].cells.length && cells.every(isFilled);
  if (isFull && cells[1][0] !== ' ') return 0;
  const shape = shapeOf(typical);
  if (shape.extent < 2) return 0;
  let end = 0;
  while (end < rows.length - 1 && isSlight(rows[end], rows[end + 1], shape)) end++;
  // The header may be slight itself, so look at the last slight rows too, and at those after a gap.
  for (let index = end; index > 0; index--) {
    const isCandidate = index > end - 3 || rows[index].followsGap || isEmpty(rows[index - 1]);
    if (isCandidate && startsTable(rows, index, shape, onError === 'repair')) return index;
  }
  return shape.width === 2 && cells.length === 2 ? countPairs(rows) : 0;
}

/**
 * How many of `hashed`, the first rows, which start with `#`, are remarks. The last ones may instead be the header
 * (`#id,name`) or values (`#fff,white`).
 */
export function countRemarks(hashed: readonly Row[], table: readonly Row[], delimiter: string): number {
  if (hashed.length === 0 || table.length === 0) return 0;
  const width = commonWidth(table, () => 1);
  const { named, alike } = contrastOf(table, 0);
  const isNamed = named > 0 && alike === 0;
  if (width === 1) {
    const areRemarks = hashed.every(({ cells }) => /^#+(?: |$)/.test(cells[0]));
    const isName = hashed.length === 1 && (alike > 0 || /^#(?:$| of )/.test(hashed[0].cells[0]));
    return areRemarks && (isNamed || !isName) ? hashed.length : 0;
  }
  if (isNamed) return hashed.length;
  const isSpaced = ({ cells }: Row): boolean => delimiter !== ' ' && cells[1]?.[0] === ' ';
  const fits = (row: Row): boolean =>
    row.cells.length === width &&
    countFilled(row.cells) > 1 &&
    (alike > 0 || !row.cells[0].startsWith('# ') || !isSpaced(row) || isSpaced(table[0]));
  const last = hashed[hashed.length - 1];
  if (hashed.every(fits) && !hashed[0].cells[0].startsWith('# ')) return 0;
  // A header with too few names is no remark either.
  const isNarrowHeader = hashed.length === 1 && alike > 0 && last.cells.length > 1 && !isProse(last) && !isSpaced(last);
  return hashed.length - (fits(last) || isNarrowHeader ? 1 : 0);
}
