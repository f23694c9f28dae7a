// The fast writer of delimited text, for the quote styles `minimal` and `all`. Its owner is csv/writing/fast-writer.ts.
import { BYTE_ORDER_MARK, copyValue, findSpecial, TAB } from './lib/bytes';

export { CLASSES, formulaCount, rowsWritten, setStyle, TOKENS, writeStyledRows } from './write-csv/styled';

const COMMA: u8 = 0x2c;

let delimiter: u8 = 0;
let quote: u8 = 0;
/** One or two bytes, the first lowest. */
let newline: u16 = 0;
let newlineLength: usize = 0;
let quotesAll = false;

export function setDialect(delimiterByte: u8, quoteByte: u8, newlineBytes: u16, length: usize, all: bool): void {
  delimiter = delimiterByte;
  quote = quoteByte;
  newline = newlineBytes;
  newlineLength = length;
  quotesAll = all;
}

/** Writes a value in quotes, with its own quotes doubled. */
// @inline
function writeQuoted(to: usize, from: usize, end: usize, quoteByte: u8, quotes: v128): usize {
  store<u8>(to++, quoteByte);
  for (;;) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const length = <usize>ctz(i8x16.bitmask(i8x16.eq(bytes, quotes)) | 0x10000);
    if (from + length >= end) break;
    const isQuote = <usize>(length < 16);
    from += length + isQuote;
    to += length + isQuote;
    store<u8>(to, quoteByte);
    to += isQuote;
  }
  to += end - from;
  store<u8>(to, quoteByte);
  return to + 1;
}

/** Writes the cells whose offsets follow `offsets`, up to `last`. Each use has `mayQuote` as a constant. */
// @inline
function writeCells(values: usize, offsets: usize, last: usize, width: usize, to: usize, mayQuote: bool): usize {
  const delimiterByte = delimiter;
  const quoteByte = quote;
  const lineEnd = newline;
  const lineEndLength = newlineLength;
  const quotes = i8x16.splat(quoteByte);
  const delimiters = i8x16.splat(delimiterByte);
  // With a tab as delimiter a quote matters only at the start of a value. A lone value is quoted for a comma too.
  const innerQuotes = delimiterByte === TAB ? delimiters : quotes;
  const loneCommas = width === 1 ? i8x16.splat(COMMA) : delimiters;
  const shortestBare: usize = quotesAll ? usize.MAX_VALUE : <usize>(width === 1);
  let from = values + load<u32>(offsets);
  let cellsLeft = width;
  do {
    offsets += 4;
    const end = values + load<u32>(offsets);
    const length = end - from;
    let needsQuotes = false;
    if (mayQuote) {
      const start = load<u32>(from);
      const startsOddly = length > 0 && (<u8>start === quoteByte || (start & 0xffffff) === BYTE_ORDER_MARK);
      needsQuotes =
        length < shortestBare || startsOddly || findSpecial(from, end, delimiters, innerQuotes, loneCommas) < end;
    }
    to = needsQuotes ? writeQuoted(to, from, end, quoteByte, quotes) : copyValue(0, to, from, length);
    from = end;
    if (--cellsLeft > 0) store<u8>(to++, delimiterByte);
    else {
      store<u16>(to, lineEnd);
      to += lineEndLength;
      cellsLeft = width;
    }
  } while (offsets < last);
  return to;
}

// These two are exported only to keep them from being inlined into one function, with fewer registers for each loop.
export function writeBareCells(values: usize, offsets: usize, last: usize, width: usize, to: usize): usize {
  return writeCells(values, offsets, last, width, to, false);
}

export function writeAnyCells(values: usize, offsets: usize, last: usize, width: usize, to: usize): usize {
  return writeCells(values, offsets, last, width, to, true);
}

/**
 * Writes `rows` rows of `width` cells to `to`, and returns the end of the output. `offsets` is the address of the
 * first cell's offset, and each offset is from `values`. The output needs room for each byte twice and 4 more a cell.
 */
export function writeRows(values: usize, offsets: usize, rows: usize, width: usize, to: usize): usize {
  if (rows === 0) return to;
  const last = offsets + rows * 4 * width;
  if (quotesAll || width === 1) return writeAnyCells(values, offsets, last, width, to);
  // One look at all the values together mostly shows that none of them needs quotes.
  const end = values + load<u32>(last);
  const markStart = i8x16.splat(<u8>BYTE_ORDER_MARK);
  const special = findSpecial(values + load<u32>(offsets), end, i8x16.splat(delimiter), i8x16.splat(quote), markStart);
  return special < end
    ? writeAnyCells(values, offsets, last, width, to)
    : writeBareCells(values, offsets, last, width, to);
}
