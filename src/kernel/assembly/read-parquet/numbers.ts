// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals
// Each printer writes at `to`, maybe some vectors too many, and returns the end of its text.
import { HIDDEN_BIT, MOST_SCALE, mantissaOf, powerOfFive, powerOfTen, shiftOf } from '../lib/doubles';

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const ZEROS: u64 = 0x3030303030303030;
/** A number's digits, padded with zeros to this many, and then room for a vector. */
const PLACES: usize = 24;
const DIGITS = memory.data(64);
/** Each byte holds its own offset. */
const PLACE_NUMBERS = memory.data(32);
for (let place: usize = 0; place < 32; place++) store<u8>(PLACE_NUMBERS + place, place);

/** A number below 100,000,000 as eight digits' values, the first in the lowest byte. */
// @inline
export function eightDigits(value: u32): u64 {
  const fours = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const pairs = ((fours - 100 * hundreds) << 16) + hundreds;
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens + ((pairs - 10 * tens) << 8);
}

/** Prints `units` over ten to the `scale`, which is 22 at most. */
// @inline
function printUnits(to: usize, units: u64, scale: usize): usize {
  const upper = units / 100000000;
  const low = eightDigits(<u32>(units - upper * 100000000));
  const middle = upper === 0 ? 0 : eightDigits(<u32>(upper % 100000000));
  const high = upper < 100000000 ? 0 : eightDigits(<u32>(upper / 100000000));
  store<u64>(DIGITS, high | ZEROS);
  store<u64>(DIGITS, middle | ZEROS, 8);
  store<u64>(DIGITS, low | ZEROS, 16);
  const leading = <usize>(high !== 0 ? ctz(high) : middle !== 0 ? 64 + ctz(middle) : 128 + ctz(low)) >> 3;
  const point = PLACES - scale;
  const first = min(leading, point - 1);
  copyDigits(to, first);
  to += point - first;
  if (scale === 0) return to;
  store<u8>(to, POINT);
  copyDigits(to + 1, point);
  return to + 1 + scale;
}

// @inline
function copyDigits(to: usize, place: usize): void {
  v128.store(to, v128.load(DIGITS + place));
  store<u64>(to, load<u64>(DIGITS + place, 16), 16);
}

// @inline
export function printDecimal(to: usize, units: i64, scale: usize): usize {
  store<u8>(to, MINUS);
  to += <usize>(units < 0);
  const size = <u64>abs(units);
  if (scale !== 0 || size >= 100000000) return printUnits(to, size, scale);
  const digits = eightDigits(<u32>size);
  const zeros = min<u64>(ctz(digits) >> 3, 7);
  store<u64>(to, (digits | ZEROS) >> (zeros << 3));
  return to + 8 - <usize>zeros;
}

/** Prints 17 digits with the point after `wholeDigits`, from -5 to 15, and without the zeros that end a fraction. */
// @inline
function printSeventeen(to: usize, units: u64, wholeDigits: i32): usize {
  const upper = <u32>(units / 100000000);
  const middle = eightDigits(upper % 100000000);
  const low = eightDigits(<u32>units - upper * 100000000);
  const rest = i64x2(middle | ZEROS, low | ZEROS);
  const count = 17 - (<i32>(clz(low) + select<u64>(clz(middle), 0, low === 0)) >> 3);
  if (wholeDigits <= 0) {
    store<u64>(to, ZEROS);
    store<u8>(to, POINT, 1);
    to += <usize>(2 - wholeDigits);
  }
  store<u8>(to, ZERO + upper / 100000000);
  v128.store(to, rest, 1);
  if (wholeDigits <= 0) return to + <usize>count;
  const point = to + <usize>wholeDigits;
  store<u8>(point, POINT);
  v128.store(point, i8x16.swizzle(rest, v128.load(PLACE_NUMBERS + <usize>wholeDigits - 1)), 1);
  return select<usize>(to + <usize>count + 1, point, count > wholeDigits);
}

/** Prints the fewest digits that give a double back. Returns 0 if it needs an exponent, or is a long power of two. */
// @inline
export function printDouble(to: usize, value: f64): usize {
  if (reinterpret<u64>(value) === 0) {
    store<u8>(to, ZERO);
    return to + 1;
  }
  const size = abs(value);
  // With this many decimals it has 17 or 18 digits. The factor is the logarithm of 2, in 18 bits.
  const scale = <u32>(16 - (((<i32>(reinterpret<u64>(size) >> 52) - 1023) * 78913) >> 18));
  if (scale > MOST_SCALE || size >= 1e15) return 0;
  const gap = powerOfFive(scale);
  const shift = shiftOf(size, scale);
  const rough = <i64>(size * powerOfTen(scale));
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
  store<u8>(to, MINUS);
  // If there are 18 digits, the last is a zero.
  const isLong = units >= 100000000000000000;
  return printSeventeen(to + <usize>(value < 0), select<u64>(units / 10, units, isLong), 17 + <i32>isLong - <i32>scale);
}
