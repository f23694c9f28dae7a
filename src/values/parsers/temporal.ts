import { Kind } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { readAnyMoment } from '../dates/any-format.js';
import { readIso } from '../dates/iso.js';
import {
  compareMoments,
  formatMoment,
  isReal,
  isRealZone,
  type Moment,
  momentKey,
  startOf1900,
  type TemporalType,
} from '../dates/moment.js';
import { strptimeReader } from '../dates/parser.js';
import type { DateOrder } from '../dates/spellings.js';
import { compareNumbers, order } from './decimal.js';
import { FormatFault, type ValueParser } from './field.js';

const TEMPORALS = {
  date: { kind: Kind.Date, noun: 'a date', shape: 'YYYY-MM-DD' },
  time: { kind: Kind.Time, noun: 'a time', shape: 'hh:mm:ss' },
  datetime: { kind: Kind.DateTime, noun: 'a date and time', shape: 'YYYY-MM-DDThh:mm:ss' },
} as const;

function textReader(type: TemporalType, format: string, order?: DateOrder): (text: string) => Moment | undefined {
  if (format === 'default') return (text) => readIso(text, type);
  if (format === 'any') return (text) => readAnyMoment(text, type, order);
  if (!format.includes('%') && /yy|dd|hh/i.test(format)) {
    const hint = 'write the year as %Y, the month as %m, the day as %d and the time as %H:%M:%S';
    throw new FormatFault('format', `${quoted(format)} is not a strptime pattern`, hint);
  }
  return strptimeReader(format);
}

/** Reads a true date or time. A workbook does not tell a day from its midnight, so each passes for the other. */
function readTyped(text: string, kind: Kind, type: TemporalType): Moment | undefined {
  if (kind === Kind.Time) return type === 'time' ? readIso(text, type) : undefined;
  const fits = type === 'datetime' || (type === 'date' && /^.{10}(?:T00:00:00(?:\.0+)?)?$/.test(text));
  return fits ? readIso(text, kind === Kind.Date ? 'date' : 'datetime') : undefined;
}

const LETTERS: Record<string, string | undefined> = { Y: 'YYYY', y: 'YY', m: 'MM', d: 'DD', H: 'hh', M: 'mm', S: 'ss' };

/** A pattern as forms show one, `DD/MM/YYYY`, unless it has parts that those do not. */
function inLetters(format: string): string {
  const isPlain = /^(?:%[YymdHMS]|[-/.: T])+$/.test(format);
  return isPlain ? format.replace(/%(.)/g, (all, letter) => LETTERS[letter] ?? all) : quoted(format);
}

export function temporalParser(type: TemporalType, format: string, dateOrder?: DateOrder): ValueParser {
  const { kind, noun, shape } = TEMPORALS[type];
  const readText = textReader(type, format, dateOrder);
  const toMoment = (text: string): Moment => readIso(text, type) ?? startOf1900();
  return {
    expected: format === 'any' ? noun : `${noun} in the form ${format === 'default' ? shape : inLetters(format)}`,
    parse(text, cellKind = Kind.String) {
      const isTyped = cellKind === Kind.Date || cellKind === Kind.DateTime || cellKind === Kind.Time;
      const moment = isTyped ? readTyped(text, cellKind, type) : readText(text);
      if (!moment || !isReal(moment)) return undefined;
      const value = { kind, text: formatMoment(moment, type) };
      return moment.isGuess ? { ...value, isGuess: true } : value;
    },
    key: type === 'date' ? undefined : (text) => momentKey(toMoment(text)),
    compare: type === 'date' ? order : (a, b) => compareMoments(toMoment(a), toMoment(b)),
  };
}

const YEAR = String.raw`-?(?!0000)(?:\d{4}|[1-9]\d{4,})`;
const ZONE = String.raw`(Z|[+-]\d\d:\d\d)?`;

/** For `year` and `yearmonth`: XML Schema's gYear and gYearMonth. A year without a zone is a number. */
export function periodParser(type: 'year' | 'yearmonth'): ValueParser {
  const syntax = new RegExp(`^${YEAR}${type === 'year' ? '' : '-(?:0[1-9]|1[0-2])'}${ZONE}$`);
  const split = (text: string): string[] => /^(-?\d+)(?:-(\d\d)(?!:))?/.exec(text)?.slice(1) ?? [];
  return {
    expected: type === 'year' ? 'a year in the form YYYY' : 'a month in the form YYYY-MM',
    parse(text) {
      const [match, zone = ''] = syntax.exec(text) ?? [];
      if (match === undefined || !isRealZone(zone)) return undefined;
      const isNumber = type === 'year' && zone === '';
      return isNumber ? { kind: Kind.Number, text: text.replace(/^(-?)0+/, '$1') } : { kind: Kind.String, text };
    },
    compare(a, b) {
      const [[yearA, monthA = ''], [yearB, monthB = '']] = [split(a), split(b)];
      return compareNumbers(yearA, yearB) || order(monthA, monthB);
    },
  };
}
