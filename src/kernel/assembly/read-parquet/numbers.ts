// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals
// Each printer writes at `to`, maybe some vectors too many, and returns the end of its text.
import { halfGap, MARGIN, MOST_SCALE, powerOfTen, productError } from '../lib/doubles';

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const ZEROS: u64 = 0x3030303030303030;
/** A number's digits, padded with zeros to this many, and then room for a vector. */
const PLACES: usize = 24;
const DIGITS = memory.data(64);

/** A number below 100,000,000 as eight digits' values, the first in the lowest byte. */
// @inline
export function eightDigits(value: u32): u64 {
  const fours = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const pairs = ((fours - 100 * hundreds) << 16) + hundreds;
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens + ((pairs - 10 * tens) << 8);
}

/** Prints `units` over ten to the `scale`, which is 22 at most. `trims` drops the zeros that end a fraction. */
// @inline
function printUnits(to: usize, units: u64, scale: usize, trims: bool): usize {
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
  const trailing = <usize>(low !== 0 ? clz(low) : middle !== 0 ? 64 + clz(middle) : 128 + clz(high)) >> 3;
  const decimals = trims ? scale - min(trailing, scale) : scale;
  if (decimals === 0) return to;
  store<u8>(to, POINT);
  copyDigits(to + 1, point);
  return to + 1 + decimals;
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
  if (scale !== 0 || size >= 100000000) return printUnits(to, size, scale, false);
  const digits = eightDigits(<u32>size);
  const zeros = min<u64>(ctz(digits) >> 3, 7);
  store<u64>(to, (digits | ZEROS) >> (zeros << 3));
  return to + 8 - <usize>zeros;
}

// @inline
function isNearWhole(value: f64): bool {
  return abs(value - nearest(value)) < MARGIN;
}

/** Prints the fewest digits that give a double back. Returns 0 if it needs an exponent, or is too close to call. */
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
  const power = powerOfTen(scale);
  const error = productError(size, power);
  const whole = <u64>(<i64>(size * power) + <i64>floor(error));
  const fraction = error - floor(error);
  // The numbers that round to this double lie within `reach`, which is less than 50, so one at most ends in 00.
  const reach = halfGap(size) * power;
  let units = whole;
  if (fraction !== 0 || whole % 100 !== 0) {
    if (reach === 0 || isNearWhole(fraction - reach) || isNearWhole(fraction + reach)) return 0;
    const least = whole + <i64>ceil(fraction - reach);
    const most = whole + <i64>floor(fraction + reach);
    units = most - (most % 100);
    if (units < least) {
      const dropsDigit = most - (most % 10) >= least;
      const dropped = select<u64>(whole % 10, 0, dropsDigit);
      const step = select<u64>(10, 1, dropsDigit);
      const pastHalf = <f64>(<i32>dropped) + fraction - select<f64>(5, 0.5, dropsDigit);
      if (abs(pastHalf) < MARGIN) return 0;
      units = whole - dropped + select<u64>(step, 0, pastHalf > 0);
    }
  }
  store<u8>(to, MINUS);
  return printUnits(to + <usize>(value < 0), units, scale, true);
}
