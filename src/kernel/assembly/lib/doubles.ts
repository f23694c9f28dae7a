// Exact steps between doubles and decimal digits. They settle nearly every number in a few multiplications, and say
// so where a case is too close to call.

/** A double holds the powers of ten up to this one exactly. */
export const MOST_SCALE: u32 = 22;
// biome-ignore format: a table
const POWERS = memory.data<f64>([
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);
// biome-ignore format: a table
const WHOLE_POWERS = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000,
  1000000000000, 10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000,
  1000000000000000000, 10000000000000000000,
]);
const POWERS_OF_FIVE = memory.data(8 * (MOST_SCALE + 1));
for (let exponent: u32 = 0, power: u64 = 1; exponent <= MOST_SCALE; exponent++, power *= 5)
  store<u64>(POWERS_OF_FIVE + (exponent << 3), power);

export const HIDDEN_BIT: i64 = 1 << 52;

// @inline
export function powerOfTen(exponent: u32): f64 {
  return load<f64>(POWERS + (exponent << 3));
}

/** `exponent` is 19 at most. */
// @inline
export function wholePowerOfTen(exponent: u32): u64 {
  return load<u64>(WHOLE_POWERS + (exponent << 3));
}

// A positive double times ten to a `scale` is its mantissa times five to that scale, over two to some shift. The product
// overflows, but its distance from a whole number near it does not, so 64 bits give that distance exactly. In the same
// units, the next double is that power of five away.

// @inline
export function powerOfFive(exponent: u32): i64 {
  return load<i64>(POWERS_OF_FIVE + (exponent << 3));
}

// @inline
export function mantissaOf(value: f64): i64 {
  return (reinterpret<i64>(value) & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
}

// @inline
export function shiftOf(value: f64, scale: u32): i64 {
  return 1075 - (reinterpret<i64>(value) >> 52) - <i64>scale;
}

/**
 * The double nearest to `units` over ten to the `scale`, if it surely prints in just these 16 or 17 digits: they are
 * the closest of their length, and no fewer give it back. Else 0. `lastDigit` is the byte of that digit.
 */
// @inline
export function shortestDouble(units: i64, scale: u32, lastDigit: u8): f64 {
  const rough = <f64>units / powerOfTen(scale);
  const gap = powerOfFive(scale);
  const shift = shiftOf(rough, scale);
  const roughError = 2 * ((units << shift) - mantissaOf(rough) * gap);
  const step = <i64>(roughError > gap) - <i64>(roughError < -gap);
  // These are doubled, so that half a gap is whole.
  const error = roughError - 2 * step * gap;
  const unit = (<i64>2) << shift;
  const below = <i64>(lastDigit & 15) * unit - error;
  // None of the following may be negative. The neighbours of a power of two are not equally far, so those are left out.
  const mantissa = mantissaOf(rough) + step;
  const isUsual = shift | (mantissa - HIDDEN_BIT - 1) | (2 * HIDDEN_BIT - 1 - mantissa);
  // Of two that are equally close, the one with an even last digit is printed.
  const isClosest = (gap - abs(error)) | ((unit >> 1) - <i64>(lastDigit & 1) - abs(error));
  const isShortest = (below - gap) | (10 * unit - below - gap);
  return (isUsual | isClosest | isShortest) < 0 ? 0 : reinterpret<f64>(reinterpret<i64>(rough) + step);
}
