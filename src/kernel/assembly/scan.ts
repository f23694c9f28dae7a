// The fast parser. It takes sound rows and stops before the first that the general parser must see: one with a misplaced
// quote, a width or a line end that the rules do not take, or a sign of damage. Its owner is csv/fast-scanner.ts.
import { CR, findSpecial, LF, NO_BYTE, TAB } from './lib/bytes';
import {
  comment,
  delimiter,
  delimiterLength,
  ENDS_LOOSELY,
  fields,
  KEEPS_WIDTHS,
  LEAVES_DAMAGE,
  LEAVES_EMPTY_ROWS,
  LEAVES_QUOTED_ROWS,
  labelCount,
  longestRecord,
  NOTES_QUOTING,
  ownEndLength,
  quote,
  rules,
  SKIPS_INITIAL_SPACE,
  spare,
  TRIMS_START,
  typedField,
} from './scan/dialect';
import { checkQuotedLines, findNulRun } from './scan/guards';
import {
  hasShortCells,
  joinAnyCells,
  joinBareCells,
  joinBareCellsWithConstants,
  joinGuardedCells,
  joinQuotedCells,
  joinShortCells,
  looksForFormulas,
  needsWriter,
} from './scan/lines';
import { excuseQuotes, markLongDelimiters } from './scan/loose-quotes';
import { copyLooseCells, isAtOddRow, listEnd, listRows, placeRegularRows } from './scan/loose-rows';
import { COLUMNS, NEWLINE, SPANS, WIDTHS, WINDOW } from './scan/memory';
import { countOwnLines, markLongEnds } from './scan/own-ends';
import {
  checkDelimiters,
  checkEdges,
  checkMarks,
  checkRowEnds,
  copyBareCells,
  copyCellsWithConstants,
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
  hasFourNuls,
  hasNonAscii,
  hasQuotedSeparator,
  hasQuotes,
  hideQuoted,
  isAllWrapped,
  listDenseBlocks,
  listSeparators,
  listSparseBlocks,
  listUsualBlocks,
  markBytes,
  separatorCount,
} from './scan/separators';
import { copyWholeRows, placeCells, squeezeSeparators } from './scan/whole-rows';

export { setDialect, setRowShape } from './scan/dialect';
export { setNewline } from './scan/lines';
export { setWidths } from './scan/loose-rows';
export {
  CAPACITY,
  CLASSES,
  COLUMNS,
  CONSTANT_ENTRIES,
  CONSTANTS_SIZE,
  DELIMITER,
  HEADER,
  LABELS,
  LINES,
  MOST_ROWS,
  NEWLINE,
  OFFSETS,
  QUOTED,
  SEPARATORS,
  SPANS,
  VALUES,
  WIDTHS,
  WINDOW,
} from './scan/memory';
// Exported only to keep them from being inlined into one function, whose loops V8 would give fewer registers.
export {
  checkEdges,
  checkMarks,
  checkQuotedLines,
  checkRowEnds,
  copyBareCells,
  copyCellsWithConstants,
  copyCellsWithQuotes,
  copyLooseCells,
  copyQuotedCells,
  countBreaks,
  countPairs,
  excuseQuotes,
  findNulRun,
  hideQuoted,
  isAllWrapped,
  joinAnyCells,
  joinBareCells,
  joinBareCellsWithConstants,
  joinGuardedCells,
  joinQuotedCells,
  joinShortCells,
  listDenseBlocks,
  listRows,
  listSparseBlocks,
  listUsualBlocks,
  markBytes,
  markLongDelimiters,
  markLongEnds,
  placeCells,
  squeezeSeparators,
};

/** It works a stretch at a time: short ones after an irregular row, then up to what the nearest cache holds. */
const SHORTEST_STRETCH: usize = 1024;
const LONGEST_STRETCH: usize = 16 * 1024;

/** Where cells are this long on average, copying each is quicker than `copyWholeRows`. */
const LONG_CELL: usize = 20;

/** Why `scan` stopped; csv/fast-scanner.ts has the same list. */
const AT_END = 0;
const AT_IRREGULAR_ROW = 1;
const AT_NON_ASCII = 2;

/** The number of chosen columns; whether they were chosen at all; and whether some are constants, or hold a quote. */
let columns: usize = 0;
let choosesColumns = false;
let hasConstants = false;
let hasQuoteInConstant = false;
/** Whether the columns are all the fields, in order. */
let takesAll = false;
/** Rows that start at this address or later are left. */
let stop: usize = 0;
let stretch = SHORTEST_STRETCH;
/** Whether rows become lines, and not cells. */
let joins = false;
/** The batch's first row of this scan, and its cells so far. */
let firstRow: usize = 0;
let cellCount: usize = 0;

