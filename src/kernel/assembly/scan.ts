// The fast parser. It takes a stretch of regular rows and stops before the first that is not: one with a misplaced
// quote, another width, another line end, or a comment's first byte. Its owner is csv/fast-scanner.ts.
import { CR, copyShort, equalsEither, LF, mask64, word } from './lib/bytes';

let delimiter: u8 = 0;
let quote: u8 = 0;
let commentStart: u8 = 0;
/** The cells in a row, and the empty ones that must follow them. */
let width: usize = 0;
let spare: usize = 0;

/** Addresses: of the input window, of the separators found in it, and of the batch's parts. */
let window: usize = 0;
let separators: usize = 0;
let values: usize = 0;
let offsets: usize = 0;
let spans: usize = 0;
let columns: usize = 0;
let columnCount: usize = 0;

/** What `findSeparators` saw. `breakCount` counts the CR and LF bytes among the separators. */
let separatorCount: usize = 0;
let breakCount: usize = 0;
let hasQuotedBreak = false;
let hasDoubledQuote = false;
let hasMisplacedQuote = false;

/** What `scan` did: where in the window it stopped, the lines that it passed, and whether a row stopped it. */
export let stoppedAt: usize = 0;
export let lineCount: usize = 0;
export let metIrregularRow = false;

/** A token that the dialect lacks is 0xff, which valid UTF-8 never holds. */
export function setDialect(delimiterByte: u8, quoteByte: u8, commentByte: u8, cells: usize, spareCells: usize): void {
  delimiter = delimiterByte;
  quote = quoteByte;
  commentStart = commentByte;
  width = cells;
  spare = spareCells;
}

export function setMemory(
  windowAt: usize,
  separatorsAt: usize,
  valuesAt: usize,
  offsetsAt: usize,
  spansAt: usize,
): void {
  window = windowAt;
  separators = separatorsAt;
  values = valuesAt;
  offsets = offsetsAt;
  spans = spansAt;
}

export function setColumns(address: usize, count: usize): void {
  columns = address;
  columnCount = count;
}

/** Each bit becomes the parity of the bits up to it: set from an opening quote to just before the closing one. */
// @inline
function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** Writes the addresses of the lowest four set bits, with junk for those that are missing, and clears them. */
// @inline
function storeFour(to: usize, block: usize, bits: u64): u64 {
  store<u32>(to, block + <usize>ctz(bits), 0);
  bits &= bits - 1;
  store<u32>(to, block + <usize>ctz(bits), 4);
  bits &= bits - 1;
  store<u32>(to, block + <usize>ctz(bits), 8);
  bits &= bits - 1;
  store<u32>(to, block + <usize>ctz(bits), 12);
  return bits & (bits - 1);
}

/**
 * Lists the address of each delimiter, CR and LF outside quotes, after that of the byte before `start`. It stops at
 * the first quote that neither opens a field, closes one nor is doubled.
 */
function findSeparators(start: usize, limit: usize): void {
  let end = limit;
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(quote);
  const lineFeeds = i8x16.splat(LF);
  const returns = i8x16.splat(CR);
  let out = separators + 4;
  let breaksFound: u64 = 0;
  let quotedBreaks: u64 = 0;
  let doubled: u64 = 0;
  // Carried from the last byte of one block to the next: all ones inside quotes, and single bits.
  let wasInside: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasClosing: u64 = 0;
  store<u32>(separators, start - 1);

  for (let block = start; block < end; block += 64) {
    const a = v128.load(block, 0);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    let breaks = mask64(
      equalsEither(a, lineFeeds, returns),
      equalsEither(b, lineFeeds, returns),
      equalsEither(c, lineFeeds, returns),
      equalsEither(d, lineFeeds, returns),
    );
    let found =
      breaks |
      mask64(i8x16.eq(a, delimiters), i8x16.eq(b, delimiters), i8x16.eq(c, delimiters), i8x16.eq(d, delimiters));
    const quoteBits = mask64(i8x16.eq(a, quotes), i8x16.eq(b, quotes), i8x16.eq(c, quotes), i8x16.eq(d, quotes));
    const boundaries = found | quoteBits;

    if (quoteBits | wasInside | wasClosing) {
      const inside = prefixXor(quoteBits) ^ wasInside;
      const opening = quoteBits & inside;
      const closing = quoteBits ^ opening;
      const afterClosing = (closing << 1) | wasClosing;
      const misplaced = (opening & ~((boundaries << 1) | wasBoundary)) | (afterClosing & ~boundaries);
      if (misplaced) end = min(end, block + <usize>ctz(misplaced));
      doubled |= opening & afterClosing;
      quotedBreaks |= breaks & inside;
      found &= ~inside;
      wasInside = <u64>(<i64>inside >> 63);
      wasClosing = closing >> 63;
    }
    wasBoundary = boundaries >> 63;
    if (end - block < 64) found &= ((<u64>1) << (<u64>(end - block))) - 1;
    breaks &= found;
    breaksFound += popcnt(breaks);

    const next = out + ((<usize>popcnt(found)) << 2);
    found = storeFour(out + 16, block, storeFour(out, block, found));
    for (out += 32; found; out += 32) found = storeFour(out + 16, block, storeFour(out, block, found));
    out = next;
  }
  separatorCount = ((out - separators) >> 2) - 1;
  breakCount = <usize>breaksFound;
  hasQuotedBreak = quotedBreaks !== 0;
  hasDoubledQuote = doubled !== 0;
  hasMisplacedQuote = end < limit;
}

