// The fast reader of JSON rows. Its owner is formats/json/fast-rows.ts. It takes only rows that are valid and that hold
// nothing new, and stops at any other, so all errors, notices and columns come from the plain reader.
import { copyShort, LF, mask64, word } from './lib/bytes';
import {
  FIELD_END,
  FIELD_ROW,
  FIELD_SIZE,
  FIELD_START,
  FIELD_TAKES,
  KIND_BOOLEAN,
  KIND_JSON,
  KIND_NULL,
  KIND_NUMBER,
  KIND_STRING,
  TAKES_MEMBERS,
  TAKES_NULL,
  TAKES_VALUE,
  TAKES_WHOLE_OBJECT,
} from './read-json/fields';
import { findKey, KEY_FIELD, KEY_FIRST_INSIDE, KEY_LEAD_LENGTH, KEY_NEXT, leadsTo, valueAt } from './read-json/keys';
import { learnModel, modelEnd, takeLikeModel } from './read-json/model';
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  copyCompact,
  copyUnescaped,
  isOpener,
  LETTER_N,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  skipBlanks,
  skipScalar,
  skipValue,
} from './read-json/values';

export { addKey, setBuckets } from './read-json/keys';
// Exported only to keep it from being inlined.
export { takeLikeModel };

/** The deepest nesting in a row that is done here. */
const DEPTH = 64;

let input: usize = 0;
let rootKey: usize = 0;
let fields: usize = 0;
let values: usize = 0;
let offsets: usize = 0;
let kinds: usize = 0;
let spans: usize = 0;
/** For each column, the address of its field. */
let columns: usize = 0;
let width: usize = 0;
let rowsAreArrays = false;
let longestRow: usize = 0;
let batchSize: usize = 0;
/** Tells this row's values in the fields from older ones. */
let row: u64 = 0;

/** After `readRows`, the offset at which the last row ended. */
export let stoppedAt: usize = 0;
/** How many of its rows were like its first. */
export let alikeCount: usize = 0;

/** The first key and the first field stand for the row itself. */
export function setInput(inputAt: usize, keysAt: usize, fieldsAt: usize): void {
  input = inputAt;
  rootKey = keysAt;
  fields = fieldsAt;
  store<u32>(rootKey, fields, KEY_FIELD);
}

/** A batch is full once its bytes and cells come to `size`. */
export function setBatch(valuesAt: usize, offsetsAt: usize, kindsAt: usize, spansAt: usize, size: usize): void {
  values = valuesAt;
  offsets = offsetsAt;
  kinds = kindsAt;
  spans = spansAt;
  batchSize = size;
}

/** Arrays must have `count` elements, which go to the fields after the first. */
export function setColumns(columnsAt: usize, count: usize, arrays: bool, longest: usize): void {
  columns = columnsAt;
  width = count;
  rowsAreArrays = arrays;
  longestRow = longest;
}

// @inline
function setValue(field: usize, stamp: u64, start: usize, end: usize): void {
  store<u64>(field, stamp, FIELD_ROW);
  store<u32>(field, start, FIELD_START);
  store<u32>(field, end, FIELD_END);
}

/** Sets a field's value, unless it has one in this row already or does not take that `sort`. */
// @inline
function takeValue(field: usize, sort: u32, stamp: u64, start: usize, end: usize): bool {
  if (load<u64>(field, FIELD_ROW) === stamp) return false;
  setValue(field, stamp, start, end);
  return (load<u32>(field, FIELD_TAKES) & sort) !== 0;
}

/** Deals with the array or object at `at`, which is the value of `key`. Returns its end, or 0. */
function scanNested(at: usize, key: usize, depth: i32): usize {
  const field: usize = load<u32>(key, KEY_FIELD);
  const takes = load<u32>(field, FIELD_TAKES);
  const hasMembers = load<u8>(at) === OPEN_OBJECT && load<u8>(skipBlanks(at + 1)) !== CLOSE_OBJECT;
  if (hasMembers && !(takes & TAKES_WHOLE_OBJECT)) {
    return takes & TAKES_MEMBERS && depth > 0 ? scanObject(at, key, depth - 1) : 0;
  }
  const end = skipValue(at, depth);
  return takeValue(field, TAKES_VALUE, row, at, end) ? end : 0;
}

/** Gives the members of the object at `at`, which is the value of `outer`, to their fields. Returns its end, or 0. */
function scanObject(at: usize, outer: usize, depth: i32): usize {
  const stamp = row;
  let guess = outer + KEY_FIRST_INSIDE;
  do {
    let key: usize = load<u32>(guess);
    let start = at + 1;
    if (leadsTo(key, start)) {
      start += load<u32>(key, KEY_LEAD_LENGTH);
    } else {
      key = findKey(load<u32>(outer, KEY_FIELD), start);
      if (key === 0) return 0;
      store<u32>(guess, key);
      start = valueAt;
    }
    guess = key + KEY_NEXT;

    const field: usize = load<u32>(key, KEY_FIELD);
    const first = load<u8>(start);
    if (isOpener(first)) {
      at = scanNested(start, key, depth);
    } else {
      at = skipScalar(start);
      if (!takeValue(field, select(TAKES_NULL, TAKES_VALUE, first === LETTER_N), stamp, start, at)) return 0;
    }
    if (at === 0) return 0;
    if (load<u8>(at) !== COMMA) at = skipBlanks(at);
  } while (load<u8>(at) === COMMA);
  return load<u8>(at) === CLOSE_OBJECT ? at + 1 : 0;
}

