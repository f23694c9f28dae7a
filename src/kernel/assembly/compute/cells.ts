// Reads a cell as a double that orders it exactly: a short number, a date in ISO 8601, or a boolean. Each function gives
// NaN for a cell that it is not sure of.
// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals

const MINUS: u8 = 0x2d;
const ZERO: u8 = 0x30;
const SAFE_DIGITS: usize = 15;

/** The value of one to eight digits; negative if they are not all digits. */
// @inline
function shortInteger(from: usize, length: usize): i64 {
  let digits = (load<u64>(from) ^ 0x3030303030303030) << (<u64>(64 - 8 * length));
  if ((digits | (digits + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0) return -1;
  digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
  return <i64>(<u32>(digits * 10000 + (digits >> 32)));
}

/** The value of up to 15 digits with at most one `mark` among them. `doubtsGroups` leaves out three decimals. */
function shortDecimal(from: usize, end: usize, mark: u32, doubtsGroups: bool): f64 {
  let value: u64 = 0;
  let scale: u64 = 0;
  for (let at = from; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit < 10) {
      value = 10 * value + digit;
      scale *= 10;
    } else if (<u32>load<u8>(at) === mark && scale === 0 && at > from && at + 1 < end) scale = 1;
    else return NaN;
  }
  if (end - from - <usize>(scale > 0) > SAFE_DIGITS || (doubtsGroups && scale === 1000)) return NaN;
  return <f64>value / <f64>max<u64>(scale, 1);
}

// @inline
export function numberIn(start: usize, end: usize, mark: u32, doubtsGroups: bool): f64 {
  const isNegative = <usize>(load<u8>(start) === MINUS);
  const from = start + isNegative;
  const length = end - from;
  const hasLeadingZero = <u32>(load<u8>(from) === ZERO) & <u32>(length > 1) & <u32>(<u32>load<u8>(from, 1) !== mark);
  if (hasLeadingZero | <u32>(length - 1 > SAFE_DIGITS)) return NaN;
  const integer = length <= 8 ? shortInteger(from, length) : -1;
  const size = integer >= 0 ? <f64>integer : shortDecimal(from, end, mark, doubtsGroups);
  return reinterpret<f64>(reinterpret<u64>(size) | ((<u64>isNegative) << 63));
}

/** The digits of a date and a time in UTC as one number, YYYYMMDDhhmmss, and a half more for any fraction of a second. */
export function momentIn(start: usize, end: usize): f64 {
  // Each byte of `YYYY-MM-DDThh:mm` must lie between those of `0000-00-00 00:00` and `9999-19-39T29:59`.
  const digits = i8x16.sub(v128.load(start), i8x16(48, 48, 48, 48, 45, 48, 48, 45, 48, 48, 32, 48, 48, 58, 48, 48));
  const strays = i8x16.bitmask(i8x16.gt_u(digits, i8x16(9, 9, 9, 9, 0, 1, 9, 0, 3, 9, 52, 2, 9, 0, 5, 9)));
  const pairs = i8x16.swizzle(digits, i8x16(0, 1, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 0, 0, 0, 0));
  const parts = i16x8.shr_u(i16x8.mul(pairs, i16x8.splat(10 * 256 + 1)), 8);
  const year = 100 * <u32>i16x8.extract_lane_u(parts, 0) + <u32>i16x8.extract_lane_u(parts, 1);
  const month = <u32>i16x8.extract_lane_u(parts, 2);
  const day = <u32>i16x8.extract_lane_u(parts, 3);
  // Whether a February has 29 days is left to plain code.
  const days: u32 = month === 2 ? 28 : 30 + ((month + (month >> 3)) & 1);
  if (strays & 0x3ff || year === 0 || month - 1 > 11 || day - 1 >= days) return NaN;
  const midnight = <i64>(10000 * year + 100 * month + day) * 1000000;
  if (end - start === 10) return <f64>midnight;
  const last = end - <usize>(load<u8>(end - 1) === 0x5a);
  const hasMarks = (load<u8>(start, 10) === 0x54 || load<u8>(start, 10) === 0x20) && load<u8>(start, 16) === 0x3a;
  const hour = <u32>i16x8.extract_lane_u(parts, 4);
  const tens = <u32>load<u8>(start, 17) - ZERO;
  const ones = <u32>load<u8>(start, 18) - ZERO;
  if (strays || last < start + 19 || !hasMarks || hour > 23 || tens > 5 || ones > 9) return NaN;
  const whole = <f64>(midnight + <i64>(10000 * hour + 100 * <u32>i16x8.extract_lane_u(parts, 5) + 10 * tens + ones));
  if (last === start + 19) return whole;
  const decimals = last - start - 20;
  const fraction = load<u8>(start, 19) === 0x2e && decimals - 1 < 8 ? shortInteger(start + 20, decimals) : -1;
  return fraction < 0 ? NaN : whole + (fraction > 0 ? 0.5 : 0);
}

// @inline
export function booleanIn(start: usize, end: usize): f64 {
  const letters = load<u32>(start) | 0x20202020;
  if (end - start === 4) return letters === 0x65757274 ? 1 : NaN;
  return end - start === 5 && letters === 0x736c6166 && (load<u8>(start, 4) | 0x20) === 0x65 ? 0 : NaN;
}
