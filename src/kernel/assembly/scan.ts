// The fast parser. It takes regular rows and stops before the first that is not: one with a misplaced quote, another
// width, another line end, or a comment's first byte. Its owner is csv/fast-scanner.ts.
import { CR, TAB } from './lib/bytes';
import { hasMetMark, joinAnyCells, joinBareCells, joinQuotedCells, setLineDialect } from './scan/lines';
import {
  checkDelimiters,
  checkEdges,
  checkRowEnds,
  copyBareCells,
  copyCellsWithQuotes,
  copyQuotedCells,
  lineEndLength,
  separatorAt,
} from './scan/rows';
import {
  breakCount,
  countBreaks,
  countPairs,
  hasDoubledQuote,
  hasNonAscii,
  hasQuotedSeparator,
  hasQuotes,
  hideQuoted,
  isAllWrapped,
  listSeparators,
  markBytes,
  separatorCount,
} from './scan/separators';

export { CAPACITY, COLUMNS, LINES, MOST_ROWS, OFFSETS, SPANS, VALUES, WINDOW } from './scan/memory';
// Exported only to keep them from being inlined into one function, whose loops V8 would give fewer registers.
export {
  checkRowEnds,
  copyBareCells,
  copyCellsWithQuotes,
  copyQuotedCells,
  countBreaks,
  countPairs,
  hideQuoted,
  isAllWrapped,
  joinAnyCells,
  joinBareCells,
  joinQuotedCells,
  listSeparators,
  markBytes,
};

/** Stands for a token that the dialect lacks: valid UTF-8 never holds it. */
const NO_BYTE: u8 = 0xff;

/** It works a stretch at a time: short ones after an irregular row, then up to what the nearest cache holds. */
const SHORTEST_STRETCH: usize = 1024;
const LONGEST_STRETCH: usize = 16 * 1024;

/** Why `scan` stopped; csv/fast-scanner.ts has the same list. */
const AT_END = 0;
const AT_IRREGULAR_ROW = 1;
const AT_NON_ASCII = 2;

let delimiter: u8 = 0;
let quote: u8 = 0;
let comment: u8 = 0;
/** The fields in a row, and how many of the last are spare, and must be empty. */
let fields: usize = 0;
let spare: usize = 0;
let longestRecord: usize = 0;
/** The number of chosen columns. */
let columns: usize = 0;
/** Rows that start at this address or later are left. */
let stop: usize = 0;
let stretch = SHORTEST_STRETCH;
/** Whether rows become lines, and not cells. */
let joins = false;

/** What `scan` did: the address at which it stopped and why, the lines that it passed, and the size of those it made. */
export let stoppedAt: usize = 0;
export let stopReason = AT_END;
export let lineCount: usize = 0;
export let linesSize: usize = 0;

export function setDialect(delimiterByte: u8, quoteByte: u8, commentByte: u8): void {
  delimiter = delimiterByte;
  quote = quoteByte;
  comment = commentByte;
}

export function setRowShape(fieldCount: usize, spareCount: usize, maxRecordSize: usize): void {
  fields = fieldCount;
  spare = spareCount;
  longestRecord = maxRecordSize;
}

export function setColumnCount(count: usize): void {
  columns = count;
}

export function setNewline(newlineBytes: u16, length: usize): void {
  setLineDialect(delimiter, quote, newlineBytes, length);
}

function copyRows(rows: usize, stride: usize, cell: usize): void {
  if (hasDoubledQuote) copyCellsWithQuotes(rows, stride, columns, cell, quote);
  else if (hasQuotes) copyQuotedCells(rows, stride, columns, cell, quote);
  else copyBareCells(rows, stride, columns, cell);
}

