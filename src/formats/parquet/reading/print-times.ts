import { Kind } from '../../../base/table/batch.js';
import { calendarDate, SECONDS_A_DAY, UNIX_EPOCH } from '../../../values/dates/calendar.js';
import { JULIAN_DAY_OF_1970, LAST_INT32, LAST_INT64, POWERS_OF_TEN, roughInt64 } from '../bytes.js';
import type { Printer, TextBuffer } from './texts.js';

const [DASH, COLON, POINT, T, Z] = Buffer.from('-:.TZ');

/** Returns false for a year that needs a sign and more digits. Few programs read that, so it counts as a string. */
export function printDay(out: TextBuffer, days: number): boolean {
  const { year, month, day } = calendarDate(UNIX_EPOCH + days);
  const isOrdinary = year >= 0 && year <= 9999;
  if (isOrdinary) out.digits(year, 4);
  else out.text((year < 0 ? '-' : '+') + String(Math.abs(year)).padStart(6, '0'));
  out.byte(DASH);
  out.digits(month, 2);
  out.byte(DASH);
  out.digits(day, 2);
  return isOrdinary;
}

/** The fraction of a second has 0, 3, 6 or 9 digits: as few as hold it. */
function printClock(out: TextBuffer, ticks: number, digits: number, utc: boolean): void {
  const seconds = Math.floor(ticks / POWERS_OF_TEN[digits]) | 0;
  let fraction = (ticks - seconds * POWERS_OF_TEN[digits]) | 0;
  out.digits((seconds / 3600) | 0, 2);
  out.byte(COLON);
  out.digits(((seconds / 60) | 0) % 60, 2);
  out.byte(COLON);
  out.digits(seconds % 60, 2);
  if (fraction > 0) {
    let count = digits;
    for (; fraction % 1000 === 0; count -= 3) fraction /= 1000;
    out.byte(POINT);
    out.digits(fraction, count);
  }
  if (utc) out.byte(Z);
}

/** `ticks` is a safe integer, counted from the start of day `days`; it may reach into other days. */
export function printMoment(out: TextBuffer, days: number, ticks: number, digits: number, utc: boolean): Kind {
  const ticksADay = SECONDS_A_DAY * POWERS_OF_TEN[digits];
  const moreDays = Math.floor(ticks / ticksADay);
  const isOrdinary = printDay(out, days + moreDays);
  out.byte(T);
  printClock(out, ticks - moreDays * ticksADay, digits, utc);
  return isOrdinary ? Kind.DateTime : Kind.String;
}

/** DuckDB and PostgreSQL use the ends of the range for "never" and "always". */
function printInfinity(out: TextBuffer, isNegative: boolean): Kind {
  out.text(isNegative ? '-infinity' : 'infinity');
  return Kind.String;
}

export const printDate: Printer = (out, { view }, start) => {
  const days = view.getInt32(start, true);
  if (Math.abs(days) === LAST_INT32) return printInfinity(out, days < 0);
  return printDay(out, days) ? Kind.Date : Kind.String;
};

export function timePrinter(digits: number, utc: boolean): Printer {
  const ticksADay = SECONDS_A_DAY * POWERS_OF_TEN[digits];
  return (out, { view }, start, end) => {
    const ticks = end - start === 8 ? roughInt64(view, start) : view.getInt32(start, true);
    if (ticks < 0 || ticks > ticksADay) throw new Error('a time lies outside the day');
    printClock(out, ticks, digits, utc);
    return ticks < ticksADay ? Kind.Time : Kind.String;
  };
}

export function timestampPrinter(digits: number, utc: boolean): Printer {
  const ticksADay = BigInt(SECONDS_A_DAY * POWERS_OF_TEN[digits]);
  return (out, { view }, start) => {
    const rough = roughInt64(view, start);
    if (Math.abs(rough) < 2 ** 52) return printMoment(out, 0, rough, digits, utc);
    const ticks = view.getBigInt64(start, true);
    if (ticks === LAST_INT64 || ticks === -LAST_INT64) return printInfinity(out, rough < 0);
    return printMoment(out, Number(ticks / ticksADay), Number(ticks % ticksADay), digits, utc);
  };
}

export const printInt96: Printer = (out, { view }, start) => {
  const nanoseconds = roughInt64(view, start);
  if (Math.abs(nanoseconds) >= 2 ** 52) throw new Error('a time lies outside the day');
  return printMoment(out, view.getInt32(start + 8, true) - JULIAN_DAY_OF_1970, nanoseconds, 9, false);
};

/** As an ISO 8601 duration, in which a day has 24 hours: `P1DT12H`, `-PT0.5S`. */
export function durationPrinter(digits: number): Printer {
  const ticksASecond = 10n ** BigInt(digits);
  const part = (count: number, unit: string): string => (count > 0 ? count + unit : '');
  return (out, { view }, start, end) => {
    const ticks = end - start === 8 ? view.getBigInt64(start, true) : BigInt(view.getInt32(start, true));
    const size = ticks < 0n ? -ticks : ticks;
    const days = Number(size / ticksASecond / BigInt(SECONDS_A_DAY));
    const seconds = Number((size / ticksASecond) % BigInt(SECONDS_A_DAY));
    const fraction = `.${String(size % ticksASecond).padStart(digits, '0')}`.replace(/\.?0*$/, '');
    const rest = seconds % 60 > 0 || fraction !== '' || size === 0n ? `${seconds % 60}${fraction}S` : '';
    const clock = part(Math.floor(seconds / 3600), 'H') + part(Math.floor(seconds / 60) % 60, 'M') + rest;
    out.text(`${ticks < 0n ? '-' : ''}P${part(days, 'D')}${clock && `T${clock}`}`);
    return Kind.String;
  };
}

/** As an ISO 8601 duration, in the three units that are stored, since none converts exactly to another. */
export const printInterval: Printer = (out, { view }, start) => {
  const [months, days, milliseconds] = [0, 4, 8].map((offset) => view.getUint32(start + offset, true));
  const date = (months > 0 ? `${months}M` : '') + (days > 0 ? `${days}D` : '');
  out.text(`P${date}${milliseconds > 0 || date === '' ? `T${milliseconds / 1000}S` : ''}`);
  return Kind.String;
};
