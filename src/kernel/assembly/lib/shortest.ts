// Tells that a number survives a trip through a double, for the spellings that programs print by the million. The
// definition, and the plain twin, are in values/double.ts.
import { MOST_SCALE, shortestDouble } from './doubles';
import { lastDigits } from './read-number';

const MINUS: u8 = 0x2d;
const PLUS: u8 = 0x2b;
const ZERO: u8 = 0x30;
const LOWER_E: u8 = 0x65;

/** A double holds any number of this many digits, as long as its exponent is within the other limit. */
const SAFE_DIGITS = 15;
const SAFE_EXPONENT = 290;
const MOST_DIGITS = 17;
const MAX_SAFE_INTEGER: u64 = 0x1fffffffffffff;
/** One bit of a mask stands for each byte of a number, and one for its end. */
const LONGEST: usize = 31;

/** A bit for each of 32 bytes that is a digit from `least` up. */
// @inline
function digitMask(from: usize, least: u8): u32 {
  const shift = i8x16.splat(0x46);
  const bound = i8x16.splat(least + 0x45);
  const low = i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(from), shift), bound));
  return low | (i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(from, 16), shift), bound)) << 16);
}

/** The value of an exponent of up to three digits after its `e`, or one beyond any limit if that is not what it is. */
function exponentAt(at: usize, end: usize): i32 {
  const sign = load<u8>(at, 1);
  let next = at + (sign === MINUS || sign === PLUS ? 2 : 1);
  if ((load<u8>(at) | 0x20) !== LOWER_E || next >= end || end - next > 3) return i16.MAX_VALUE;
  let exponent = 0;
  for (; next < end; next++) {
    const digit = <u32>load<u8>(next) - ZERO;
    if (digit > 9) return i16.MAX_VALUE;
    exponent = 10 * exponent + digit;
  }
  return sign === MINUS ? -exponent : exponent;
}

/**
 * Whether a text is a JSON number, with the byte `point` before its fraction, that keeps its value when it is parsed
 * to a double and printed in the fewest digits. False also for the few that are left to plain code.
 */
// @inline
export function surelySurvives(from: usize, end: usize, point: u8): bool {
  from += <usize>(load<u8>(from) === MINUS);
  const length = <i32>(end - from);
  if (<usize>length > LONGEST) return false;
  const stops = ~digitMask(from, ZERO) | (1 << length);
  const wholeEnd = <i32>ctz(stops);
  if (wholeEnd === 0 || (wholeEnd > 1 && load<u8>(from) === ZERO)) return false;
  const hasPoint = wholeEnd < length && load<u8>(from + wholeEnd) === point;
  const digitsEnd = hasPoint ? <i32>ctz(stops & (stops - 1)) : wholeEnd;
  if (digitsEnd === wholeEnd + 1) return false;
  let decimals = digitsEnd - wholeEnd - <i32>hasPoint;
  if (digitsEnd < length) decimals -= exponentAt(from + digitsEnd, end);

  const first = <i32>ctz(digitMask(from, ZERO + 1) | (1 << digitsEnd));
  const count = digitsEnd - first - (<i32>hasPoint & <i32>(first < wholeEnd));
  if (count <= SAFE_DIGITS) return abs(decimals) <= SAFE_EXPONENT;
  if (count > MOST_DIGITS || <u32>decimals > MOST_SCALE) return false;
  const top = <i64>(load<u8>(from + first) - ZERO) * (count - 16);
  const digits = top * 10000000000000000 + lastDigits(from + digitsEnd, 16, hasPoint ? digitsEnd - wholeEnd - 1 : 16);
  if (wholeEnd === length) return <u64>digits <= MAX_SAFE_INTEGER;
  return shortestDouble(digits, decimals, load<u8>(from + digitsEnd - 1)) !== 0;
}
