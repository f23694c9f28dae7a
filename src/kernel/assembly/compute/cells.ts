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

/** The value of two digits; one that is too large for any part of a date if either is no digit. */
// @inline
function pair(at: usize): u32 {
  const digits = <u32>load<u16>(at) ^ 0x3030;
  return select<u32>(10000, 10 * (digits & 0xff) + (digits >> 8), ((digits + 0x0606) | digits) & 0xf0f0);
}

/** The digits of a date and a time in UTC as one number, YYYYMMDDhhmmss, and a half more for any fraction of a second. */
export function momentIn(start: usize, end: usize): f64 {
  const year = 100 * pair(start) + pair(start + 2);
  const month = pair(start + 5);
  const day = pair(start + 8);
  // Whether a February has 29 days is left to plain code.
  const days: u32 = month === 2 ? 28 : 30 + ((month + (month >> 3)) & 1);
  const isDay =
    year - 1 < 9999 && month - 1 < 12 && day - 1 < days && load<u8>(start, 4) === MINUS && load<u8>(start, 7) === MINUS;
  const midnight = <f64>(10000 * year + 100 * month + day) * 1e6;
  if (!isDay || end - start === 10) return isDay ? midnight : NaN;
  const last = end - <usize>(load<u8>(end - 1) === 0x5a);
  const hasMarks =
    (load<u8>(start, 10) === 0x54 || load<u8>(start, 10) === 0x20) &&
    load<u8>(start, 13) === 0x3a &&
    load<u8>(start, 16) === 0x3a;
  const hour = pair(start + 11);
  const minute = pair(start + 14);
  const second = pair(start + 17);
  if (last < start + 19 || !hasMarks || hour > 23 || minute > 59 || second > 59) return NaN;
  const decimals = last - start - 20;
  const fraction =
    last === start + 19
      ? 0
      : load<u8>(start, 19) === 0x2e && decimals - 1 < 8
        ? shortInteger(start + 20, decimals)
        : -1;
  return fraction < 0 ? NaN : midnight + <f64>(10000 * hour + 100 * minute + second) + (fraction > 0 ? 0.5 : 0);
}

// @inline
export function booleanIn(start: usize, end: usize): f64 {
  const letters = load<u32>(start) | 0x20202020;
  if (end - start === 4) return letters === 0x65757274 ? 1 : NaN;
  return end - start === 5 && letters === 0x736c6166 && (load<u8>(start, 4) | 0x20) === 0x65 ? 0 : NaN;
}