function scanArray(at: usize): usize {
  for (let column: usize = 1; column <= width; column++) {
    const start = skipBlanks(at + 1);
    at = isOpener(load<u8>(start)) ? skipValue(start, DEPTH) : skipScalar(start);
    if (at === 0) return 0;
    setValue(fields + column * FIELD_SIZE, row, start, at);
    at = skipBlanks(at);
    if (load<u8>(at) !== (column < width ? COMMA : CLOSE_ARRAY)) return 0;
  }
  return width > 0 ? at + 1 : 0;
}

/** Adds the row's cells to the batch, from cell number `cell` and address `to` on. Returns the end of their values. */
function addCells(cell: usize, to: usize): usize {
  const stamp = row;
  const base = values;
  let offsetAt = offsets + (cell << 2);
  let kindAt = kinds + cell;
  for (let column = columns, last = columns + (width << 2); column < last; column += 4) {
    const field: usize = load<u32>(column);
    let kind = KIND_NULL;
    if (load<u64>(field, FIELD_ROW) === stamp) {
      const start: usize = load<u32>(field, FIELD_START);
      const end: usize = load<u32>(field, FIELD_END);
      const first = load<u8>(start);
      if (first === QUOTE) {
        kind = KIND_STRING;
        to = copyUnescaped(to, start + 1, end - 1);
      } else if (isOpener(first)) {
        kind = KIND_JSON;
        to = copyCompact(to, start, end);
      } else {
        const isNull = first === LETTER_N;
        kind = select(KIND_NUMBER, select(KIND_NULL, KIND_BOOLEAN, isNull), first < OPEN_ARRAY);
        to = copyShort(to, start, select<usize>(0, end - start, isNull));
      }
    }
    offsetAt += 4;
    store<u32>(offsetAt, to - base);
    store<u8>(kindAt++, kind);
  }
  return to;
}

/**
 * Adds up to `limit` rows that lie between offsets `from` and `to` to a batch of `rowCount` rows and `cellCount` cells,
 * and returns how many. A NUL byte follows the input. Rows in a list have commas between them.
 */
export function readRows(
  from: usize,
  to: usize,
  commaFirst: bool,
  inList: bool,
  limit: usize,
  rowCount: usize,
  cellCount: usize,
): usize {
  let at = input + from;
  let out = values + word(offsets, cellCount);
  let needsComma = commaFirst;
  let rows: usize = 0;
  let hasModel = false;
  alikeCount = 0;
  for (; rows < limit && out - values + cellCount < batchSize; rows++) {
    let start = skipBlanks(at);
    if (needsComma) {
      if (load<u8>(start) !== COMMA) break;
      start = skipBlanks(start + 1);
    }
    row++;
    if (load<u8>(start) !== (rowsAreArrays ? OPEN_ARRAY : OPEN_OBJECT)) break;
    // Where most rows differ from the model, it is not worth trying.
    const triesModel = hasModel && alikeCount * 2 + 8 > rows;
    let end = triesModel ? takeLikeModel(start, out, values, offsets + (cellCount << 2), kinds + cellCount) : 0;
    const isAlike = end !== 0;
    if (!isAlike) end = rowsAreArrays ? scanArray(start) : scanObject(start, rootKey, DEPTH);
    if (end === 0 || end > input + to || end - start > longestRow) break;
    if (width > 0) out = isAlike ? modelEnd : addCells(cellCount, out);
    if (rows === 0 && !rowsAreArrays) hasModel = learnModel(start, rootKey, row, columns, width);
    alikeCount += <usize>isAlike;
    cellCount += width;
    const span = spans + ((rowCount + rows) << 3);
    store<u32>(span, start - input);
    store<u32>(span, end - input, 4);
    at = end;
    needsComma = inList;
  }
  stoppedAt = at - input;
  return rows;
}

/** The line feeds between two offsets of the input. */
export function countLines(from: usize, to: usize): u32 {
  const lineFeeds = i8x16.splat(LF);
  let count: u32 = 0;
  let at = input + from;
  for (const end = input + to; at + 64 <= end; at += 64) {
    const a = i8x16.eq(v128.load(at), lineFeeds);
    const b = i8x16.eq(v128.load(at, 16), lineFeeds);
    const c = i8x16.eq(v128.load(at, 32), lineFeeds);
    const d = i8x16.eq(v128.load(at, 48), lineFeeds);
    count += <u32>popcnt(mask64(a, b, c, d));
  }
  for (; at < input + to; at++) count += <u32>(load<u8>(at) === LF);
  return count;
}
