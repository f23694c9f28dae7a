// The fast writer of delimited text, for the quote styles `minimal` and `all`. Its owner is csv/fast-writer.ts.
import { CR, equalsEither, LF } from './lib/bytes';

const COMMA: u8 = 0x2c;
const TAB: u8 = 0x09;
const BYTE_ORDER_MARK: u32 = 0xbfbbef;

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

/**
 * Writes `rows` rows of `width` cells to `to`, and returns the end of the output. `offsets` is the address of the
 * first cell's offset, and each offset is from `values`. The output needs room for each byte twice and 4 more a cell.
 */
export function writeRows(values: usize, offsets: usize, rows: usize, width: usize, to: usize): usize {
  const delimiterByte = delimiter;
  const quoteByte = quote;
  const lineEnd = newline;
  const lineEndLength = newlineLength;
  const quotes = i8x16.splat(quoteByte);
  const delimiters = i8x16.splat(delimiterByte);
  const lineFeeds = i8x16.splat(LF);
  const returns = i8x16.splat(CR);
  // With a tab as delimiter a quote matters only at the start of a value. A lone value is quoted for a comma too.
  const innerQuotes = delimiterByte === TAB ? delimiters : quotes;
  const loneCommas = width === 1 ? i8x16.splat(COMMA) : delimiters;
  const shortestBare: usize = quotesAll ? usize.MAX_VALUE : <usize>(width === 1);

  let from = values + load<u32>(offsets);
  for (; rows > 0; rows--) {
    const rowEnd = offsets + (width << 2);
    while (offsets < rowEnd) {
      offsets += 4;
      const end = values + load<u32>(offsets);
      const length = end - from;
      // Copies as it looks for the first byte that calls for quotes, which may lie past the value.
      let clean: usize = 0;
      for (let special = 0; special === 0 && clean < length; clean += <usize>ctz(special | 0x10000)) {
        const bytes = v128.load(from + clean);
        v128.store(to + clean, bytes);
        const breaks = equalsEither(bytes, lineFeeds, returns);
        const marks = v128.or(equalsEither(bytes, delimiters, innerQuotes), i8x16.eq(bytes, loneCommas));
        special = i8x16.bitmask(v128.or(breaks, marks));
      }
      const start = load<u32>(from);
      const startsOddly = <u8>start === quoteByte || (start & 0xffffff) === BYTE_ORDER_MARK;
      if (clean < length || length < shortestBare || (startsOddly && length > 0)) {
        to = writeQuoted(to, from, end, quoteByte, quotes);
      } else {
        to += length;
      }
      store<u8>(to++, delimiterByte);
      from = end;
    }
    store<u16>(to - 1, lineEnd);
    to += lineEndLength - 1;
  }
  return to;
}
