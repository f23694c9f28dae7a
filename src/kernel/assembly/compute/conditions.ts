// Judges rows by a condition: comparisons of cells with literals, and truths that have been computed as vectors.
import { word } from '../lib/bytes';
import { fourIntegerCells, integerBound, NO_INTEGER } from '../lib/short-integers';
import { booleanIn, momentIn, numberIn } from './cells';
import { NO_MARK, NodeWord, Op, UNDECIDED } from './node';

const FALSE: u32 = 0;
const UNKNOWN: u32 = 1;
const TRUE: u32 = 2;

/** Vectors for `compareMoments`. They are loaded from memory, since V8 would build constant ones anew for each row. */
// biome-ignore format: a line for each vector
const MOMENT_VECTORS = memory.data<i8>([
  0, 0, 0, 0, 0x2d, 0, 0, 0x2d, 0, 0, 0x54, 0, 0, 0x3a, 0, 0, // the marks of YYYY-MM-DDThh:mm
  0, 0, 0, 0, 0x2d, 0, 0, 0x2d, 0, 0, 0x20, 0, 0, 0x3a, 0, 0, // the same with a space
  0, 1, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15, -1, -1, -1, -1, // the places of its digits
  -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 14, 15, -1, -1, // those of the seconds, three bytes on
  1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, // the least century, year, month, day, hour, minute and second
  98, 0, 99, 0, 11, 0, 27, 0, 23, 0, 59, 0, 59, 0, 0, 0, // how much greater each may be
  -1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0, // the digits of a day alone
  -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 0, // and with a time
], 16);
/** The pairs of digits of the moment that cells are compared with. */
const LITERAL = memory.data(16, 16);

// @inline
function vector(index: usize): v128 {
  return v128.load(MOMENT_VECTORS + 16 * index);
}

let values: usize = 0;

/** Compares a number, a date or a boolean with the node's doubles. */
// @inline
function judgeValue(node: usize, op: Op, start: usize, end: usize): u32 {
  if (start === end) return word(node, NodeWord.IfEmpty);
  let number: f64;
  if (op === Op.Number)
    number = numberIn(start, end, word(node, NodeWord.Mark), word(node, NodeWord.DoubtsGroups) !== 0);
  else number = op === Op.Moment ? momentIn(start, end) : booleanIn(start, end);
  if (F64.isNaN(number)) return UNDECIDED;
  let order: u32 = 0;
  let value = word(node, NodeWord.First);
  for (let left = word(node, NodeWord.Count); left > 0; left--, value += 8) {
    order = 1 << (<u32>(number >= load<f64>(value)) + <u32>(number > load<f64>(value)));
    if (left > 1 && order === 2) break;
  }
  return (<u32>((word(node, NodeWord.Accepts) & order) !== 0)) << 1;
}

// @inline
function orderOfTexts(a: usize, aLength: usize, b: usize, bLength: usize): u32 {
  const shared = min(aLength, bLength);
  for (let done: usize = 0; done < shared; done += 16) {
    const at = done + <usize>ctz(i8x16.bitmask(i8x16.ne(v128.load(a + done), v128.load(b + done))) | 0x10000);
    if (at < min(shared, done + 16)) return select<u32>(1, 4, load<u8>(a + at) < load<u8>(b + at));
  }
  return 1 << (<u32>(aLength >= bLength) + <u32>(aLength > bLength));
}

// @inline
function judgeText(node: usize, start: usize, end: usize): u32 {
  let order: u32 = 0;
  let value = word(node, NodeWord.First);
  for (let left = word(node, NodeWord.Count); left > 0; left--, value += 8) {
    order = orderOfTexts(start, end - start, word(value, 0), word(value, 1));
    if (left > 1 && order === 2) break;
  }
  return (<u32>((word(node, NodeWord.Accepts) & order) !== 0)) << 1;
}

/** False if a cell has a byte that no number has, whatever its decimal mark. */
// @inline
function mayBeNumber(start: usize, end: usize): bool {
  for (let at = start; at < end; at++) {
    const byte = <u32>load<u8>(at);
    // From the plus sign to the nine, ASCII has the comma, the minus, the point and the slash too.
    if (byte - 0x2b > 14 && ((byte | 0x20) !== 0x65 || at === start)) return false;
  }
  return true;
}

