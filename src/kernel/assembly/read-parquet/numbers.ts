// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals
// Each printer writes at `to`, maybe some vectors too many, and returns the end of its text.

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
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
