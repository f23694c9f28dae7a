// Passes the common cells of a Table Schema on their bytes. It never fails one: what it cannot vouch for, it marks
// for the plain rules. Its owner is validate/rules/fast-check.ts.
// biome-ignore-all lint/correctness/noPrecisionLoss: the long literals are 64-bit integers here

import { lookUp } from './check/memo';
import { Automaton, Mode, Part, RuleAt, Tail } from './check/rule';
import { calendarFaults, calendarParts, passCodes, passDecimals, passIntegers, passMoments } from './check/runs';

// Exported only to keep them from being inlined.
export { passCodes, passDecimals, passIntegers, passMoments };

const ZERO: u8 = 0x30;
const MINUS: u8 = 0x2d;
const PLUS: u8 = 0x2b;

/** The number of digits from `at` on, before `end`. */
// @inline
function digitRun(at: usize, end: usize): usize {
  let run: usize = 0;
  let found: usize = 16;
  while (found === 16 && at + run < end) {
    const others = i8x16.gt_u(i8x16.sub(v128.load(at + run), i8x16.splat(ZERO)), i8x16.splat(9));
    found = <usize>ctz(i8x16.bitmask(others) | 0x10000);
    run += found;
  }
  return min(run, end - at);
}

/** The value of eight digits in a word, the first lowest. A zero byte counts as the digit 0. */
// @inline
function eightDigits(word: u64): i32 {
  const pairs = ((word & 0x0f0f0f0f0f0f0f0f) * (10 * 0x100 + 1)) >> 8;
  const fours = ((pairs & 0x00ff00ff00ff00ff) * (100 * 0x10000 + 1)) >> 16;
  return <i32>(((fours & 0x0000ffff0000ffff) * (((<u64>10000) << 32) + 1)) >> 32);
}

/** The value of `count` digits, at least one. */
// @inline
function wholeValue(at: usize, count: usize): f64 {
  const lead = ((count - 1) & 7) + 1;
  let value = <f64>eightDigits(load<u64>(at) << (<u64>(64 - 8 * lead)));
  for (let done = lead; done < count; done += 8) value = value * 1e8 + <f64>eightDigits(load<u64>(at + done));
  return value;
}

/** The value of the first eight of `count` decimals, at least one. */
// @inline
function fractionValue(at: usize, count: usize): f64 {
  return <f64>eightDigits(load<u64>(at) & (u64.MAX_VALUE >> <u64>(64 - 8 * min<usize>(count, 8)))) * 1e-8;
}

// @inline
function isInside(rule: usize, value: f64): bool {
  return value > load<f64>(rule, RuleAt.Low) && value < load<f64>(rule, RuleAt.High);
}

function isExponent(at: usize, end: usize): bool {
  if (end - at < 2 || (load<u8>(at) | 0x20) !== 0x65) return false;
  const digits = at + 1 + <usize>(load<u8>(at, 1) === MINUS || load<u8>(at, 1) === PLUS);
  return digits < end && digits + digitRun(digits, end) === end;
}

/** Whether the one to eight bytes that follow the sign are digits, and their value is within the bounds. */
// @inline
function isShortInteger(rule: usize, at: usize, count: usize, sign: i32): bool {
  const digits = (load<u64>(at) ^ 0x3030303030303030) << (<u64>(64 - 8 * count));
  if (((digits + 0x7676767676767676) | digits) & 0x8080808080808080) return false;
  return !load<bool>(rule, RuleAt.IsBounded) || isInside(rule, <f64>(sign * eightDigits(digits)));
}