function judgePair(node: usize, cells: usize, start: usize, end: usize): u32 {
  const otherStart = values + word(cells, word(node, NodeWord.First));
  const otherEnd = values + word(cells, word(node, NodeWord.First) + 1);
  if (start === end || otherStart === otherEnd) return UNKNOWN;
  const how = <Op>word(node, NodeWord.Count);
  let order = orderOfTexts(start, end - start, otherStart, otherEnd - otherStart);
  if (
    how === Op.Moment ||
    (how === Op.Number && order !== 2 && mayBeNumber(start, end) && mayBeNumber(otherStart, otherEnd))
  ) {
    const a = how === Op.Moment ? momentIn(start, end) : numberIn(start, end, NO_MARK, false);
    const b = how === Op.Moment ? momentIn(otherStart, otherEnd) : numberIn(otherStart, otherEnd, NO_MARK, false);
    // The double of a moment says only whether its second has a fraction, and not which.
    if (F64.isNaN(a + b) || (a === b && a !== floor(a))) return UNDECIDED;
    order = 1 << (<u32>(a >= b) + <u32>(a > b));
  }
  return (<u32>((word(node, NodeWord.Accepts) & order) !== 0)) << 1;
}

/** `cells` is the address of the offset of the first cell of row number `row`. */
function judge(node: usize, cells: usize, row: u32): u32 {
  const op = <Op>word(node, NodeWord.Op);
  if (op <= Op.Not) return judgeParts(op, word(node, NodeWord.First), cells, row);
  if (op === Op.Given) return load<u8>(word(node, NodeWord.First) + row);
  const start = values + word(cells, word(node, NodeWord.Place));
  const end = values + word(cells, word(node, NodeWord.Place) + 1);
  if (op <= Op.Boolean) return judgeValue(node, op, start, end);
  if (op === Op.Text) return judgeText(node, start, end);
  if (op === Op.Pair) return judgePair(node, cells, start, end);
  return op === Op.Null ? select<u32>(TRUE, FALSE, start === end) : UNDECIDED;
}

/** Joins the truths of `part` and of those after it. */
function judgeParts(op: Op, part: usize, cells: usize, row: u32): u32 {
  const settling = op === Op.Or ? TRUE : FALSE;
  let result = TRUE - settling;
  for (; part !== 0; part = word(part, NodeWord.Next)) {
    const truth = judge(part, cells, row);
    if (truth === UNDECIDED) return truth;
    if (op === Op.Not) return TRUE - truth;
    if (truth === settling) return truth;
    if (truth === UNKNOWN) result = truth;
  }
  return result;
}

/** Writes the truths of a comparison from `row` on, while four rows in turn hold short integers. Returns where it stopped. */
function compareIntegers(node: usize, cells: usize, rowSize: usize, row: u32, rows: u32, truths: usize): u32 {
  const value = load<f64>(word(node, NodeWord.First));
  const below = integerBound(ceil(value));
  const above = integerBound(floor(value));
  const accepts = <u32>word(node, NodeWord.Accepts);
  const ifLess = i32x4.splat(accepts & 1 ? TRUE : FALSE);
  const ifEqual = i32x4.splat(accepts & 2 ? TRUE : FALSE);
  const ifGreater = i32x4.splat(accepts & 4 ? TRUE : FALSE);
  const valuesAt = values;
  for (let cell = cells + row * rowSize; row + 4 <= rows; row += 4, cell += 4 * rowSize) {
    const numbers = fourIntegerCells(valuesAt, cell, rowSize);
    if (v128.any_true(i32x4.eq(numbers, i32x4.splat(NO_INTEGER)))) break;
    const unlessLess = v128.bitselect(ifGreater, ifEqual, i32x4.gt_s(numbers, above));
    const found = v128.bitselect(ifLess, unlessLess, i32x4.lt_s(numbers, below));
    const shorts = i16x8.narrow_i32x4_s(found, found);
    v128.store_lane<u32>(truths + row, i8x16.narrow_i16x8_s(shorts, shorts), 0);
  }
  return row;
}

/**
 * Writes the truths of a comparison with one moment. The usual cell, a day up to the 28th with whole seconds or no time,
 * becomes a vector of its pairs of digits, which is checked and compared at once.
 */
