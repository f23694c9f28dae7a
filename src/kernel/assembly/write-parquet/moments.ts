import { wholePowerOfTen } from '../lib/doubles';
import { CELLS, DATE, DATETIME, ENDS, KINDS, PICKED, SCALES, STARTS, UNITS, UNREAD } from './memory';

const DASH: u8 = 0x2d;
const POINT: u8 = 0x2e;
const COLON: u8 = 0x3a;
const SPACE: u8 = 0x20;
const T: u8 = 0x54;
const Z: u8 = 0x5a;
const DATE_LENGTH: usize = 10;
const DATETIME_LENGTH: usize = 19;
const MICROSECOND_DIGITS: u32 = 6;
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

/**
 * Reads the entries of `givenKind` that are padded ISO dates or timestamps, written just as the first such: with the
 * same separator, and with or without `Z`. Picks that one, which stands for them, and the others. Returns how many.
 */
export function readMoments(entries: u32, givenKind: u32): u32 {
  let picked: u32 = 0;
  let firstForm: i32 = -1;
  for (let entry: u32 = 0; entry < entries; entry++) {
    store<u32>(picked++ << 2, entry, PICKED);
    store<u8>(entry, UNREAD, SCALES);
    const start = CELLS + load<u32>(entry << 2, STARTS);
    const end = CELLS + load<u32>(entry << 2, ENDS);
    const days = end - start < DATE_LENGTH || load<u8>(entry, KINDS) !== givenKind ? NONE : readDate(start);
    if (days === NONE) continue;
    let units = <i64>days;
    let form = 0;
    if (end - start > DATE_LENGTH) {
      const separator = load<u8>(start + DATE_LENGTH);
      const isUtc = <usize>(load<u8>(end - 1) === Z);
      if (end - isUtc - start < DATETIME_LENGTH || (separator !== T && separator !== SPACE)) continue;
      const clock = readClock(start + DATE_LENGTH + 1, end - isUtc);
      if (clock < 0) continue;
      units = units * 86400 * 1000000 + clock;
      form = 2 * <i32>separator + <i32>isUtc;
    }
    if (firstForm < 0) firstForm = form;
    else if (form === firstForm) {
      store<i64>(entry << 3, units, UNITS);
      store<u8>(entry, form === 0 ? 0 : MICROSECOND_DIGITS, SCALES);
      store<u8>(entry, form === 0 ? DATE : DATETIME, KINDS);
      picked--;
    }
  }
  return picked;
}
