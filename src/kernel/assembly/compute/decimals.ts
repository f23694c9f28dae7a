// Exact arithmetic on vectors of decimals. Each is one 64-bit word: its units, and below them five bits for its scale.
// A result that needs more than 17 digits is undecided, and so takes the plain path alone.
// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals
import { word } from '../lib/bytes';
import { fourIntegerCells, NO_INTEGER } from '../lib/short-integers';
import { Operation, Scale, UNDECIDED } from './node';

const LIMIT: i64 = 100000000000000000;
const NULL: i64 = Scale.Null;
const UNKNOWN: i64 = Scale.Undecided;
const MINUS: u8 = 0x2d;
const ZERO: u8 = 0x30;

const POWERS = memory.data(8 * 19, 8);
store<i64>(POWERS, 1);
for (let exponent = 1; exponent < 19; exponent++)
  store<i64>(POWERS + 8 * exponent, 10 * load<i64>(POWERS + 8 * exponent - 8));

// @inline
function power(exponent: i64): i64 {
  return load<i64>(POWERS + 8 * <usize>exponent);
}

// @inline
function pack(units: i64, scale: i64): i64 {
  return <u64>(units + LIMIT) < <u64>(2 * LIMIT) ? (units << 5) | scale : UNKNOWN;
}

/** The number of digits of a magnitude, which is none for zero. */
// @inline
function digitCount(size: i64): i64 {
  const guess = ((64 - clz(size)) * 1233) >> 12;
  return guess + <i64>(size >= power(guess));
}

/** Whether the units of a decimal at a larger scale stay within the limit. */
// @inline
function fitsAt(number: i64, scale: i64): bool {
  const shift = scale - (number & 31);
  return shift === 0 || (shift <= 17 && abs(number >> 5) < power(17 - shift));
}

// @inline
function unitsAt(number: i64, scale: i64): i64 {
  return (number >> 5) * power(scale - (number & 31));
}

/** With `doubtsGroups`, a number with three decimals is left to plain code, since its mark may set off thousands. */
// @inline
function readNumber(start: usize, end: usize, mark: u32, doubtsGroups: bool): i64 {
  if (start === end) return NULL;
  const from = start + <usize>(load<u8>(start) === MINUS);
  let units: i64 = 0;
  let at = from;
  for (; at < end && <u32>load<u8>(at) - ZERO < 10; at++) units = 10 * units + <i64>load<u8>(at) - ZERO;
  if (at === from || end - from > 17) return UNKNOWN;
  const scale = at < end ? <i64>(end - at - 1) : 0;
  if (at < end && (<u32>load<u8>(at) !== mark || scale === 0 || (doubtsGroups && scale === 3))) return UNKNOWN;
  for (at++; at < end; at++) {
    if (<u32>load<u8>(at) - ZERO > 9) return UNKNOWN;
    units = 10 * units + <i64>load<u8>(at) - ZERO;
  }
  return (select<i64>(-units, units, from > start) << 5) | scale;
}

/** `cells` is the address of the offset of the column's first cell. */
export function readNumbers(
  to: usize,
  values: usize,
  cells: usize,
  rowSize: usize,
  rows: u32,
  mark: u32,
  doubtsGroups: bool,
): void {
  for (let row: u32 = 0; row < rows; ) {
    const from = row;
    for (; row + 4 <= rows; row += 4) {
      const numbers = fourIntegerCells(values, cells + row * rowSize, rowSize);
      if (v128.any_true(i32x4.eq(numbers, i32x4.splat(NO_INTEGER)))) break;
      v128.store(to + 8 * row, i64x2.shl(i64x2.extend_low_i32x4_s(numbers), 5));
      v128.store(to + 8 * row, i64x2.shl(i64x2.extend_high_i32x4_s(numbers), 5), 16);
    }
    // Where that gets nowhere, it is not worth trying again soon.
    for (const until = min(rows, row + (row > from ? 4 : 64)); row < until; row++) {
      const cell = cells + row * rowSize;
      store<i64>(to + 8 * row, readNumber(values + word(cell, 0), values + word(cell, 1), mark, doubtsGroups));
    }
  }
}

/** Long division to 15 significant digits, as many at a time as 64 bits hold. Both magnitudes are at one scale. */
function quotient(dividend: i64, divisor: i64, isNegative: bool): i64 {
  let units = dividend / divisor;
  let rest = dividend % divisor;
  let scale: i64 = 0;
  while (rest !== 0 && units < power(14)) {
    const step = min(15 - digitCount(units), 18 - digitCount(divisor));
    const digits = (rest * power(step)) / divisor;
    rest = rest * power(step) - digits * divisor;
    units = units * power(step) + digits;
    scale += step;
  }
  units += <i64>(2 * rest >= divisor);
  for (; scale >= 4 && units % 10000 === 0; scale -= 4) units /= 10000;
  for (; scale > 0 && units % 10 === 0; scale--) units /= 10;
  return scale < NULL ? pack(isNegative ? -units : units, scale) : UNKNOWN;
}