// @inline
function isNumber(rule: usize, at: usize, end: usize, isInteger: bool): bool {
  if (at === end) return false;
  const minus = <usize>(load<u8>(at) === MINUS);
  const sign = 1 - 2 * <i32>minus;
  if (isInteger && end - at - minus - 1 < 8) return isShortInteger(rule, at + minus, end - at - minus, sign);
  const whole = digitRun(at + minus, end);
  if (whole === 0) return false;
  const point = at + minus + whole;
  const hasPoint = !isInteger && point < end && load<u8>(point) === load<u8>(rule, RuleAt.Point);
  const decimals = hasPoint ? digitRun(point + 1, end) : 0;
  const rest = point + <usize>hasPoint + decimals;
  if (!load<bool>(rule, RuleAt.IsBounded)) return rest === end || (!isInteger && isExponent(rest, end));
  if (rest !== end || whole > 32) return false;
  const size = wholeValue(at + minus, whole) + (decimals > 0 ? fractionValue(point + 1, decimals) : 0);
  return isInside(rule, size * <f64>sign);
}

// @inline
function isText(rule: usize, at: usize, end: usize): bool {
  const least = load<f64>(rule, RuleAt.Low);
  const most = load<f64>(rule, RuleAt.High);
  let characters = <i32>(end - at);
  // A character has one to four bytes, which often settles it.
  if (<f64>characters <= most && <f64>((characters + 3) >> 2) >= least) return true;
  for (let from = at; from < end; from += 16) {
    const continuations = i8x16.bitmask(i8x16.lt_s(v128.load(from), i8x16.splat(-0x40)));
    characters -= popcnt(continuations & ((1 << (<i32>min<usize>(end - from, 16))) - 1));
  }
  return <f64>characters >= least && <f64>characters <= most;
}

// @inline
function isAccepted(rule: usize, start: usize, end: usize): bool {
  const table = <usize>load<u32>(rule, RuleAt.Automaton);
  let row = table + Automaton.Start * Automaton.RowSize;
  for (let at = start; at < end; at++) row = table + <usize>load<u8>(row + load<u8>(at)) * Automaton.RowSize;
  return load<bool>(row, Automaton.Accepts);
}

// @inline
function twoDigits(at: usize): u32 {
  return 10 * <u32>load<u8>(at) + <u32>load<u8>(at, 1) - 11 * <u32>ZERO;
}

/** Whether what follows a template is a fraction of a second and a zone, as far as the rule has them. */
function isTail(rule: usize, start: usize, end: usize): bool {
  const decimals = start < end && load<u8>(start) === 0x2e ? digitRun(start + 1, end) : 0;
  const at = decimals > 0 ? start + 1 + decimals : start;
  if (decimals > 9 || load<u8>(rule, RuleAt.Fraction) === (decimals > 0 ? Tail.Absent : Tail.Required)) return false;
  if (load<u8>(rule, RuleAt.Zone) === (at < end ? Tail.Absent : Tail.Required)) return false;
  if (end - at <= 1) return at === end || load<u8>(at) === 0x5a;
  if (end - at !== 6 || (load<u8>(at) !== PLUS && load<u8>(at) !== MINUS) || load<u8>(at, 3) !== 0x3a) return false;
  return digitRun(at + 1, end) + digitRun(at + 4, end) === 4 && twoDigits(at + 1) < 14 && twoDigits(at + 4) < 60;
}

// @inline
function isMoment(rule: usize, at: usize, end: usize): bool {
  const tail = at + load<u8>(rule, RuleAt.Width);
  const first = i8x16.sub(v128.load(at), v128.load(rule, RuleAt.Lowest));
  const next = i8x16.sub(v128.load(at, 16), v128.load(rule, RuleAt.Lowest + 16));
  const parts = calendarParts(rule, first, next);
  const misfits = v128.or(
    i8x16.sub_sat_u(first, v128.load(rule, RuleAt.Spans)),
    i8x16.sub_sat_u(next, v128.load(rule, RuleAt.Spans + 16)),
  );
  if (tail > end || v128.any_true(v128.or(misfits, calendarFaults(rule, parts)))) return false;
  const needsTail = (load<u8>(rule, RuleAt.Fraction) | load<u8>(rule, RuleAt.Zone)) & Tail.Required;
  if ((tail < end || needsTail) && !isTail(rule, tail, end)) return false;
  if (!load<bool>(rule, RuleAt.IsBounded)) return true;
  const year =
    100 * <i32>i16x8.extract_lane_u(parts, <u8>Part.Century) + <i32>i16x8.extract_lane_u(parts, <u8>Part.Year);
  const day = 100 * <i32>i16x8.extract_lane_u(parts, <u8>Part.Month) + <i32>i16x8.extract_lane_u(parts, <u8>Part.Day);
  return isInside(rule, <f64>(10000 * year + day));
}

