import { Kind } from '../../base/table/batch.js';
import { calendarDate, dayNumber, UNIX_EPOCH } from '../../values/dates/calendar.js';
import { DateParser } from '../../values/dates/parser.js';
import { exactly, optional, sequence } from '../../values/dates/steps.js';
import { ISO_SYNTAX, LOCAL_TIME } from '../../values/dates/syntax.js';
import type { NumberFormat } from './number-formats.js';

// A workbook counts days from an epoch and knows no time zone, so all arithmetic here is in UTC.

export interface Value {
  text: string;
  kind: Kind;
}

export const DAY = 86_400_000;
export const EPOCH_1900 = Date.UTC(1899, 11, 30);
export const EPOCH_1904 = Date.UTC(1904, 0, 1);
/** The 1900 system counts a 29 February 1900, so the days before it are one off. */
const FALSE_LEAP_DAY = 60;
const [FIRST_INSTANT, END_INSTANT] = [Date.parse('0001-01-01T00:00:00Z'), Date.UTC(10_000, 0, 1)];

const DATES = new DateParser(sequence(ISO_SYNTAX.date, optional(exactly('T'), LOCAL_TIME)));
const TIMES = new DateParser(sequence(optional(exactly('T')), LOCAL_TIME));

const padToTwo = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** The decimals of a second: as many as the format shows, and more if the value has them. */
function fractionText(milliseconds: number, shown: number): string {
  if (milliseconds === 0 && shown === 0) return '';
  return `.${`${milliseconds}`.padStart(3, '0').replace(/0+$/, '').padEnd(Math.min(shown, 3), '0')}`;
}

function clockParts(milliseconds: number): [hours: number, minutes: number, seconds: number] {
  const seconds = Math.floor(milliseconds / 1000);
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
}

function timeText(milliseconds: number, shown: number): string {
  const [hours, minutes, seconds] = clockParts(milliseconds);
  return `${padToTwo(hours)}:${padToTwo(minutes)}:${padToTwo(seconds)}${fractionText(milliseconds % 1000, shown)}`;
}

function durationText(milliseconds: number): string {
  const length = Math.abs(milliseconds);
  const [hours, minutes, seconds] = clockParts(length);
  return `${milliseconds < 0 ? '-' : ''}PT${hours}H${minutes}M${seconds}${fractionText(length % 1000, 0)}S`;
}

function dateText(instant: number): string {
  const { year, month, day } = calendarDate(UNIX_EPOCH + Math.floor(instant / DAY));
  return `${String(year).padStart(4, '0')}-${padToTwo(month)}-${padToTwo(day)}`;
}

/** A format may hide the time of day, which is still part of the value. */
function dateValue(date: string, time: number, { shows, digits }: NumberFormat): Value {
  if (time === 0 && shows !== 'datetime' && shows !== 'time') return { text: date, kind: Kind.Date };
  return { text: `${date}T${timeText(time, digits)}`, kind: Kind.DateTime };
}

/** The ISO 8601 form, to the millisecond, of a number in a date or time format. Undefined if it is no date. */
export function serialToIso(serial: number, format: NumberFormat, is1904: boolean): Value | undefined {
  const milliseconds = Math.round(serial * DAY);
  if (!Number.isSafeInteger(milliseconds)) return undefined;
  const { shows, digits } = format;
  if (shows === 'duration' || (shows === 'time' && milliseconds < 0)) {
    return { text: durationText(milliseconds), kind: Kind.String };
  }
  const days = Math.floor(milliseconds / DAY);
  const time = milliseconds - days * DAY;
  // The 1900 system has no day 0.
  if (days === 0 && (shows === 'time' || !is1904)) {
    return shows === 'date' && time === 0 ? undefined : { text: timeText(time, digits), kind: Kind.Time };
  }
  if (!is1904 && days === FALSE_LEAP_DAY) return { ...dateValue('1900-02-29', time, format), kind: Kind.String };
  const instant = is1904
    ? EPOCH_1904 + days * DAY
    : EPOCH_1900 + (days > 0 && days < FALSE_LEAP_DAY ? days + 1 : days) * DAY;
  return instant >= FIRST_INSTANT && instant < END_INSTANT ? dateValue(dateText(instant), time, format) : undefined;
}

interface Moment {
  /** The instant at which the day starts; absent for a time alone. */
  day?: number;
  /** Milliseconds into the day. */
  time: number;
  /** The decimals of the seconds, as written. */
  fraction: string;
}

/** Reads a date, a time or both, with no zone. */
function parseMoment(text: string): Moment | undefined {
  const dated = DATES.read(text);
  const moment = dated ?? TIMES.read(text);
  if (!moment) return undefined;
  const { year, month, day, hour, minute, second, fraction } = moment;
  const time = ((hour * 60 + minute) * 60 + second) * 1000 + Math.round(Number(`0.${fraction}`) * 1000);
  return { day: dated && (dayNumber(year, month, day) - UNIX_EPOCH) * DAY, time, fraction };
}

/** The value of a cell that stores ISO 8601 text, as strict OOXML does, often with the noise of a double in it. */
export function storedIsoValue(text: string, format: NumberFormat): Value {
  const moment = parseMoment(text);
  if (!moment) return { text, kind: Kind.String };
  const { day, time } = moment;
  if (day === undefined) return { text: timeText(time % DAY, format.digits), kind: Kind.Time };
  return dateValue(dateText(day + time), time % DAY, format);
}

/**
 * A date or time as a number in the 1900 system, with the decimals of its seconds. Undefined if a worksheet cannot
 * hold it: before 1900, with a zone, or finer than a millisecond.
 */
export function isoToSerial(text: string): { serial: number; decimals: number } | undefined {
  const moment = parseMoment(text);
  if (!moment || /[1-9]/.test(moment.fraction.slice(3))) return undefined;
  const { day, time, fraction } = moment;
  const decimals = Math.min(fraction.length, 3);
  if (day === undefined) return { serial: time / DAY, decimals };
  const counted = (day - EPOCH_1900) / DAY;
  const days = counted <= FALSE_LEAP_DAY ? counted - 1 : counted;
  return days < 1 ? undefined : { serial: days + time / DAY, decimals };
}