/** What `scan` did: the address at which it stopped and why, the lines that it passed, and the size of those it made. */
export let stoppedAt: usize = 0;
export let stopReason = AT_END;
export let lineCount: usize = 0;
export let linesSize: usize = 0;
/** Whether some rows were loose. If so, every row's width is in `WIDTHS`. */
export let hasLooseRows = false;
/** How many of the rows were copied whole, and how many were joined as short cells. */
export let wholeRows: usize = 0;
export let shortRows: usize = 0;

export function setColumns(count: usize, isChosen: bool, constants: bool, quoteInConstant: bool): void {
  columns = count;
  choosesColumns = isChosen;
  hasConstants = constants;
  hasQuoteInConstant = quoteInConstant;
  takesAll = count === fields;
  for (let column: usize = 0; column < count * 4; column += 4)
    if (load<u32>(column, COLUMNS) !== column) takesAll = false;
}

// @inline
function hasWideGaps(): bool {
  return delimiterLength > 1 || (rules & (SKIPS_INITIAL_SPACE | TRIMS_START)) !== 0;
}

/** Whether a cell is more than the bytes between two separators, less their quotes. */
// @inline
function hasLooseFields(): bool {
  return hasWideGaps() || (rules & NOTES_QUOTING) !== 0;
}

function copyRows(rows: usize, stride: usize, row: usize): void {
  if (columns === 0) return;
  if (hasLooseFields()) copyLooseCells(placeRegularRows(rows, stride, row), row, cellCount, columns, true);
  else if (hasConstants) copyCellsWithConstants(rows, stride, columns, cellCount, quote);
  else if (hasDoubledQuote) copyCellsWithQuotes(rows, stride, columns, cellCount, quote);
  else if (hasQuotes) copyQuotedCells(rows, stride, columns, cellCount, quote);
  else if (takesAll && separatorAt(rows * stride) - separatorAt(0) < LONG_CELL * rows * fields)
    wholeRows += copyWholeRows(rows, stride, fields, cellCount);
  else copyBareCells(rows, stride, columns, cellCount);
  cellCount += rows * columns;
}

/** Returns false, and adds nothing, if some value must be written otherwise than it was. */
function joinRows(rows: usize, stride: usize): bool {
  // Between tabs, a quote inside a value is written once and bare.
  if ((hasDoubledQuote || hasQuoteInConstant) && delimiter === TAB) return false;
  let size: usize;
  if (looksForFormulas || (hasConstants && (hasQuotes || hasNonAscii)))
    size = joinGuardedCells(rows, stride, columns, linesSize);
  else if (hasConstants) size = joinBareCellsWithConstants(rows, stride, columns, linesSize);
  else if (hasNonAscii || hasDoubledQuote || hasQuotedSeparator) size = joinAnyCells(rows, stride, columns, linesSize);
  else if (hasQuotes) size = joinQuotedCells(rows, stride, columns, linesSize);
  else if (hasShortCells(columns)) {
    size = joinShortCells(rows, stride, columns, linesSize);
    shortRows += rows;
  } else size = joinBareCells(rows, stride, columns, linesSize);
  if (!needsWriter) linesSize = size;
  return !needsWriter;
}

/** Of the stretch's first `rows` rows, those before one that may have swallowed others in its quotes. */
function beforeSwallowingRow(start: usize, rows: usize, row: usize): usize {
  if (!hasQuotedSeparator || fields < 2 || !(rules & LEAVES_QUOTED_ROWS)) return rows;
  const sound = checkQuotedLines(start, rows, row * 8);
  if (sound < rows) stopReason = AT_IRREGULAR_ROW;
  return sound;
}

function passLines(start: usize, end: usize): void {
  const breaks = countBreaks(end - start);
  lineCount += ownEndLength > 0 ? countOwnLines(start, end, breaks) : breaks - countPairs(start, end - start);
  stoppedAt = end;
}

function noteRegularWidths(from: usize, to: usize): void {
  for (let row = from; row < to; row++) store<u32>(row * 4, fields, WIDTHS);
}

function takeLooseRows(start: usize, length: usize, limit: usize, row: usize): usize {
  if (!hasLooseRows) noteRegularWidths(firstRow, row);
  hasLooseRows = true;
  const listed = listRows(start, length, stop, limit, row);
  if (isAtOddRow) stopReason = AT_IRREGULAR_ROW;
  const rows = beforeSwallowingRow(start, listed, row);
  cellCount = copyLooseCells(rows, row, cellCount, columns, choosesColumns || !(rules & KEEPS_WIDTHS));
  passLines(start, rows < listed ? WINDOW + load<u32>((row + rows) * 8, SPANS) : listEnd);
  return rows;
}

