import { usageError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import { dayNumber, SECONDS_A_DAY, UNIX_EPOCH } from '../values/dates/calendar.js';
import { readLooseIso } from '../values/dates/iso.js';
import { instant, isReal, MONTHS, type Moment, WEEKDAYS } from '../values/dates/moment.js';
import { compilePattern, expandPattern } from '../values/parsers/strptime.js';
import { isDate } from './builtins.js';
import { misfit, unwritable, withFormat } from './misfit.js';
import type { Codec } from './spec.js';

const TOO_FINE = 'a Date holds only milliseconds: column.string() or column.custom() keeps finer times';

const pad = (number: number, width = 2): string => String(number).padStart(width, '0');
const nameOf = (names: string, number: number): string => names.split(' ')[number].replace(/./, (c) => c.toUpperCase());
/** From Monday, as 0. */
const weekday = (date: Date): number => (date.getUTCDay() + 6) % 7;
const daysIntoYear = (date: Date): number =>
  dayNumber(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()) - dayNumber(date.getUTCFullYear(), 1, 1);
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (date: Date): Date => new Date(date.getTime() + (3 - weekday(date)) * 86_400_000);

/** The way back for each directive of values/dates/syntax.ts. */
const DIRECTIVES: Record<string, (date: Date) => string> = {
  '%': () => '%',
  a: (date) => nameOf(WEEKDAYS, weekday(date)).slice(0, 3),
  A: (date) => nameOf(WEEKDAYS, weekday(date)),
  b: (date) => nameOf(MONTHS, date.getUTCMonth()).slice(0, 3),
  B: (date) => nameOf(MONTHS, date.getUTCMonth()),
  d: (date) => pad(date.getUTCDate()),
  e: (date) => String(date.getUTCDate()).padStart(2),
  f: (date) => pad(date.getUTCMilliseconds() * 1000, 6),
  G: (date) => pad(thursdayOf(date).getUTCFullYear(), 4),
  H: (date) => pad(date.getUTCHours()),
  I: (date) => pad(date.getUTCHours() % 12 || 12),
  j: (date) => pad(daysIntoYear(date) + 1, 3),
  m: (date) => pad(date.getUTCMonth() + 1),
  M: (date) => pad(date.getUTCMinutes()),
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  S: (date) => pad(date.getUTCSeconds()),
  u: (date) => String(weekday(date) + 1),
  U: (date) => pad(Math.floor((daysIntoYear(date) + 7 - date.getUTCDay()) / 7)),
  V: (date) => pad(Math.floor(daysIntoYear(thursdayOf(date)) / 7) + 1),
  w: (date) => String(date.getUTCDay()),
  W: (date) => pad(Math.floor((daysIntoYear(date) + 7 - weekday(date)) / 7)),
  y: (date) => pad(date.getUTCFullYear() % 100),
  Y: (date) => pad(date.getUTCFullYear(), 4),
  z: () => '+0000',
  Z: () => 'UTC',
};

/** The date for `moment`, which was read from `text` if that could be done. */
function toDate(text: string, moment: Moment | undefined, expected: string): Date {
  if (!moment || !isReal(moment)) return misfit(text, expected);
  const { fraction } = moment;
  if (fraction.length > 3 && /[1-9]/.test(fraction.slice(3))) misfit(text, 'a whole number of milliseconds', TOO_FINE);
  const seconds = instant(moment) - UNIX_EPOCH * SECONDS_A_DAY;
  return new Date(seconds * 1000 + (fraction === '' ? 0 : Number(fraction.padEnd(3, '0').slice(0, 3))));
}

const isoCodec: Codec<Date> = {
  decode: (text) => toDate(text, readLooseIso(text), 'a date or a date and time in ISO 8601'),
  encode: (date) => date.toISOString(),
};

function epochCodec(unit: 'seconds' | 'milliseconds'): Codec<Date> {
  const syntax = unit === 'seconds' ? /^-?\d+(?:\.\d{1,3}0*)?$/ : /^-?\d+(?:\.0+)?$/;
  const scale = unit === 'seconds' ? 1000 : 1;
  return {
    decode(text) {
      const date = new Date(syntax.test(text) ? Math.round(Number(text) * scale) : Number.NaN);
      return Number.isNaN(date.getTime()) ? misfit(text, `a time in ${unit} since 1970`) : date;
    },
    encode: (date) => String(date.getTime() / scale),
  };
}

function patternCodec(pattern: string): Codec<Date> {
  if (!pattern.includes('%')) {
    const hint = 'use iso, epoch-seconds, epoch-milliseconds, or a strptime pattern such as %d/%m/%Y %H:%M';
    throw usageError(`${quoted(pattern)} is not a date format`, hint);
  }
  const read = withFormat(() => compilePattern(pattern));
  const expected = `a date in the form ${quoted(pattern)}`;
  return {
    decode: (text) => toDate(text, read(text), expected),
    encode: (date) =>
      pattern.replace(/%[-:]?./gs, (directive) => {
        if (directive === '%:z') return '+00:00';
        const text = expandPattern(directive).replace(/%(.)/gs, (_, letter) => DIRECTIVES[letter](date));
        return directive[1] === '-' ? text.replace(/^[0 ]+(?=\d)/, '') : text;
      }),
  };
}

export function isValidDate(value: unknown): value is Date {
  return isDate(value) && !Number.isNaN(value.getTime());
}

export function dateCodec(format: string): Codec<Date> {
  const unit = /^epoch-(seconds|milliseconds)$/.exec(format)?.[1] as 'seconds' | 'milliseconds' | undefined;
  const { decode, encode } = unit ? epochCodec(unit) : format === 'iso' ? isoCodec : patternCodec(format);
  return { decode, encode: (value) => (isValidDate(value) ? encode(value) : unwritable(value, 'a valid Date')) };
}
