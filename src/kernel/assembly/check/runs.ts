// Passes runs of a column's usual cells, in loops that are small enough for V8 to keep in registers. Each takes the
// addresses of the offsets of the first cell and of the one past the last, and returns that of the first that it leaves.
import { fourIntegerCells, fourIntegers, integerBound } from '../lib/short-integers';
import { RuleAt } from './rule';

// @inline
function areWithin(numbers: v128, least: v128, most: v128): bool {
  return !v128.any_true(v128.or(i32x4.lt_s(numbers, least), i32x4.gt_s(numbers, most)));
}

export function passIntegers(rule: usize, values: usize, cell: usize, last: usize, stride: usize): usize {
  const least = integerBound(floor(load<f64>(rule, RuleAt.Low)) + 1);
  const most = integerBound(ceil(load<f64>(rule, RuleAt.High)) - 1);
  while (cell + 4 * stride <= last && areWithin(fourIntegerCells(values, cell, stride), least, most))
    cell += 4 * stride;
  return cell;
}

// @inline
function nonDigits(at: usize): u32 {
  return i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), i8x16.splat(0x46)), i8x16.splat(0x76)));
}

/** The length of a cell's whole part, if after its first byte come only digits and perhaps one point; else 0. */
// @inline
function wholeLength(values: usize, cell: usize, point: u8): usize {
  const at = values + load<u32>(cell);
  const length = load<u32>(cell, 4) - load<u32>(cell);
  const others = (nonDigits(at) | (nonDigits(at + 16) << 16)) & ((1 << length) - 2);
  const whole = ctz(others | (1 << length));
  const faults = (others & (others - 1)) | (length >> 5) | select<u32>(load<u8>(at + whole) ^ point, 0, others);
  return select<usize>(0, whole, faults);
}

/** It goes by the whole part, which is less than 1 from the number. */
export function passDecimals(rule: usize, values: usize, cell: usize, last: usize, stride: usize): usize {
  const least = integerBound(ceil(load<f64>(rule, RuleAt.Low)) + 1);
  const most = integerBound(floor(load<f64>(rule, RuleAt.High)) - 1);
  const point = load<u8>(rule, RuleAt.Point);
  for (; cell + 4 * stride <= last; cell += 4 * stride) {
    const a = wholeLength(values, cell, point);
    const b = wholeLength(values, cell + stride, point);
    const c = wholeLength(values, cell + 2 * stride, point);
    const d = wholeLength(values, cell + 3 * stride, point);
    const endA = values + load<u32>(cell) + a;
    const endB = values + load<u32>(cell + stride) + b;
    const endC = values + load<u32>(cell + 2 * stride) + c;
    const endD = values + load<u32>(cell + 3 * stride) + d;
    if (!areWithin(fourIntegers(endA, a, endB, b, endC, c, endD, d), least, most)) break;
  }
  return cell;
}

/** Passes the cells that are a template and no more. A date's template is followed by a look at its calendar. */
// @inline
function passTemplates(rule: usize, values: usize, cell: usize, last: usize, stride: usize, isDate: bool): usize {
  const width = <u32>load<u8>(rule, RuleAt.Width);
  const lowest = v128.load(rule, RuleAt.Lowest);
  const nextLowest = v128.load(rule, RuleAt.Lowest + 16);
  const spans = v128.load(rule, RuleAt.Spans);
  const nextSpans = v128.load(rule, RuleAt.Spans + 16);
  for (; cell < last; cell += stride) {
    const start = load<u32>(cell);
    const first = i8x16.sub(v128.load(values + start), lowest);
    const next = i8x16.sub(v128.load(values + start, 16), nextLowest);
    let faults = v128.or(i8x16.sub_sat_u(first, spans), i8x16.sub_sat_u(next, nextSpans));
    if (isDate) faults = v128.or(faults, calendarFaults(rule, calendarParts(rule, first, next)));
    if (load<u32>(cell, 4) - start !== width || v128.any_true(faults)) break;
  }
  return cell;
}

export function passCodes(rule: usize, values: usize, cell: usize, last: usize, stride: usize): usize {
  return passTemplates(rule, values, cell, last, stride, false);
}

export function passMoments(rule: usize, values: usize, cell: usize, last: usize, stride: usize): usize {
  return passTemplates(rule, values, cell, last, stride, true);
}

/** From the digits of a date's template, 16-bit lanes in the order of `Part`. One that the template lacks is 0. */
// @inline
export function calendarParts(rule: usize, first: v128, next: v128): v128 {
  const places = v128.load(rule, RuleAt.Places);
  const digits = v128.or(i8x16.swizzle(first, places), i8x16.swizzle(next, v128.xor(places, i8x16.splat(16))));
  return i16x8.shr_u(i16x8.mul(digits, i16x8.splat(0x0a01)), 8);
}

/** The last day of each month, from 1. The 29th of February is left to plain code. */
const LAST_DAYS = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0, 0, 0]);

/** Not all zeros if a part is out of its range. */
// @inline
export function calendarFaults(rule: usize, parts: v128): v128 {
  const lastDay = i64x2.shl(i8x16.swizzle(v128.load(LAST_DAYS), parts), 16);
  const most = v128.or(v128.load(rule, RuleAt.MostParts), v128.and(lastDay, i16x8(0, 0, 0, -1, 0, 0, 0, 0)));
  return v128.or(i16x8.sub_sat_u(v128.load(rule, RuleAt.LeastParts), parts), i16x8.sub_sat_u(parts, most));
}
