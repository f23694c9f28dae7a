import { usageError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import { SECONDS_A_DAY, UNIX_EPOCH } from '../values/dates/calendar.js';
import { formatPattern } from '../values/dates/format.js';
import { readLooseIso } from '../values/dates/iso.js';
import { instant, isReal, type Moment, pad } from '../values/dates/moment.js';
import { strptimeReader } from '../values/dates/parser.js';
import { isDate } from './builtins.js';
import { misfit, unwritable, withFormat } from './misfit.js';
import type { Codec } from './spec.js';

const TOO_FINE = 'a Date holds only milliseconds: column.string() or column.custom() keeps finer times';

function momentOf(date: Date): Moment {
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  const [hour, minute, second] = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return { year, month, day, hour, minute, second, fraction: pad(date.getUTCMilliseconds(), 3), zone: 'Z' };
}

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
  const [read, write] = [withFormat(() => strptimeReader(pattern)), formatPattern(pattern)];
  const expected = `a date in the form ${quoted(pattern)}`;
  return {
    decode: (text) => toDate(text, read(text), expected),
    encode: (date) => write(momentOf(date)),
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