// @inline
function combineOne(operation: Operation, a: i64, b: i64): i64 {
  const scale = max(a & 31, b & 31);
  if (scale >= NULL) return scale;
  if (operation === Operation.Multiply) {
    const total = (a & 31) + (b & 31);
    const fits = total < NULL && clz(abs(a >> 5)) + clz(abs(b >> 5)) >= 66;
    return fits ? pack((a >> 5) * (b >> 5), total) : UNKNOWN;
  }
  if (!fitsAt(a, scale) || !fitsAt(b, scale)) return UNKNOWN;
  const x = unitsAt(a, scale);
  const y = unitsAt(b, scale);
  if (operation <= Operation.Subtract) return pack(operation === Operation.Add ? x + y : x - y, scale);
  if (y === 0) return UNKNOWN;
  return operation === Operation.Remainder ? pack(x % y, scale) : quotient(abs(x), abs(y), (x ^ y) < 0);
}

export function combine(operation: Operation, to: usize, a: usize, b: usize, rows: u32): void {
  for (let at: usize = 0; at < 8 * rows; at += 8)
    store<i64>(to + at, combineOne(operation, load<i64>(a + at), load<i64>(b + at)));
}

// @inline
function reshapeOne(operation: Operation, number: i64, places: i64): i64 {
  const scale = number & 31;
  const units = number >> 5;
  if (scale >= NULL) return scale;
  if (operation <= Operation.Absolute) return pack(operation === Operation.Negate ? -units : abs(units), scale);
  if (places >= scale) return fitsAt(number, places) ? pack(unitsAt(number, places), places) : UNKNOWN;
  if (scale - places > 18) return UNKNOWN;
  const unit = power(scale - places);
  const goesAway = operation === Operation.Floor ? units < 0 : units > 0;
  const size = (abs(units) + (operation === Operation.Round ? unit >> 1 : goesAway ? unit - 1 : 0)) / unit;
  return pack(select<i64>(-size, size, units < 0), places);
}

/** For the operations on one number. `places` is from 0 to 17. */
export function reshape(operation: Operation, to: usize, from: usize, places: u32, rows: u32): void {
  for (let at: usize = 0; at < 8 * rows; at += 8)
    store<i64>(to + at, reshapeOne(operation, load<i64>(from + at), places));
}

/** Writes a truth for each row. `accepts` is as in a node. */
export function compareVectors(truths: usize, a: usize, b: usize, accepts: u32, rows: u32): void {
  for (let row: u32 = 0; row < rows; row++) {
    const left = load<i64>(a + 8 * row);
    const right = load<i64>(b + 8 * row);
    const difference =
      ((left ^ right) & 31) === 0 && (left & 31) < NULL
        ? (left - right) & ~31
        : combineOne(Operation.Subtract, left, right);
    const outcome = 1 << (<u32>(difference >= 0) + <u32>(difference >= 32));
    const truth = (<u32>((accepts & outcome) !== 0)) << 1;
    store<u8>(truths + row, (difference & 31) < NULL ? truth : (difference & 31) === NULL ? 1 : UNDECIDED);
  }
}

/**
 * Spells the numbers back to back from `to`, and writes to `ends` where each ends, counting from `base`. It sets each
 * row's byte in `undecided`, and returns how many are.
 */
export function writeNumbers(
  from: usize,
  rows: u32,
  mark: u32,
  to: usize,
  ends: usize,
  base: u32,
  undecided: usize,
): u32 {
  let at = to;
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const number = load<i64>(from + 8 * row);
    const scale = number & 31;
    store<u8>(undecided + row, <u8>(scale === UNKNOWN));
    count += <u32>(scale === UNKNOWN);
    if (scale < NULL) {
      let size = <u64>abs(number >> 5);
      store<u8>(at, MINUS);
      const first = at + <usize>(number < 0);
      at = first + <usize>max(digitCount(size), scale + 1) + <usize>(scale > 0);
      const point = scale > 0 ? at - 1 - <usize>scale : 0;
      for (let digit = at - 1; digit >= first; digit--) {
        if (digit === point) store<u8>(digit--, mark);
        const rest = size / 10;
        store<u8>(digit, ZERO + <u8>(size - 10 * rest));
        size = rest;
      }
    }
    store<u32>(ends + 4 * row, base + at - to);
  }
  return count;
}
