// Reads the usual ISO 8601 dates and timestamps. The plain twin is values/dates/parser.ts.
import { wholePowerOfTen } from './doubles';

const DASH: u8 = 0x2d;
const POINT: u8 = 0x2e;
const COLON: u8 = 0x3a;
const SPACE: u8 = 0x20;
const T: u8 = 0x54;
const Z: u8 = 0x5a;
const DATE_LENGTH: usize = 10;
const DATETIME_LENGTH: usize = 19;
export const MICROSECOND_DIGITS: u32 = 6;
/** These years fit 64 bits of nanoseconds too. */
const FIRST_YEAR: u32 = 1700;
const LAST_YEAR: u32 = 2200;
const DAYS_FROM_MARCH_0000_TO_1970: i32 = 719468;
const NONE = i32.MIN_VALUE;

/** The value of two digits; a large one if either is not a digit. */
// @inline
function pair(at: usize): u32 {
  const tens = <u32>load<u8>(at) ^ 0x30;
  const ones = <u32>load<u8>(at, 1) ^ 0x30;
  return max(tens, ones) < 10 ? 10 * tens + ones : 10000;
}

/** The days since 1970, or `NONE`. */
// @inline
function readDate(at: usize): i32 {
  const year: u32 = 100 * pair(at) + pair(at + 2);
  const month = pair(at + 5);
  const day = pair(at + 8);
  const isLeap = (year & 3) === 0 && (year % 100 !== 0 || year === 2000);
  const lastDay: u32 = month === 2 ? 28 + <u32>isLeap : 30 + ((month + (month >> 3)) & 1);
  const hasDashes = load<u8>(at, 4) === DASH && load<u8>(at, 7) === DASH;
  if (!hasDashes || year < FIRST_YEAR || year > LAST_YEAR || month - 1 >= 12 || day - 1 >= lastDay) return NONE;
  // Years are counted from March, so that a leap day is its year's last.
  const years = year - <u32>(month < 3);
  const days = years * 365 + years / 4 - years / 100 + years / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
  return <i32>days - DAYS_FROM_MARCH_0000_TO_1970;
}

/** The microseconds since midnight of the eight or more bytes up to `end`, or -1. */
// @inline
function readClock(at: usize, end: usize): i64 {
  const hour = pair(at);
  const minute = pair(at + 3);
  const second = pair(at + 6);
  if (load<u8>(at, 2) !== COLON || load<u8>(at, 5) !== COLON || hour > 23 || minute > 59 || second > 59) return -1;
  const whole = <i64>(hour * 3600 + minute * 60 + second) * 1000000;
  if (at + 8 === end) return whole;
  const digits = <u32>(end - at - 9);
  if (load<u8>(at, 8) !== POINT || digits - 1 >= MICROSECOND_DIGITS) return -1;
  let fraction: u32 = 0;
  for (let next = at + 9; next < end; next++) {
    const digit = <u32>load<u8>(next) ^ 0x30;
    if (digit > 9) return -1;
    fraction = fraction * 10 + digit;
  }
  return whole + <i64>(fraction * wholePowerOfTen(MICROSECOND_DIGITS - digits));
}

/** The forms of a moment. That of a timestamp has the other bits too, where they apply. */
export const NO_MOMENT: u32 = 0;
export const DAY: u32 = 1;
const TIMESTAMP: u32 = 8;
const HAS_T: u32 = 4;
const IS_UTC: u32 = 2;
export const HAS_FRACTION: u32 = 1;

/** Of the moment that was read last: its days since 1970, and its microseconds since midnight. */
export let days: i32 = 0;
export let microseconds: i64 = 0;

/** Reads a padded date, maybe with a time to the second or finer, and maybe with `Z`. Returns its form, below 16. */
// @inline
export function readMoment(start: usize, end: usize): u32 {
  days = end - start < DATE_LENGTH ? NONE : readDate(start);
  microseconds = 0;
  if (days === NONE) return NO_MOMENT;
  if (end - start === DATE_LENGTH) return DAY;
  const separator = load<u8>(start + DATE_LENGTH);
  const isUtc = <u32>(load<u8>(end - 1) === Z);
  const length = end - isUtc - start;
  if (length < DATETIME_LENGTH || (separator !== T && separator !== SPACE)) return NO_MOMENT;
  microseconds = readClock(start + DATE_LENGTH + 1, start + length);
  if (microseconds < 0) return NO_MOMENT;
  return TIMESTAMP + HAS_T * <u32>(separator === T) + IS_UTC * isUtc + HAS_FRACTION * <u32>(length > DATETIME_LENGTH);
}
