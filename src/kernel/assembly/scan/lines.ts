// Joins the chosen cells of checked rows straight into lines of the input's own dialect, minimally quoted. A field
// that needs its quotes is copied with them, so nothing is unescaped only to be escaped again.
import { copyValue, findSpecial, startsWithMark } from '../lib/bytes';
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

/** Writes `rows` rows at offset `to` of the lines, and returns their end. Each use has its flags as constants. */
// @inline
function joinCells(
  rows: usize,
  stride: usize,
  columns: usize,
  to: usize,
  unquotes: bool,
  looks: bool,
  isGeneral: bool,
): usize {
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
    const entry = entryOf(row, column, isGeneral);
    let from = separatorAt(entry) + 1;
    let end = <usize>load<u32>(entry, SEPARATORS + 4);
    if (unquotes) {
      let strip = <usize>(load<u8>(from) === quoteByte);
      if (looks && startsWithMark(from + strip)) needsWriter = true;
      if (isGeneral && looksForFormulas && judgeFormula(from + strip, end - strip) !== NO_FORMULA) needsWriter = true;
      if (looks && strip && findSpecial(from + 1, end - 1, delimiters, quotes, quotes) < end - 1) strip = 0;
      from += strip;
      end -= strip;
    }
    to = copyValue(LINES, to, from, end - from);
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

/** Copies the field that follows the separator at `entry`, for `joinTwoCells`. */
// @inline
function copyField(to: usize, entry: usize, quoteByte: u8, unquotes: bool): usize {
  const from = separatorAt(entry) + 1;
  const strip = unquotes ? <usize>(load<u8>(from) === quoteByte) : 0;
  return copyValue(LINES, to, from + strip, <usize>load<u32>(entry, SEPARATORS + 4) - from - 2 * strip);
}

/** With so few columns, the loop over them would cost as much as the copying. */
// @inline
function joinTwoCells(rows: usize, stride: usize, to: usize, unquotes: bool): usize {
  const delimiterByte = delimiter;
  const quoteByte = quote;
  const ending = newline;
  const endingLength = newlineLength;
  const distance = entryOf(0, 4, false) - entryOf(0, 0, false);
  const last = entryOf(rows * stride, 0, false);
  needsWriter = false;
  for (let entry = entryOf(0, 0, false); entry < last; entry += stride) {
    to = copyField(to, entry, quoteByte, unquotes);
    store<u8>(to, delimiterByte, LINES);
    to = copyField(to + 1, entry + distance, quoteByte, unquotes);
    store<u16>(to, ending, LINES);
    to += endingLength;
  }
  return to;
}

export function joinBareCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return columns === 2
    ? joinTwoCells(rows, stride, to, false)
    : joinCells(rows, stride, columns, to, false, false, false);
}

/** For ASCII without quotes. A constant is stored as it must be written. */
export function joinBareCellsWithConstants(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return joinCells(rows, stride, columns, to, false, false, true);
}

/** For ASCII in which no value needs its quotes. */
export function joinQuotedCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return columns === 2
    ? joinTwoCells(rows, stride, to, true)
    : joinCells(rows, stride, columns, to, true, false, false);
}

export function joinAnyCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return joinCells(rows, stride, columns, to, true, true, false);
}

/** For constants among the columns, or an output that must hold no formula. */
export function joinGuardedCells(rows: usize, stride: usize, columns: usize, to: usize): usize {
  return joinCells(rows, stride, columns, to, true, true, true);
}
