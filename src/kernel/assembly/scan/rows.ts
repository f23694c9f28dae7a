// Checks the rows that the separators make, and copies their cells to the batch. A row is `stride` bytes of the list
// of separators, and a field's number from 0 is its offset there, divided by four.
import { CR, copyValue, LF, startsWithMark } from '../lib/bytes';
import { ENDS_AT_CR, ENDS_AT_CRLF, ENDS_AT_LF, matches, ownEndLength, rules } from './dialect';
import { isDoubtful } from './guards';
import { COLUMNS, CONSTANT_ENTRIES, HEADER, NEWLINE, OFFSETS, SEPARATORS, SPANS, VALUES, WINDOW } from './memory';

// @inline
export function separatorAt(entry: usize): usize {
  return load<u32>(entry, SEPARATORS);
}

/** The length of the line end at `at`; 0 if there is none that the rules take, or a byte that decides lies past `end`. */
// @inline
export function lineEndLength(at: usize, end: usize): usize {
  if (ownEndLength > 0) return matches(at, NEWLINE) && at + ownEndLength <= end ? ownEndLength : 0;
  const byte = load<u8>(at);
  if (byte !== CR) return <usize>(byte === LF && (rules & ENDS_AT_LF) !== 0);
  if (at + 1 >= end) return 0;
  const next = load<u8>(at, 1);
  if (next === LF) return rules & ENDS_AT_CRLF ? 2 : 0;
  return <usize>(next !== CR && (rules & ENDS_AT_CR) !== 0);
}

/** The entry of the separator before a chosen cell of the row at entry `row`. `hasConstants` is a constant in each use. */
// @inline
export function entryOf(row: usize, column: usize, hasConstants: bool): usize {
  const field = <usize>load<u32>(column, COLUMNS);
  return hasConstants ? field + select<usize>(0, row, field >= CONSTANT_ENTRIES) : row + field;
}

/** Counts the first of `rows` whose line end is one byte. */
function countLoneEnds(rows: usize, stride: usize, lineEnd: usize, end: usize): usize {
  let count: usize = 0;
  while (count < rows && lineEndLength(separatorAt(lineEnd + count * stride), end) === 1) count++;
  return count;
}

/**
 * Counts the first of `rows` whose last field, at `lineEnd`, ends as the first row's does, and that do not repeat
 * the header. It writes their spans.
 */
export function checkRowEnds(rows: usize, stride: usize, lineEnd: usize, end: usize, span: usize): usize {
  const endLength = lineEndLength(separatorAt(lineEnd), end);
  const mask: u32 = endLength === 1 ? 0xff : 0xffff;
  const ending = <u32>load<u16>(separatorAt(lineEnd)) & mask;
  // Only the byte after a CR tells whether it stands alone.
  const lastEnd = lineEnd + (ending === CR ? countLoneEnds(rows, stride, lineEnd, end) : rows) * stride;
  const header = load<u64>(HEADER);
  const headerMask = load<u64>(HEADER, 16);
  const toStart = endLength - WINDOW;
  let start = separatorAt(0) + 1 - WINDOW;
  let entry = lineEnd;
  for (; entry < lastEnd; entry += stride, span += 8) {
    const at = separatorAt(entry);
    if ((<u32>load<u16>(at) & mask) !== ending) break;
    if (((load<u64>(start, WINDOW) ^ header) & headerMask) === 0) if (matches(start + WINDOW, HEADER)) break;
    store<u32>(span, start, SPANS);
    start = at + toStart;
    store<u32>(span, start, SPANS + 4);
  }
  return (entry - lineEnd) / stride;
}

/** Counts the first of `rows` that have no line end in place of a delimiter, as two short rows in a row would. */
export function checkDelimiters(rows: usize, stride: usize, lineEnd: usize, delimiter: u8): usize {
  for (let count: usize = 0, row: usize = 0; count < rows; count++, row += stride) {
    for (let field: usize = 4; field < lineEnd; field += 4) {
      if (load<u8>(separatorAt(row + field)) !== delimiter) return count;
    }
  }
  return rows;
}

/** Counts the first of `rows` that are not doubtful, and whose last `spare` fields are empty. */
export function checkEdges(rows: usize, stride: usize, lineEnd: usize, spare: usize): usize {
  for (let count: usize = 0, row: usize = 0; count < rows; count++, row += stride) {
    const spareLength = separatorAt(row + lineEnd) - separatorAt(row + lineEnd - spare * 4);
    if (spareLength !== spare || isDoubtful(row, lineEnd >> 2)) return count;
  }
  return rows;
}

/** In place of `checkEdges`, where a byte order mark is the only doubt. */
export function checkMarks(rows: usize, stride: usize): usize {
  for (let count: usize = 0, row: usize = 0; count < rows; count++, row += stride) {
    if (startsWithMark(separatorAt(row) + 1)) return count;
  }
  return rows;
}

/** Copies a quoted value, with one quote for each two. */
// @inline
export function copyUndoubled(to: usize, from: usize, end: usize, quotes: v128): usize {
  for (;;) {
    const low = v128.load(from);
    const high = v128.load(from, 16);
    v128.store(to, low, VALUES);
    v128.store(to, high, VALUES + 16);
    const length = <usize>ctz(i8x16.bitmask(i8x16.eq(low, quotes)) | (i8x16.bitmask(i8x16.eq(high, quotes)) << 16));
    if (from + length >= end) break;
    const isQuote = <usize>(length < 32);
    to += length + isQuote;
    from += length + isQuote * 2;
  }
  return to + (end - from);
}

/** Appends the chosen cells of `rows` rows to the batch, after `cell`. Each use has its flags as constants. */
// @inline
function copyCells(
  rows: usize,
  stride: usize,
  columns: usize,
  cell: usize,
  quote: u8,
  unquotes: bool,
  undoubles: bool,
  hasConstants: bool,
): void {
  const quotes = i8x16.splat(quote);
  let offset = cell * 4;
  let to = <usize>load<u32>(offset, OFFSETS);
  const lastRow = rows * stride;
  const lastColumn = columns * 4;
  let row: usize = 0;
  let column: usize = 0;
  do {
    const entry = entryOf(row, column, hasConstants);
    let from = separatorAt(entry) + 1;
    let end = <usize>load<u32>(entry, SEPARATORS + 4);
    const isQuoted = unquotes ? <usize>(load<u8>(from) === quote) : 0;
    from += isQuoted;
    end -= isQuoted;
    to = undoubles && isQuoted ? copyUndoubled(to, from, end, quotes) : copyValue(VALUES, to, from, end - from);
    offset += 4;
    store<u32>(offset, to, OFFSETS);
    column += 4;
    if (column === lastColumn) {
      column = 0;
      row += stride;
    }
  } while (row < lastRow);
}

export function copyBareCells(rows: usize, stride: usize, columns: usize, cell: usize): void {
  copyCells(rows, stride, columns, cell, 0, false, false, false);
}

export function copyQuotedCells(rows: usize, stride: usize, columns: usize, cell: usize, quote: u8): void {
  copyCells(rows, stride, columns, cell, quote, true, false, false);
}

export function copyCellsWithQuotes(rows: usize, stride: usize, columns: usize, cell: usize, quote: u8): void {
  copyCells(rows, stride, columns, cell, quote, true, true, false);
}

export function copyCellsWithConstants(rows: usize, stride: usize, columns: usize, cell: usize, quote: u8): void {
  copyCells(rows, stride, columns, cell, quote, true, true, true);
}
