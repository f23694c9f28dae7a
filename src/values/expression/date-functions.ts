// The functions of dates. They work on a date as it is written, and keep its offset from UTC.
import { nearest, quoted } from '../../base/text.js';
import { type Decimal, whole } from '../arithmetic.js';
import { calendarDate, dayNumber, SECONDS_A_DAY, UNIX_EPOCH } from '../dates/calendar.js';
import { instant, isReal, type Moment, type TemporalType } from '../dates/moment.js';
import { strptimeReader } from '../dates/parser.js';
import { checkHasDirective, expandPattern } from '../dates/syntax.js';
import { FormatFault } from '../parsers/field.js';
import { type Datum, datumFault, type Frame, fail, type Stamp, toText } from './datum.js';
import { stamped } from './spell.js';

const dayOf = ({ year, month, day }: Moment): number => dayNumber(year, month, day);

function stampOf(days: number, seconds: number, like: Pick<Stamp, 'fraction' | 'zone' | 'type'>): Stamp {
  const { year, month, day } = calendarDate(days);
  if (year < 1 || year > 9999) fail('a date would lie outside the years 1 to 9999');
  const [hour, minute, second] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return { year, month, day, hour, minute, second, fraction: like.fraction, zone: like.zone, type: like.type };
}

const clockOf = ({ hour, minute, second }: Moment): number => 3600 * hour + 60 * minute + second;

export const addDays = (date: Stamp, days: number): Stamp => stampOf(dayOf(date) + days, clockOf(date), date);

/** Each unit in months, or else in seconds. Day 0 is a Monday, so weeks start on one. */
const UNITS = new Map<string, { months?: number; seconds?: number }>([
  ['year', { months: 12 }],
  ['quarter', { months: 3 }],
  ['month', { months: 1 }],
  ['week', { seconds: 7 * SECONDS_A_DAY }],
  ['day', { seconds: SECONDS_A_DAY }],
  ['hour', { seconds: 3600 }],
  ['minute', { seconds: 60 }],
  ['second', { seconds: 1 }],
]);

function unitOf(name: string): { months?: number; seconds?: number } {
  const [unit, names] = [UNITS.get(name.toLowerCase().replace(/s$/, '')), [...UNITS.keys()]];
  if (unit) return unit;
  const meant = nearest(name, names);
  throw new FormatFault(
    'format',
    `${quoted(name)} is not a unit of time`,
    `${meant ? `the nearest is ${meant}; ` : ''}the units are ${names.join(', ')}`,
  );
}

export function dateTruncation(unit: string): (date: Stamp) => Stamp {
  const { months, seconds = 1 } = unitOf(unit);
  return (date) => {
    const local = months
      ? SECONDS_A_DAY * dayNumber(date.year, date.month - ((date.month - 1) % months), 1)
      : SECONDS_A_DAY * dayOf(date) + clockOf(date);
    const start = local - (local % seconds);
    return stampOf(Math.floor(start / SECONDS_A_DAY), start % SECONDS_A_DAY, {
      fraction: '',
      zone: date.zone,
      type: date.type,
    });
  };
}

/** Counts the boundaries between two dates, as they lie at the first one's offset from UTC. */
export function dateDifference(unit: string): (from: Stamp, to: Stamp) => Decimal {
  const { months, seconds = 1 } = unitOf(unit);
  function count(local: number): number {
    if (!months) return Math.floor(local / seconds);
    const { year, month } = calendarDate(Math.floor(local / SECONDS_A_DAY));
    return Math.floor((12 * year + month - 1) / months);
  }
  return (from, to) => {
    const start = SECONDS_A_DAY * dayOf(from) + clockOf(from);
    const end = from.zone && to.zone ? start + instant(to) - instant(from) : SECONDS_A_DAY * dayOf(to) + clockOf(to);
    return whole(count(end) - count(start));
  };
}

export function patternType(pattern: string): TemporalType {
  const letters = expandPattern(pattern).replace(/%%/g, '');
  return !/%[HIMSs]/.test(letters) ? 'date' : /%[YymdebBjGs]/.test(letters) ? 'datetime' : 'time';
}

function readEpoch(text: string): Moment | undefined {
  const [, sign, seconds, decimals = ''] = /^(-?)(\d{1,12})(?:[.,](\d{1,9}))?$/.exec(text) ?? [];
  if (seconds === undefined) return undefined;
  const borrows = sign === '-' && Number(decimals) > 0;
  const total = UNIX_EPOCH * SECONDS_A_DAY + Number(sign + seconds) - Number(borrows);
  const fraction = borrows ? String(10 ** decimals.length - Number(decimals)).padStart(decimals.length, '0') : decimals;
  return stampOf(Math.floor(total / SECONDS_A_DAY), total % SECONDS_A_DAY, { fraction, zone: 'Z', type: 'datetime' });
}

export function dateReader(pattern: string): (this: Frame, datum: Datum) => Stamp | null {
  checkHasDirective(pattern);
  const [read, type] = [pattern === '%s' ? readEpoch : strptimeReader(pattern), patternType(pattern)];
  return function (datum) {
    const text = toText(datum, this.decimalChar);
    const moment = text === '' ? null : read(text);
    if (moment === null || (moment && isReal(moment))) return moment && stamped(moment, type);
    throw datumFault(datum, text, () => ({
      fault: `is not a date in the form ${quoted(pattern)}`,
      hint: pattern === '%s' && /^\d{13}$/.test(text) ? "for milliseconds, write strptime(x / 1000, '%s')" : undefined,
    }));
  };
}
