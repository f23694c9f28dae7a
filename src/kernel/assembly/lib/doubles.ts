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
const SPLITTER: f64 = 134217729;
/** Far more than the rounding errors here, in units of the last digit. */
export const MARGIN: f64 = 1e-6;

// @inline
export function powerOfTen(exponent: u32): f64 {
  return load<f64>(POWERS + (exponent << 3));
}

/** `exponent` is 19 at most. */
// @inline
export function wholePowerOfTen(exponent: u32): u64 {
  return load<u64>(WHOLE_POWERS + (exponent << 3));
}

/** What rounding takes from the product of two doubles, exactly (Dekker's method). */
// @inline
export function productError(a: f64, b: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Half the distance from a positive double to the next; 0 for a power of two, whose neighbours are not equally far. */
// @inline
export function halfGap(value: f64): f64 {
  const power = reinterpret<f64>((reinterpret<u64>(value) >> 52) << 52);
  return power === value ? 0 : power * (f64.EPSILON / 2);
}

/**
 * The double nearest to `units` over ten to the `scale`, if it surely prints in just these 16 or 17 digits: they are
 * the closest of their length, and no fewer give it back. Else 0.
 */
// @inline
export function shortestDouble(units: i64, scale: u32): f64 {
  const power = powerOfTen(scale);
  const high = <f64>units;
  const rough = high / power;
  const roughError = high - rough * power + <f64>(units - <i64>high) - productError(rough, power);
  const nearest = rough + roughError / power;
  const error = roughError - (nearest - rough) * power;
  const reach = halfGap(nearest) * power;
  const lastDigit = <f64>(<i32>(<u64>units % 10));
  const below = lastDigit - error;
  const isClosest = abs(error) < reach - MARGIN && abs(error) < 0.5 - MARGIN;
  return isClosest && below > reach + MARGIN && 10 - below > reach + MARGIN ? nearest : 0;
}
