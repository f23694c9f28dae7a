// Reads the numbers that tables hold by the million. The plain twin is `Numeral` in values/number.ts.
import { MOST_SCALE, powerOfTen, shortestDouble } from './doubles';

const MINUS: u8 = 0x2d;
const ZERO: u8 = 0x30;
/** A double holds any number of this many digits, and none needs more than the other. */
const SAFE_DIGITS: u32 = 15;
const MOST_DIGITS: u32 = 17;
const LONGEST: u32 = 31;

/** From an offset of a count, this has a vector that ends in so many bytes of ones. */
const LAST_BYTES = memory.data(64, 16);
memory.fill(LAST_BYTES + 16, 0xff, 48);

/** Of the number that was read last: all its digits as one signed integer, and the double that is nearest to it. */
export let units: i64 = 0;
export let value: f64 = 0;
/** Its digits before the decimal mark, not counting a lone zero, and those after the mark. */
export let wholeDigits: u32 = 0;
export let scale: u32 = 0;

/** A bit for each of 32 bytes that is no digit from 0 up to `greatest`. */
// @inline
export function othersThan(at: usize, greatest: i8): u32 {
  const zeros = i8x16.splat(ZERO);
  const bound = i8x16.splat(greatest);
  const low = i8x16.sub(v128.load(at), zeros);
  const high = i8x16.sub(v128.load(at, 16), zeros);
  return ~(<u32>(i8x16.bitmask(i8x16.le_u(low, bound)) | (i8x16.bitmask(i8x16.le_u(high, bound)) << 16)));
}

/** The value of the last 16 of the `count` digits before `end`. All but the last `afterMark` lie before a mark. */
// @inline
export function lastDigits(end: usize, count: u32, afterMark: u32): i64 {
  const joined = v128.bitselect(v128.load(end - 16), v128.load(end - 17), v128.load(LAST_BYTES + afterMark));
  const digits = v128.and(v128.and(joined, i8x16.splat(15)), v128.load(LAST_BYTES + count));
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x10000 + 10000));
  return <i64>i32x4.extract_lane(eights, 0) * 100000000 + <i64>i32x4.extract_lane(eights, 1);
}

/**
 * Reads a JSON number without an exponent, whose decimal mark is one of two bytes. False for other text, for a negative
 * zero, and for a number that may not survive a trip through a double.
 */
// @inline
export function readNumber(start: usize, end: usize, mark: u8, otherMark: u8): bool {
  const isNegative = <u32>(load<u8>(start) === MINUS);
  const first = start + isNegative;
  const length = <u32>(end - first);
  const others = othersThan(first, 9) | (u32.MAX_VALUE << length);
  const whole = ctz(others);
  const isBelowOne = <u32>(load<u8>(first) === ZERO);
  if (length - 1 >= LONGEST || whole - 1 >= SAFE_DIGITS || (isBelowOne & <u32>(whole > 1)) !== 0) return false;
  let decimals: u32 = 0;
  let digits = whole;
  let afterMark = whole;
  let top = first;
  if (whole < length) {
    const found = load<u8>(first + whole);
    afterMark = decimals = length - whole - 1;
    if ((found !== mark && found !== otherMark) || ctz(others & (others - 1)) < length) return false;
    // The first digit that is not a zero.
    const lead = min(ctz(othersThan(first, 0) & ~(1 << whole)), length);
    digits = length - lead - 1 + isBelowOne;
    top = first + lead;
    if (decimals - 1 >= MOST_SCALE || digits > MOST_DIGITS) return false;
  }
  const topDigit = select<i64>(load<u8>(top) & 15, 0, digits === MOST_DIGITS);
  const size = topDigit * 10000000000000000 + lastDigits(end, digits, afterMark);
  const nearest =
    digits > SAFE_DIGITS ? shortestDouble(size, decimals, load<u8>(end - 1)) : <f64>size / powerOfTen(decimals);
  if (nearest === 0 && (size !== 0 || isNegative)) return false;
  const sign = -(<i64>isNegative);
  units = (size ^ sign) - sign;
  value = reinterpret<f64>(reinterpret<i64>(nearest) | (sign << 63));
  wholeDigits = whole - isBelowOne;
  scale = decimals;
  return true;
}
