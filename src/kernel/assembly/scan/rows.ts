// Checks the rows that the separators make, and copies their cells to the batch. A row is `stride` bytes of the list
// of separators, and a field's number from 0 is its offset there, divided by four.
import { CR, copyValue, LF } from '../lib/bytes';
import { COLUMNS, OFFSETS, SEPARATORS, SPANS, VALUES, WINDOW } from './memory';

// @inline
export function separatorAt(entry: usize): usize {
  return load<u32>(entry, SEPARATORS);
}

/** The length of the line end at `at`, or 0 if there is none or the byte that decides lies past `end`. */
// @inline
export function lineEndLength(at: usize, end: usize): usize {
  const byte = load<u8>(at);
  if (byte !== CR) return <usize>(byte === LF);
  return at + 1 < end ? 1 + <usize>(load<u8>(at, 1) === LF) : 0;
}

/** Counts the first of `rows` whose last field, at `lineEnd`, ends as the first row's does, and writes their spans. */
export function checkRowEnds(rows: usize, stride: usize, lineEnd: usize, end: usize, span: usize): usize {
  const endLength = lineEndLength(separatorAt(lineEnd), end);
  let start = separatorAt(0) + 1 - WINDOW;
  let count: usize = 0;
  for (; count < rows; count++, lineEnd += stride, span += 8) {
    const at = separatorAt(lineEnd);
    if (lineEndLength(at, end) !== endLength) break;
    store<u32>(span, start, SPANS);
    start = at + endLength - WINDOW;
    store<u32>(span, start, SPANS + 4);
  }
  return count;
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

/** Counts the first of `rows` that do not start with `comment`, and whose last `spare` fields are empty. */
export function checkEdges(rows: usize, stride: usize, lineEnd: usize, spare: usize, comment: u8): usize {
  for (let count: usize = 0, row: usize = 0; count < rows; count++, row += stride) {
    const spareLength = separatorAt(row + lineEnd) - separatorAt(row + lineEnd - spare * 4);
    if (spareLength !== spare || load<u8>(separatorAt(row) + 1) === comment) return count;
  }
  return rows;
}

/** Copies a quoted value, with one quote for each two. */
// @inline
function copyUndoubled(to: usize, from: usize, end: usize, quotes: v128): usize {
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
): void {
  const quotes = i8x16.splat(quote);
  let offset = cell * 4;
  let to = <usize>load<u32>(offset, OFFSETS);
  const lastRow = rows * stride;
  const lastColumn = columns * 4;
  let row: usize = 0;
  let column: usize = 0;
  do {
    const entry = row + load<u32>(column, COLUMNS);
    let from = separatorAt(entry) + 1;
    let end = <usize>load<u32>(entry, SEPARATORS + 4);
    if (unquotes) {
      const isQuoted = <usize>(load<u8>(from) === quote);
      from += isQuoted;
      end -= isQuoted;
    }
    to = undoubles ? copyUndoubled(to, from, end, quotes) : copyValue(VALUES, to, from, end - from);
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
  copyCells(rows, stride, columns, cell, 0, false, false);
}

export function copyQuotedCells(rows: usize, stride: usize, columns: usize, cell: usize, quote: u8): void {
  copyCells(rows, stride, columns, cell, quote, true, false);
}

export function copyCellsWithQuotes(rows: usize, stride: usize, columns: usize, cell: usize, quote: u8): void {
  copyCells(rows, stride, columns, cell, quote, true, true);
}
