// The slower of the two ways from separators to cells. It takes rows of any width, blank lines and mixed line ends
// between them, blanks around fields, and a delimiter of several bytes.
import { CR, copyValue, LF } from '../lib/bytes';
import {
  BLANK,
  delimiterLength,
  ENDS_AT_CR_CR_LF,
  fields,
  hasClass,
  KEEPS_WIDTHS,
  matches,
  quote,
  rules,
  SKIPS_BLANK_LINES,
  spare,
  TRIMS_END,
  TRIMS_START,
} from './dialect';
import { isDoubtful } from './guards';
import {
  BREAK_BITS,
  COLUMNS,
  CONSTANT_ENTRIES,
  HEADER,
  OFFSETS,
  QUOTED,
  ROW_ENTRIES,
  SEPARATOR_BITS,
  SPANS,
  VALUES,
  WIDTHS,
  WINDOW,
} from './memory';
import { copyUndoubled, lineEndLength, separatorAt } from './rows';

const CONTROL_Z: u8 = 0x1a;

/** The widths that a row may have. Unless rows keep their widths, fields past the named ones must be empty. */
let leastWidth: usize = 0;
let mostWidth: usize = 0;

/** What `listRows` met: a row that is not for the scanner, and the address after the last line that it passed. */
export let isAtOddRow = false;
export let listEnd: usize = 0;

export function setWidths(least: usize, most: usize): void {
  leastWidth = least;
  mostWidth = most;
}

// @inline
function fitsWidth(entry: usize, width: usize): bool {
  if (width < leastWidth || width > mostWidth) return false;
  if (width === 1) {
    // It may be a blank line, or the mark at the end of a DOS file.
    const first = separatorAt(entry) + 1;
    if (first === separatorAt(entry + 4)) return false;
    if (load<u8>(first) <= 0x20 || hasClass(first, BLANK) || load<u8>(first) === CONTROL_Z) return false;
  }
  const named = fields - spare;
  if (width <= named || rules & KEEPS_WIDTHS) return true;
  return separatorAt(entry + width * 4) - separatorAt(entry + named * 4) === (width - named) * delimiterLength;
}

/**
 * Lists at most `limit` rows of the first `length` bytes of a stretch, of those that start before `stop`, as rows of
 * the batch from `row` on. Returns how many.
 */
export function listRows(start: usize, length: usize, stop: usize, limit: usize, row: usize): usize {
  const end = start + length;
  let rowStart = start;
  let entry: usize = 0;
  let entriesBefore: usize = 4;
  let count: usize = 0;
  let isOdd = false;
  let isFull = false;
  for (let word: usize = 0; word * 8 < length && !isOdd && !isFull; word += 8) {
    const separators = load<u64>(word, SEPARATOR_BITS);
    for (let breaks = separators & load<u64>(word, BREAK_BITS); breaks; breaks &= breaks - 1) {
      const at = start + word * 8 + <usize>ctz(breaks);
      if (at < rowStart) continue;
      isFull = rowStart >= stop || count === limit;
      if (isFull) break;
      const last = entriesBefore + <usize>popcnt(separators & ~breaks & (breaks - 1)) * 4;
      const width = (last - entry) >> 2;
      const isTripled =
        rules & ENDS_AT_CR_CR_LF &&
        at + 2 < end &&
        (load<u32>(at) & 0xffffff) === (<u32>CR | ((<u32>CR) << 8) | ((<u32>LF) << 16));
      const endLength = isTripled ? 3 : lineEndLength(at, end);
      const isSkipped = at === rowStart && (rules & SKIPS_BLANK_LINES) !== 0;
      isOdd =
        endLength === 0 ||
        (!isSkipped && (!fitsWidth(entry, width) || matches(rowStart, HEADER) || isDoubtful(entry, width)));
      if (isOdd) break;
      if (!isSkipped) {
        store<u32>(count * 4, entry, ROW_ENTRIES);
        store<u32>((row + count) * 4, width, WIDTHS);
        store<u32>((row + count) * 8, rowStart - WINDOW, SPANS);
        store<u32>((row + count) * 8, at + endLength - WINDOW, SPANS + 4);
        count++;
      }
      rowStart = at + endLength;
      entry = last + endLength * 4 - 4;
    }
    entriesBefore += <usize>popcnt(separators) * 4;
  }
  isAtOddRow = isOdd;
  listEnd = rowStart;
  return count;
}

/** Lists rows that are known to be regular, as `listRows` would. Returns `rows`. */
export function placeRegularRows(rows: usize, stride: usize, row: usize): usize {
  const width = fields;
  for (let index: usize = 0, entry: usize = 0; index < rows * 4; index += 4, entry += stride) {
    store<u32>(index, entry, ROW_ENTRIES);
    store<u32>(row * 4 + index, width, WIDTHS);
  }
  return rows;
}

/**
 * Appends the cells of the listed rows to the batch, which has `row` rows and `cell` cells, and returns how many cells
 * it has then. Without `choosesColumns`, a row gives the cells that it has.
 */
export function copyLooseCells(rows: usize, row: usize, cell: usize, columns: usize, choosesColumns: bool): usize {
  const quoteByte = quote;
  const quotes = i8x16.splat(quoteByte);
  const gap = delimiterLength;
  const trimsStart = (rules & TRIMS_START) !== 0;
  const trimsEnd = (rules & TRIMS_END) !== 0;
  let to = <usize>load<u32>(cell * 4, OFFSETS);
  for (let index: usize = 0; index < rows * 4; index += 4) {
    const entry = <usize>load<u32>(index, ROW_ENTRIES);
    const width = <usize>load<u32>(row * 4 + index, WIDTHS) * 4;
    const lastColumn = choosesColumns ? columns * 4 : width;
    for (let column: usize = 0; column < lastColumn; column += 4) {
      const field = choosesColumns ? <usize>load<u32>(column, COLUMNS) : column;
      let isQuoted = false;
      if (field < width) {
        let from = separatorAt(entry + field) + (field > 0 ? gap : 1);
        let end = separatorAt(entry + field + 4);
        if (field > 0 || trimsStart) while (hasClass(from, BLANK)) from++;
        if (trimsEnd) while (end > from && hasClass(end - 1, BLANK)) end--;
        isQuoted = load<u8>(from) === quoteByte;
        if (isQuoted) {
          from++;
          end--;
          if (trimsStart) while (hasClass(from, BLANK)) from++;
          if (trimsEnd) while (end > from && hasClass(end - 1, BLANK)) end--;
          to = copyUndoubled(to, from, end, quotes);
        } else to = copyValue(VALUES, to, from, end - from);
      } else if (field >= CONSTANT_ENTRIES) {
        const strip = <usize>(load<u8>(separatorAt(field) + 1) === quoteByte);
        to = copyUndoubled(to, separatorAt(field) + 1 + strip, separatorAt(field + 4) - strip, quotes);
      }
      store<u8>(cell++, isQuoted, QUOTED);
      store<u32>(cell * 4, to, OFFSETS);
    }
  }
  return cell;
}