/** The quick way, for rows that all have the same width and line end. It turns to the other at any that do not. */
function takeRegularRows(start: usize, length: usize, limit: usize, row: usize): usize {
  const lineEnd = fields * 4;
  const endLength: usize = separatorCount < fields ? 0 : lineEndLength(separatorAt(lineEnd), start + length);
  const stride = lineEnd + endLength * 4 - 4;
  const most = endLength > 0 ? min((separatorCount * 4) / stride, limit) : 0;
  let rows: usize = endLength > 0 ? checkRowEnds(most, stride, lineEnd, start + length, row * 8) : 0;
  // If the rows' ends account for every line end, no row hides one.
  const isWhole = rows * endLength === breakCount;
  if (!isWhole && !joins) return takeLooseRows(start, length, limit, row);
  if (!isWhole) rows = checkDelimiters(rows, stride, lineEnd, delimiter);
  const hasDoubts = comment !== NO_BYTE || typedField < fields || labelCount > 0 || (rules & LEAVES_EMPTY_ROWS) !== 0;
  if (spare > 0 || hasDoubts) rows = checkEdges(rows, stride, lineEnd, spare);
  else if (hasNonAscii && rules & LEAVES_DAMAGE) rows = checkMarks(rows, stride);
  if (rows * endLength !== breakCount) stopReason = AT_IRREGULAR_ROW;
  while (rows > 0 && separatorAt((rows - 1) * stride) + 1 >= stop) rows--;
  const hasQuotedBreak = hasQuotedSeparator && countBreaks(length) !== breakCount;
  if (hasQuotedBreak) rows = beforeSwallowingRow(start, rows, row);
  if (rows === 0) return 0;

  if (!joins) copyRows(rows, stride, row);
  else if (!joinRows(rows, stride)) {
    stopReason = AT_IRREGULAR_ROW;
    return 0;
  }
  if (hasLooseRows) noteRegularWidths(row, row + rows);
  const end = separatorAt(rows * stride) + 1;
  if (hasQuotedBreak || ownEndLength > 0) passLines(start, end);
  else {
    lineCount += rows;
    stoppedAt = end;
  }
  return rows;
}

/** Adds the first sound rows of a marked stretch to the batch, which has `row` rows, and returns how many. */
function takeRows(start: usize, end: usize, limit: usize, row: usize): usize {
  const length = end - start;
  if (ownEndLength > 1) markLongEnds(start, length);
  if (delimiterLength > 1) markLongDelimiters(start, length);
  let sound = hasQuotes && !isAllWrapped(length) ? hideQuoted(length) : length;
  if (sound < length && hasWideGaps()) sound = excuseQuotes(start, length);
  if (hasFourNuls && rules & LEAVES_DAMAGE) sound = findNulRun(start, sound);
  if (ownEndLength > 0 && hasQuotes && rules & LEAVES_QUOTED_ROWS) {
    // Quotes may have swallowed lines that end otherwise than the rows do.
    const lfs = i8x16.splat(LF);
    sound = min(sound, findSpecial(start, end, lfs, lfs, lfs) - start);
  }
  if (sound < length) stopReason = AT_IRREGULAR_ROW;
  listSeparators(start, sound);
  // A lone field may be all blanks, and spare ones lie further apart.
  const isLoose = (hasWideGaps() && (fields < 2 || spare > 0)) || (rules & ENDS_LOOSELY) !== 0;
  return isLoose ? takeLooseRows(start, sound, limit, row) : takeRegularRows(start, sound, limit, row);
}

/**
 * Reads at most `limit` sound rows between two addresses in the window, of those that start before `before`, into a
 * batch that has `row` rows and `cell` cells. Returns how many it read. Unless the bytes are known to be valid UTF-8,
 * it takes only ASCII. `asLines` makes lines of regular rows, after `setNewline`, in place of cells.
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
  lineCount = linesSize = wholeRows = shortRows = 0;
  joins = asLines;
  firstRow = row;
  cellCount = cell;
  hasLooseRows = false;
  for (let end = from; end < to && stoppedAt < stop && total < limit && stopReason === AT_END; ) {
    const start = stoppedAt;
    end = min(to, start + min(stretch, longestRecord));
    // A line end stays in one stretch.
    for (let back = 0; back < 2 && end < to && end > start + 1 && load<u8>(end - 1) === CR; back++) end--;
    const ownEnd = ownEndLength === 1 ? load<u8>(NEWLINE) : NO_BYTE;
    markBytes(start, end, quote, delimiter, ownEndLength > 0 ? ownEnd : LF, ownEndLength > 0 ? ownEnd : CR);
    if (hasNonAscii && !isValid) {
      stopReason = AT_NON_ASCII;
      break;
    }
    const rows = takeRows(start, end, limit - total, row + total);
    total += rows;
    if (rows === 0 && stretch >= longestRecord) stopReason = AT_IRREGULAR_ROW;
    if (stopReason !== AT_END) stretch = max(stretch / 4, SHORTEST_STRETCH);
    // A stretch needs room for a few rows, whatever their length.
    else if (end < to && (rows < 8 || stretch < LONGEST_STRETCH) && stretch < to - from) stretch *= 2;
  }
  return total;
}