// @inline
function fits(mode: Mode, rule: usize, at: usize, end: usize): bool {
  if (mode === Mode.Text) return isText(rule, at, end);
  if (mode === Mode.Pattern) return isAccepted(rule, at, end) && isText(rule, at, end);
  if (mode === Mode.Moment) return isMoment(rule, at, end);
  return isNumber(rule, at, end, mode === Mode.Integer);
}

// @inline
function passRun(mode: Mode, rule: usize, values: usize, cell: usize, last: usize, stride: usize): usize {
  if (mode === Mode.Integer) return passIntegers(rule, values, cell, last, stride);
  if (mode === Mode.Number) return passDecimals(rule, values, cell, last, stride);
  if (mode === Mode.Moment) return passMoments(rule, values, cell, last, stride);
  return mode === Mode.Pattern ? passCodes(rule, values, cell, last, stride) : cell;
}

/** How many cells have been passed in runs, since the owner last set this to 0. */
export let runCount: usize = 0;

/** `mode` is a constant in each use, so each gets a loop of its own. */
// @inline
function checkCells(
  mode: Mode,
  rule: usize,
  values: usize,
  offsets: usize,
  rows: usize,
  width: usize,
  doubts: usize,
): usize {
  const doubtedSizes = load<u32>(rule, RuleAt.DoubtedSizes);
  const stride = width << 2;
  const last = offsets + rows * stride;
  let count: usize = 0;
  let offset = offsets;
  while (offset < last) {
    const from = offset;
    if (load<bool>(rule, RuleAt.HasRuns)) offset = passRun(mode, rule, values, offset, last, stride);
    runCount += (offset - from) / stride;
    // Where a run gets nowhere, another is not worth trying soon.
    const until = min(last, offset + (offset > from ? 4 : 64) * stride);
    for (; offset < until; offset += stride) {
      const at = values + load<u32>(offset);
      const end = values + load<u32>(offset, 4);
      if (mode !== Mode.MemoOnly && !((doubtedSizes >> <u32>(end - at)) & 1) && fits(mode, rule, at, end)) continue;
      if (lookUp(rule, at, end - at, false)) continue;
      store<u8>(doubts + ((offset - offsets) >> 2), 1);
      count++;
    }
  }
  return count;
}

/**
 * Checks one column of `rows` rows of `width` cells. `offsets` and `doubts` are the addresses of its first cell's
 * offset and mark. It sets the mark of each doubtful cell to 1, and returns how many there are.
 */
export function checkColumn(
  rule: usize,
  values: usize,
  offsets: usize,
  rows: usize,
  width: usize,
  doubts: usize,
): usize {
  switch (<i32>load<u8>(rule, RuleAt.Mode)) {
    case Mode.Text:
      return checkCells(Mode.Text, rule, values, offsets, rows, width, doubts);
    case Mode.Pattern:
      return checkCells(Mode.Pattern, rule, values, offsets, rows, width, doubts);
    case Mode.Integer:
      return checkCells(Mode.Integer, rule, values, offsets, rows, width, doubts);
    case Mode.Number:
      return checkCells(Mode.Number, rule, values, offsets, rows, width, doubts);
    case Mode.Moment:
      return checkCells(Mode.Moment, rule, values, offsets, rows, width, doubts);
    default:
      return checkCells(Mode.MemoOnly, rule, values, offsets, rows, width, doubts);
  }
}

/** Notes that the cell whose offset is at `offsets` is good, if the memo has room. */
export function remember(rule: usize, values: usize, offsets: usize): void {
  const start = load<u32>(offsets);
  if (load<u32>(rule, RuleAt.MemoRoom) > 0) lookUp(rule, values + start, load<u32>(offsets, 4) - start, true);
}
