// Prints doubles in two passes, each of which is short enough for the processor to work on several values at once.
// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals
import { HIDDEN_BIT, MOST_SCALE, mantissaOf, powerOfFive, powerOfTen, shiftOf } from '../lib/doubles';

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const ZERO_POINT_ZEROS: u64 = 0x3030303030302e30;

/** For each double of a run: its first nine digits, its last eight, how many stand before the point, and its sign. */
const RUN: u32 = 64;
const FOUND = memory.data(16 * RUN, 16);

/** Each byte holds its own offset. */
const PLACE_NUMBERS = memory.data(32);
for (let place: usize = 0; place < 32; place++) store<u8>(PLACE_NUMBERS + place, place);

/** The fewest digits that give a double back, padded with zeros to `scale` decimals. 0 for a long power of two. */
// @inline
function shortestUnits(size: f64, scale: u32): u64 {
  const gap = powerOfFive(scale);
  const shift = shiftOf(size, scale);
  const product = size * powerOfTen(scale);
  const rough = mantissaOf(product) << -shiftOf(product, 0);
  const error = mantissaOf(size) * gap - (rough << shift);
  // The numbers that round to this double lie within 50 of it, so one at most ends in 00.
  const least = <u64>(rough + ((error - (gap >> 1) - 1) >> shift) + 1);
  const most = <u64>(rough + ((error + (gap >> 1)) >> shift));
  const whole = <u64>(rough + (error >> shift));
  const hundreds = most - (most % 100);
  const dropsDigit = most - (most % 10) >= least;
  const dropped = select<u64>(whole % 10, 0, dropsDigit);
  const step = select<u64>(10, 1, dropsDigit);
  const pastHalf = 2 * (error - ((<i64>(whole - dropped) - rough) << shift)) - ((<i64>step) << shift);
  // Of two that are equally close, the one with an even last digit is printed.
  const isUp = pastHalf + <i64>(select<u64>(whole / 10, whole, dropsDigit) & 1) > 0;
  const units = select<u64>(hundreds, whole - dropped + select<u64>(step, 0, isUp), hundreds >= least);
  // The neighbours of a power of two are not equally far, which matters unless it is printed exactly.
  if (mantissaOf(size) === HIDDEN_BIT && error !== (<i64>hundreds - rough) << shift) return 0;
  return units;
}

/** Notes the digits of `count` doubles, and returns how many: it stops at one that it lacks, or that needs an exponent. */
export function findDigits(values: usize, count: u32): u32 {
  for (let index: u32 = 0; index < count; index++) {
    const bits = load<i64>(values + (index << 3));
    const size = abs(load<f64>(values + (index << 3)));
    const found = FOUND + (index << 4);
    if (bits === 0) {
      v128.store(found, i32x4(0, 0, 1, 0));
      continue;
    }
    // With this many decimals it has 17 or 18 digits. The factor is the logarithm of 2, in 18 bits.
    const scale = <u32>(16 - ((((<i32>(bits >> 52) & 0x7ff) - 1023) * 78913) >> 18));
    if (scale > MOST_SCALE || size >= 1e15) return index;
    const units = shortestUnits(size, scale);
    if (units === 0) return index;
    // If there are 18 digits, the last is a zero.
    const isLong = units >= 100000000000000000;
    store<u64>(found, select<u64>(units / 10, units, isLong));
    store<i32>(found, 17 + <i32>isLong - <i32>scale, 8);
    store<u32>(found, <u32>(<u64>bits >> 63), 12);
  }
  return count;
}

/** The values of the 16 digits of two numbers below 100,000,000. */
// @inline
function sixteenDigits(first: u32, second: u32): v128 {
  const highs = <u64>(first / 10000) | ((<u64>(second / 10000)) << 32);
  const lows = (<u64>first | ((<u64>second) << 32)) - highs * 10000;
  const fours = i32x4.shuffle(i64x2.splat(highs), i64x2.splat(lows), 0, 4, 1, 5);
  const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(fours, i32x4.splat(10486)), 20);
  const pairs = v128.or(hundreds, i32x4.shl(i16x8.sub(fours, i16x8.mul(hundreds, i16x8.splat(100))), 16));
  const tens = i16x8.shr_u(i16x8.mul(pairs, i16x8.splat(103)), 10);
  return i16x8.sub(i16x8.shl(pairs, 8), i16x8.mul(tens, i16x8.splat(10 * 256 - 1)));
}

/** Prints what `findDigits` has noted, as `printValues` does. The point follows from -5 to 15 digits. */
export function printDigits(count: u32, text: usize, offsets: usize): void {
  let to = text + load<u32>(offsets);
  for (let found = FOUND; found < FOUND + (count << 4); found += 16) {
    const upper = <u32>(load<u64>(found) / 100000000);
    const digits = sixteenDigits(upper % 100000000, load<u32>(found) - upper * 100000000);
    // The zeros that end a fraction are left out.
    const length = 33 - clz(~i8x16.bitmask(i8x16.eq(digits, i8x16.splat(0))) & 0xffff);
    const rest = v128.or(digits, i8x16.splat(ZERO));
    const wholeDigits = load<i32>(found, 8);
    store<u8>(to, MINUS);
    to += load<u32>(found, 12);
    if (wholeDigits <= 0) {
      store<u64>(to, ZERO_POINT_ZEROS);
      to += <usize>(2 - wholeDigits);
    }
    store<u8>(to, ZERO + upper / 100000000);
    v128.store(to, rest, 1);
    if (wholeDigits > 0) {
      const point = to + <usize>wholeDigits;
      store<u8>(point, POINT);
      v128.store(point, i8x16.swizzle(rest, v128.load(PLACE_NUMBERS + <usize>wholeDigits - 1)), 1);
      to = select<usize>(to + <usize>length + 1, point, length > wholeDigits);
    } else to += <usize>length;
    offsets += 4;
    store<u32>(offsets, to - text);
  }
}

/** `printValues` for doubles. */
export function printDoubles(values: usize, from: u32, count: u32, text: usize, offsets: usize): u32 {
  for (let run = RUN; run === RUN && from < count; from += run) {
    run = findDigits(values + (from << 3), min(RUN, count - from));
    printDigits(run, text, offsets + (from << 2));
  }
  return from;
}
