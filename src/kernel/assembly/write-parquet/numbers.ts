// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals
import { MOST_SCALE, powerOfTen, shortestDouble, wholePowerOfTen } from '../lib/doubles';
import { CELLS, DOUBLES, ENDS, KINDS, NUMBER, PICKED, SCALES, STARTS, UNITS, UNREAD } from './memory';

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
/** A double holds any number of this many digits, and none needs more than the other. */
const SAFE_DIGITS: u32 = 15;
const MOST_DIGITS: u32 = 17;
/** With this many zeros after the point, a double is printed with an exponent. */
const EXPONENT_ZEROS: u32 = 6;
const LONGEST: u32 = 31;

/** The value of 1 to 8 digits. */
// @inline
function readFew(at: usize, count: u32): u64 {
  let word = (load<u64>(at) & 0x0f0f0f0f0f0f0f0f) << (<u64>(64 - (count << 3)));
  word = ((word * (10 * 256 + 1)) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * (100 * 65536 + 1)) >> 16) & 0x0000ffff0000ffff;
  return (word * (((<u64>10000) << 32) + 1)) >> 32;
}

/** The value of 1 to 24 digits that fit 64 bits. */
// @inline
function readDigits(at: usize, count: u32): u64 {
  if (count <= 8) return readFew(at, count);
  // A double's digits number about 16, so that a branch on that would be taken at random.
  const last = readFew(at + count - 8, 8);
  const before = min<u32>(count - 8, 8);
  const middle = readFew(at + count - 8 - before, before);
  const first = select<u64>(readFew(at, count - 16), 0, count > 16);
  return (first * 100000000 + middle) * 100000000 + last;
}

/** A bit for each of 32 bytes that is no digit from 0 up to `greatest`. */
// @inline
function othersThan(at: usize, greatest: i8): u32 {
  const zeros = i8x16.splat(ZERO);
  const low = i8x16.gt_u(i8x16.sub(v128.load(at), zeros), i8x16.splat(greatest));
  const high = i8x16.gt_u(i8x16.sub(v128.load(at, 16), zeros), i8x16.splat(greatest));
  return <u32>(i8x16.bitmask(low) | (i8x16.bitmask(high) << 16));
}

/**
 * Reads the entries of `givenKind` that are numbers without an exponent, and that surely survive a double. Picks the
 * others, and each that is the first to have more digits before or after the point, fewer after it, or a spelling that
 * is not a double's: those say all that a choice of type needs. Unless the column `hasPoints` as its
 * decimal marks, it reads integers alone. Returns how many are picked.
 */
export function readNumbers(entries: u32, givenKind: u32, hasPoints: bool): u32 {
  let picked: u32 = 0;
  let mostWhole: u32 = 0;
  let mostScale: u32 = 0;
  let leastScale = u32.MAX_VALUE;
  let hasOdd: u32 = 0;
  for (let entry: u32 = 0; entry < entries; entry++) {
    store<u32>(picked++ << 2, entry, PICKED);
    store<u8>(entry, UNREAD, SCALES);
    const start = CELLS + load<u32>(entry << 2, STARTS);
    const isNegative = <u32>(load<u8>(start) === MINUS);
    const first = start + isNegative;
    const length = <u32>(CELLS + load<u32>(entry << 2, ENDS) - first);
    if (length - 1 >= LONGEST || load<u8>(entry, KINDS) !== givenKind) continue;
    const others = othersThan(first, 9) | (u32.MAX_VALUE << length);
    const whole = ctz(others);
    const isBelowOne = load<u8>(first) === ZERO;
    if (whole === 0 || (isBelowOne && whole > 1) || whole > SAFE_DIGITS) continue;
    let units = readDigits(first, whole);
    let scale: u32 = 0;
    let digits = whole;
    let isOdd: u32 = 0;
    if (whole < length) {
      if (!hasPoints) continue;
      scale = length - whole - 1;
      if (load<u8>(first + whole) !== POINT || ctz(others & (others - 1)) < length || scale - 1 >= MOST_SCALE) continue;
      const zeros = isBelowOne ? min(ctz(othersThan(first + 2, 0)), scale) : 0;
      digits = isBelowOne ? scale - zeros : whole + scale;
      if (digits > MOST_DIGITS) continue;
      units = units * wholePowerOfTen(min<u32>(scale, MOST_DIGITS)) + readDigits(first + whole + 1, scale);
      isOdd = <u32>(load<u8>(first + length - 1) === ZERO) | <u32>(zeros >= EXPONENT_ZEROS);
    }
    const value = digits > SAFE_DIGITS ? shortestDouble(<i64>units, scale) : <f64>(<i64>units) / powerOfTen(scale);
    if (value === 0 && (units !== 0 || isNegative)) continue;
    const sign = -(<i64>isNegative);
    store<i64>(entry << 3, (<i64>units ^ sign) - sign, UNITS);
    store<i64>(entry << 3, reinterpret<i64>(value) | (sign << 63), DOUBLES);
    store<u8>(entry, scale, SCALES);
    const wholeDigits = whole - <u32>isBelowOne;
    if (wholeDigits > mostWhole || scale > mostScale || scale < leastScale || isOdd > hasOdd) {
      mostWhole = max(mostWhole, wholeDigits);
      mostScale = max(mostScale, scale);
      leastScale = min(leastScale, scale);
      hasOdd |= isOdd;
    } else {
      store<u8>(entry, NUMBER, KINDS);
      picked--;
    }
  }
  return picked;
}
