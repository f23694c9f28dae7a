// Each printer writes at `to` and returns the end of its text, or 0 for a year outside 0001 to 9999.
import { eightDigits } from './numbers';

const DASH: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const COLON: u8 = 0x3a;
const T: u8 = 0x54;
const Z: u8 = 0x5a;
const FIRST_DAY: i64 = -719162;
const LAST_DAY: i64 = 2932896;
const DAYS_FROM_MARCH_0000_TO_1970: i64 = 719468;

/** Two digits of what `eightDigits` gave, after a separator. */
// @inline
function printPair(to: usize, separator: u8, digits: u64, place: u64): void {
  store<u8>(to, separator);
  store<u16>(to, <u16>(digits >> (place << 3)) | 0x3030, 1);
}

// @inline
export function printDate(to: usize, days: i64): usize {
  if (days < FIRST_DAY || days > LAST_DAY) return 0;
  // Years are counted from March, so that a leap day is its year's last. The calendar repeats after 146,097 days.
  const count = <u32>(days + DAYS_FROM_MARCH_0000_TO_1970);
  const dayOfCycle = count % 146097;
  const years = (dayOfCycle - dayOfCycle / 1460 + dayOfCycle / 36524 - dayOfCycle / 146096) / 365;
  const dayOfYear = dayOfCycle - (365 * years + years / 4 - years / 100);
  const months = (5 * dayOfYear + 2) / 153;
  const day = dayOfYear - (153 * months + 2) / 5 + 1;
  const year = (count / 146097) * 400 + years + <u32>(months >= 10);
  const digits = eightDigits(year * 10000 + (((months + 2) % 12) + 1) * 100 + day);
  store<u32>(to, <u32>digits | 0x30303030);
  printPair(to + 4, DASH, digits, 4);
  printPair(to + 7, DASH, digits, 6);
  return to + 10;
}

/** `ticks` have so many `digits` after the point. The fraction is printed with 0, 3, 6 or 9: as few as hold it. */
// @inline
export function printTimestamp(to: usize, ticks: i64, digits: u32, isUtc: bool): usize {
  const ticksASecond: i64 = digits === 3 ? 1000 : digits === 6 ? 1000000 : 1000000000;
  const rest = ticks % ticksASecond;
  const seconds = ticks / ticksASecond - <i64>(rest < 0);
  const sinceFirst = seconds - FIRST_DAY * 86400;
  // The ends of the range stand for the infinities.
  if (sinceFirst < 0 || ticks === i64.MAX_VALUE || ticks === -i64.MAX_VALUE) return 0;
  to = printDate(to, sinceFirst / 86400 + FIRST_DAY);
  if (to === 0) return 0;
  const second = <u32>(sinceFirst % 86400);
  const clock = eightDigits((second / 3600) * 10000 + ((second / 60) % 60) * 100 + (second % 60));
  printPair(to, T, clock, 2);
  printPair(to + 3, COLON, clock, 4);
  printPair(to + 6, COLON, clock, 6);
  to += 9;
  if (rest !== 0) {
    let fraction = <u32>(rest < 0 ? rest + ticksASecond : rest);
    let count = digits;
    for (; fraction % 1000 === 0; count -= 3) fraction /= 1000;
    store<u8>(to, POINT);
    for (let place = count; place > 0; place--, fraction /= 10) store<u8>(to + place, ZERO + (fraction % 10));
    to += 1 + count;
  }
  store<u8>(to, Z);
  return to + <usize>isUtc;
}