/** The length of the line end at `at`, or 0 if there is none or the byte that decides lies past `end`. */
// @inline
function lineEndLength(at: usize, end: usize): usize {
  const byte = load<u8>(at);
  if (byte !== CR) return <usize>(byte === LF);
  return at + 1 < end ? 1 + <usize>(load<u8>(at, 1) === LF) : 0;
}

/** Counts the first rows, of at most `rows`, that start and end as regular ones do, and writes their spans. */
function checkRowEnds(rows: usize, endLength: usize, end: usize, span: usize): usize {
  const cells = width;
  const fields = cells + spare;
  const stride = (fields + endLength - 1) << 2;
  const comment = commentStart;
  const base = window;
  let row = separators;
  let start = word(row, 0) + 1;
  for (let count: usize = 0; count < rows; count++) {
    const lineEnd = word(row, fields);
    if (lineEndLength(lineEnd, end) !== endLength || load<u8>(start) === comment) return count;
    if (lineEnd - word(row, cells) !== fields - cells) return count;
    store<u32>(span, start - base, 0);
    start = lineEnd + endLength;
    store<u32>(span, start - base, 4);
    span += 8;
    row += stride;
  }
  return rows;
}

/** Counts the first of `rows` that have no line end in place of a delimiter, as two short rows in a row would. */
function checkDelimiters(rows: usize, stride: usize): usize {
  const fields = width + spare;
  const expected = delimiter;
  for (let count: usize = 0, row = separators; count < rows; count++, row += stride << 2) {
    for (let field: usize = 1; field < fields; field++) if (load<u8>(word(row, field)) !== expected) return count;
  }
  return rows;
}

/** Copies a quoted value, with one quote for each two. */
// @inline
function copyUndoubled(to: usize, from: usize, end: usize, quotes: v128): usize {
  for (;;) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const length = <usize>ctz(i8x16.bitmask(i8x16.eq(bytes, quotes)) | 0x10000);
    if (from + length >= end) break;
    const isQuote = <usize>(length < 16);
    to += length + isQuote;
    from += length + 2 * isQuote;
  }
  return to + (end - from);
}

/** Appends the chosen cells of `rows` rows to the batch, unquoted. `undoubles` is a constant in each use. */
// @inline
function copyCells(rows: usize, stride: usize, cell: usize, undoubles: bool): void {
  const quoteByte = quote;
  const quotes = i8x16.splat(quoteByte);
  const base = values;
  const firstColumn = columns;
  const lastColumn = firstColumn + (columnCount << 2);
  let offset = offsets + (cell << 2);
  let to = base + load<u32>(offset);
  const lastRow = separators + ((rows * stride) << 2);
  for (let row = separators; row < lastRow; row += stride << 2) {
    for (let column = firstColumn; column < lastColumn; column += 4) {
      const before = row + ((<usize>load<u32>(column)) << 2);
      const field = <usize>load<u32>(before) + 1;
      const isQuoted = <usize>(load<u8>(field) === quoteByte);
      const from = field + isQuoted;
      const end = <usize>load<u32>(before, 4) - isQuoted;
      to = undoubles ? copyUndoubled(to, from, end, quotes) : copyShort(to, from, end - from);
      offset += 4;
      store<u32>(offset, to - base);
    }
  }
}

/** Counts each LF, and each CR that no LF follows. The range ends with a line end. */
function countLines(start: usize, end: usize): usize {
  const lineFeeds = i8x16.splat(LF);
  const returns = i8x16.splat(CR);
  let count: usize = 1;
  for (let at = start; at < end - 1; at += 16) {
    const bytes = v128.load(at);
    const loneReturns = v128.andnot(i8x16.eq(bytes, returns), i8x16.eq(v128.load(at, 1), lineFeeds));
    let ends = i8x16.bitmask(v128.or(i8x16.eq(bytes, lineFeeds), loneReturns));
    if (end - 1 - at < 16) ends &= (1 << (<i32>(end - 1 - at))) - 1;
    count += popcnt(ends);
  }
  return count;
}

/**
 * Reads regular rows between two offsets of the window, at most `limit`, into a batch that already has `rowCount`
 * rows and `cellCount` cells. Returns how many it read.
 */
export function scan(from: usize, to: usize, limit: usize, rowCount: usize, cellCount: usize): usize {
  const start = window + from;
  const end = window + to;
  const fields = width + spare;
  findSeparators(start, end);
  stoppedAt = from;
  lineCount = 0;
  metIrregularRow = hasMisplacedQuote || breakCount > 0;
  const endLength: usize = separatorCount < fields ? 0 : lineEndLength(word(separators, fields), end);
  if (endLength === 0) return 0;

  const stride = fields + endLength - 1;
  let rows = checkRowEnds(min(separatorCount / stride, limit), endLength, end, spans + (rowCount << 3));
  // If the rows' ends account for every line end, no row hides one.
  if (rows * endLength !== breakCount) rows = checkDelimiters(rows, stride);
  metIrregularRow = hasMisplacedQuote || rows === 0 || rows * endLength + 1 < breakCount;
  if (rows === 0) return 0;

  if (hasDoubledQuote) copyCells(rows, stride, cellCount, true);
  else copyCells(rows, stride, cellCount, false);
  const stop = word(separators, rows * stride) + 1;
  stoppedAt = stop - window;
  lineCount = hasQuotedBreak ? countLines(start, stop) : rows;
  return rows;
}