function compareMoments(node: usize, cells: usize, rowSize: usize, rows: u32, truths: usize): void {
  let rest = <i64>load<f64>(word(node, NodeWord.First));
  for (let pair = 6; pair >= 0; pair--, rest /= 100)
    store<i16>(LITERAL + 2 * pair, <i16>(pair > 0 ? rest % 100 : rest));
  const accepts = <u32>word(node, NodeWord.Accepts);
  const valuesAt = values;
  for (let row: u32 = 0, cell = cells; row < rows; row++, cell += rowSize) {
    const start = valuesAt + word(cell, 0);
    const length = word(cell, 1) - word(cell, 0);
    const head = v128.load(start);
    // The bits of the two hyphens, of the T or the space, and of the first colon.
    const marks = i8x16.bitmask(v128.or(i8x16.eq(head, vector(0)), i8x16.eq(head, vector(1)))) & 0x2490;
    const hasTime = length === 19 || (length === 20 && load<u8>(start, 19) === 0x5a);
    const isUsual = hasTime
      ? marks === 0x2490 && load<u8>(start, 16) === 0x3a
      : length === 10 && (marks & 0x90) === 0x90;
    const bytes = v128.or(i8x16.swizzle(head, vector(2)), i8x16.swizzle(v128.load(start, 3), vector(3)));
    const digits = v128.and(i8x16.sub(bytes, i8x16.splat(0x30)), vector(6 + <usize>hasTime));
    const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
    const strays = v128.or(
      i8x16.sub_sat_u(digits, i8x16.splat(9)),
      i16x8.sub_sat_u(i16x8.sub(pairs, vector(4)), vector(5)),
    );
    if (!isUsual || v128.any_true(strays)) {
      store<u8>(truths + row, judgeValue(node, Op.Moment, start, start + length));
      continue;
    }
    // The first pair that differs decides, and so the lower of the two masks' lowest bits.
    const less = ctz(i16x8.bitmask(i16x8.lt_s(pairs, v128.load(LITERAL))));
    const greater = ctz(i16x8.bitmask(i16x8.gt_s(pairs, v128.load(LITERAL))));
    store<u8>(truths + row, ((accepts >> (<u32>(greater <= less) + <u32>(greater < less))) & 1) << 1);
  }
}

/** Lists the rows that are not false. */
function listOpenRows(truths: usize, rows: u32, list: usize): u32 {
  let count: u32 = 0;
  v128.store(truths + rows, i8x16.splat(<u8>FALSE));
  for (let first: u32 = 0; first < rows; first += 16) {
    let open = i8x16.bitmask(i8x16.ne(v128.load(truths + first), i8x16.splat(<u8>FALSE)));
    for (; open; open &= open - 1) store<u32>(list + (count++ << 2), first + ctz(open));
  }
  return count;
}

/** How many rows of the latest call were left undecided. */
export let undecidedCount: u32 = 0;
/** How many went through `compareIntegers`. */
export let integerCount: u32 = 0;

/** Writes a truth for each row, and lists the true rows, counting from `firstRow`. Returns the length of that list. */
export function judgeRows(
  root: usize,
  valuesAt: usize,
  offsets: usize,
  width: usize,
  firstRow: u32,
  rows: u32,
  truths: usize,
  list: usize,
): u32 {
  values = valuesAt;
  const rowSize = width << 2;
  // The first test has a tight loop of its own. A row that it finds false needs nothing more.
  const first = <Op>word(root, NodeWord.Op) === Op.And ? word(root, NodeWord.First) : root;
  const op = <Op>word(first, NodeWord.Op);
  const column = offsets + (word(first, NodeWord.Place) << 2);
  const isComparison = op === Op.Number && word(first, NodeWord.Count) === 1;
  let row: u32 = 0;
  integerCount = 0;
  const isOneMoment = op === Op.Moment && word(first, NodeWord.Count) === 1;
  if (op === Op.Given) memory.copy(truths, word(first, NodeWord.First), rows);
  else if (isOneMoment) compareMoments(first, column, rowSize, rows, truths);
  while (op !== Op.Given && !isOneMoment && row < rows) {
    const from = row;
    if (isComparison) row = compareIntegers(first, column, rowSize, row, rows, truths);
    integerCount += row - from;
    // Where that gets nowhere, it is not worth trying again soon.
    const until = min(rows, row + (row > from ? 4 : 64));
    for (let cell = column + row * rowSize; row < until; row++, cell += rowSize) {
      const start = valuesAt + word(cell, 0);
      const end = valuesAt + word(cell, 1);
      let truth: u32 = UNDECIDED;
      if (op > Op.Not && op <= Op.Boolean) truth = judgeValue(first, op, start, end);
      else if (op === Op.Text) truth = judgeText(first, start, end);
      store<u8>(truths + row, truth);
    }
  }
  const open = listOpenRows(truths, rows, list);
  let count: u32 = 0;
  undecidedCount = 0;
  for (let index: u32 = 0; index < open; index++) {
    const row = word(list, index);
    let truth = <u32>load<u8>(truths + row);
    const cells = offsets + row * rowSize;
    if (first !== root && truth === TRUE) truth = judgeParts(Op.And, word(first, NodeWord.Next), cells, row);
    else if (first !== root || truth === UNDECIDED) truth = judge(root, cells, row);
    store<u8>(truths + row, truth);
    store<u32>(list + (count << 2), firstRow + row);
    count += <u32>(truth === TRUE);
    undecidedCount += <u32>(truth === UNDECIDED);
  }
  return count;
}