/** Returns false, and adds nothing, if some value must be quoted otherwise than it was. */
function joinRows(rows: usize, stride: usize): bool {
  // Between tabs, a quote inside a value is written once and bare.
  if (hasDoubledQuote && delimiter === TAB) return false;
  let size: usize;
  if (hasNonAscii || hasDoubledQuote || hasQuotedSeparator) size = joinAnyCells(rows, stride, columns, linesSize);
  else if (hasQuotes) size = joinQuotedCells(rows, stride, columns, linesSize);
  else size = joinBareCells(rows, stride, columns, linesSize);
  if (!hasMetMark) linesSize = size;
  return !hasMetMark;
}

/** Adds the first regular rows of a marked stretch to the batch, which has `row` rows, and returns how many. */
function takeRows(start: usize, end: usize, limit: usize, row: usize, cell: usize): usize {
  const sound = hasQuotes && !isAllWrapped(end - start) ? hideQuoted(end - start) : end - start;
  listSeparators(start, sound);
  const lineEnd = fields * 4;
  const endLength: usize = separatorCount < fields ? 0 : lineEndLength(separatorAt(lineEnd), start + sound);
  const stride = lineEnd + endLength * 4 - 4;
  let rows: usize =
    endLength > 0
      ? checkRowEnds(min((separatorCount * 4) / stride, limit), stride, lineEnd, start + sound, row * 8)
      : 0;
  // If the rows' ends account for every line end, no row hides one.
  if (rows * endLength !== breakCount) rows = checkDelimiters(rows, stride, lineEnd, delimiter);
  if (spare > 0 || comment !== NO_BYTE) rows = checkEdges(rows, stride, lineEnd, spare, comment);
  if (start + sound < end || rows * endLength !== breakCount) stopReason = AT_IRREGULAR_ROW;
  while (rows > 0 && separatorAt((rows - 1) * stride) + 1 >= stop) rows--;
  if (rows === 0) return 0;

  if (joins && !joinRows(rows, stride)) {
    stopReason = AT_IRREGULAR_ROW;
    return 0;
  }
  if (!joins && columns > 0) copyRows(rows, stride, cell);
  stoppedAt = separatorAt(rows * stride) + 1;
  const breaks = hasQuotedSeparator ? countBreaks(stoppedAt - start) : rows * endLength;
  lineCount += breaks === rows * endLength ? rows : breaks - countPairs(start, stoppedAt - start);
  return rows;
}

/**
 * Reads at most `limit` regular rows between two addresses in the window, of those that start before `before`, into a
 * batch that has `row` rows and `cell` cells. Returns how many it read. Unless the bytes are known to be valid UTF-8,
 * it takes only ASCII. `asLines` makes lines of the rows, after `setNewline`, in place of cells.
 */
export function scan(
  from: usize,
  to: usize,
  before: usize,
  isValid: bool,
  limit: usize,
  row: usize,
  cell: usize,
  asLines: bool,
): usize {
  let total: usize = 0;
  stop = before;
  stoppedAt = from;
  stopReason = AT_END;
  lineCount = linesSize = 0;
  joins = asLines;
  for (let end = from; end < to && stoppedAt < stop && total < limit && stopReason === AT_END; ) {
    const start = stoppedAt;
    end = min(to, start + min(stretch, longestRecord));
    // A CRLF stays in one stretch.
    if (end < to && end > start + 1 && load<u8>(end - 1) === CR) end--;
    markBytes(start, end, quote, delimiter);
    if (hasNonAscii && !isValid) {
      stopReason = AT_NON_ASCII;
      break;
    }
    const rows = takeRows(start, end, limit - total, row + total, cell + total * columns);
    total += rows;
    if (rows === 0 && stretch >= longestRecord) stopReason = AT_IRREGULAR_ROW;
    if (stopReason !== AT_END) stretch = max(stretch / 4, SHORTEST_STRETCH);
    // A stretch needs room for a few rows, whatever their length.
    else if (end < to && (rows < 8 || stretch < LONGEST_STRETCH) && stretch < to - from) stretch *= 2;
  }
  return total;
}
