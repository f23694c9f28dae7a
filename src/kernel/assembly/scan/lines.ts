// Joins the chosen cells of checked rows straight into lines of the input's own dialect, minimally quoted. A field
// that needs its quotes is copied with them, so nothing is unescaped only to be escaped again.
import { copyShort, copyValue, findSpecial, startsWithMark } from '../lib/bytes';
import { judgeFormula, NO_FORMULA } from '../lib/formulas';
import { delimiter, quote } from './dialect';
import { LINES, SEPARATORS } from './memory';
import { entryOf, separatorAt } from './rows';

/** One or two bytes, the first lowest. */
let newline: u16 = 0;
let newlineLength: usize = 0;
export let looksForFormulas = false;

/** Whether a value has begun with a byte order mark or like a formula, which is for the writer to deal with. */
export let needsWriter = false;

export function setNewline(newlineBytes: u16, length: usize, leavesFormulas: bool): void {
  looksForFormulas = leavesFormulas;
  newline = newlineBytes;
  newlineLength = length;
}

/** What a loop must heed in its fields. Each use of a loop has one of these as a constant, and each includes the last. */
const SHORT_BARE = 0;
const BARE = 1;
const NEEDLESS_QUOTES = 2;
const ANY = 3;
const GUARDED = 4;

/** Copies the field that follows the separator at `entry`, without its quotes unless it needs them. */
// @inline
function copyField(to: usize, entry: usize, heeds: i32, quoteByte: u8, delimiters: v128, quotes: v128): usize {
  let from = separatorAt(entry) + 1;
  let end = <usize>load<u32>(entry, SEPARATORS + 4);
  if (heeds === SHORT_BARE) return copyShort(LINES + to, from, end - from) - LINES;
  if (heeds >= NEEDLESS_QUOTES) {
    let strip = <usize>(load<u8>(from) === quoteByte);
    if (heeds >= ANY && startsWithMark(from + strip)) needsWriter = true;
    if (heeds === GUARDED && looksForFormulas && judgeFormula(from + strip, end - strip) !== NO_FORMULA)
      needsWriter = true;
    if (heeds >= ANY && strip && findSpecial(from + 1, end - 1, delimiters, quotes, quotes) < end - 1) strip = 0;
    from += strip;
    end -= strip;
  }
  return copyValue(LINES, to, from, end - from);
}

/** Writes `rows` rows at offset `to` of the lines, and returns their end. */
// @inline
function joinCells(rows: usize, stride: usize, columns: usize, to: usize, heeds: i32, hasConstants: bool): usize {
  const delimiterByte = delimiter;
  const quoteByte = quote;
  const delimiters = i8x16.splat(delimiterByte);
  const quotes = i8x16.splat(quoteByte);
  const lastRow = rows * stride;
  const lastColumn = columns * 4;
  let row: usize = 0;
  let column: usize = 0;
  needsWriter = false;
  do {
    to = copyField(to, entryOf(row, column, hasConstants), heeds, quoteByte, delimiters, quotes);
    column += 4;
    if (column < lastColumn) store<u8>(to++, delimiterByte, LINES);
    else {
      store<u16>(to, newline, LINES);
      to += newlineLength;
      column = 0;
      row += stride;
    }
  } while (row < lastRow);
  return to;
}

/** With so few columns, the loop over them would cost as much as the copying. */
// @inline
function joinTwoCells(rows: usize, stride: usize, to: usize, heeds: i32): usize {
  const delimiterByte = delimiter;
  const quoteByte = quote;
  const delimiters = i8x16.splat(delimiterByte);
  const quotes = i8x16.splat(quoteByte);
  const ending = newline;
  const endingLength = newlineLength;
  const distance = entryOf(0, 4, false) - entryOf(0, 0, false);
  const last = entryOf(rows * stride, 0, false);
  needsWriter = false;
  for (let entry = entryOf(0, 0, false); entry < last; entry += stride) {
    to = copyField(to, entry, heeds, quoteByte, delimiters, quotes);
    store<u8>(to, delimiterByte, LINES);
    to = copyField(to + 1, entry + distance, heeds, quoteByte, delimiters, quotes);
    store<u16>(to, ending, LINES);
    to += endingLength;
  }
  return to;
}

/** Whether the first row's chosen cells are so short that the others will hardly need a second vector. */
export function hasShortCells(columns: usize): bool {
  for (let column: usize = 0; column < columns * 4; column += 4) {
    const entry = entryOf(0, column, false);
    if (separatorAt(entry + 4) - separatorAt(entry) > 9) return false;
  }
  return true;
}

export function joinShortCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return columns === 2
    ? joinTwoCells(rows, stride, to, SHORT_BARE)
    : joinCells(rows, stride, columns, to, SHORT_BARE, false);
}

export function joinBareCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return columns === 2 ? joinTwoCells(rows, stride, to, BARE) : joinCells(rows, stride, columns, to, BARE, false);
}

/** For ASCII without quotes. A constant is stored as it must be written. */
export function joinBareCellsWithConstants(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return joinCells(rows, stride, columns, to, BARE, true);
}

/** For ASCII in which no value needs its quotes. */
export function joinQuotedCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return columns === 2
    ? joinTwoCells(rows, stride, to, NEEDLESS_QUOTES)
    : joinCells(rows, stride, columns, to, NEEDLESS_QUOTES, false);
}

export function joinAnyCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return columns === 2 ? joinTwoCells(rows, stride, to, ANY) : joinCells(rows, stride, columns, to, ANY, false);
}

/** For constants among the columns, or an output that must hold no formula. */
export function joinGuardedCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return joinCells(rows, stride, columns, to, GUARDED, true);
}
