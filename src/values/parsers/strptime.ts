import { quoted } from '../../base/text.js';
import { escapeRegExp, FormatFault } from './field.js';
import {
  dayNumber,
  fullYear,
  isoZone,
  MONTHS,
  type Moment,
  monthNumber,
  setDayNumber,
  startOf1900,
  WEEKDAYS,
} from './moment.js';

/** A moment being read, with the parts that are resolved last. Weekdays count from Monday, as 0. */
interface Reading extends Moment {
  hour12?: number;
  isAfternoon?: boolean;
  dayOfYear?: number;
  weekday?: number;
  week?: { number: number; system: 'U' | 'W' | 'V' };
}

type Directive = readonly [syntax: string, read: (text: string) => Partial<Reading>];

const fullNames = (names: string): string => names.replaceAll(' ', '|');
const shortNames = (names: string): string => fullNames(names.replace(/\b(\w{3})\w*/g, '$1'));
const readMonth = (name: string): Partial<Reading> => ({ month: monthNumber(name) });
const readWeekday = (name: string): Partial<Reading> => ({
  weekday: WEEKDAYS.split(' ').findIndex((weekday) => weekday.startsWith(name.toLowerCase())),
});
const week = (system: 'U' | 'W' | 'V'): Directive => [
  '5[0-3]|[0-4]?\\d',
  (text) => ({ week: { number: Number(text), system } }),
];
const DAY: Directive = ['3[01]|[12]\\d|[0 ]?[1-9]', (text) => ({ day: Number(text) })];
const YEAR: Directive = ['\\d{4}', (text) => ({ year: Number(text) })];
const ONE_TO_TWELVE = '1[0-2]|0?[1-9]';

const DIRECTIVES: Record<string, Directive | undefined> = {
  a: [shortNames(WEEKDAYS), readWeekday],
  A: [fullNames(WEEKDAYS), readWeekday],
  b: [shortNames(MONTHS), readMonth],
  B: [fullNames(MONTHS), readMonth],
  d: DAY,
  e: DAY,
  f: ['\\d{1,9}', (fraction) => ({ fraction })],
  G: YEAR,
  H: ['2[0-3]|[01]?\\d', (text) => ({ hour: Number(text) })],
  I: [ONE_TO_TWELVE, (text) => ({ hour12: Number(text) })],
  j: ['36[0-6]|3[0-5]\\d|[12]\\d\\d|0?[1-9]\\d|0{0,2}[1-9]', (text) => ({ dayOfYear: Number(text) })],
  m: [ONE_TO_TWELVE, (text) => ({ month: Number(text) })],
  M: ['[0-5]?\\d', (text) => ({ minute: Number(text) })],
  p: ['am|pm', (text) => ({ isAfternoon: /p/i.test(text) })],
  S: ['6[01]|[0-5]?\\d', (text) => ({ second: Number(text) })],
  u: ['[1-7]', (text) => ({ weekday: Number(text) - 1 })],
  U: week('U'),
  V: week('V'),
  w: ['[0-6]', (text) => ({ weekday: (Number(text) + 6) % 7 })],
  W: week('W'),
  y: ['\\d\\d', (text) => ({ year: fullYear(Number(text)) })],
  Y: YEAR,
  z: ['Z|[+-]\\d\\d:?[0-5]\\d', (text) => ({ zone: isoZone(text) })],
  Z: ['UTC|GMT', () => ({ zone: 'Z' })],
};

/** Directives that stand for others, as in the C locale. */
const SHORTHANDS: Record<string, string | undefined> = {
  c: '%a %b %d %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** The pattern with its shorthands written out, and `%-d` and `%:z` as `%d` and `%z`. */
export function expandPattern(pattern: string): string {
  return pattern.replace(/%[-:]?(.)/gs, (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`);
}

function dayInWeek(year: number, { number, system }: NonNullable<Reading['week']>, weekday: number): number {
  // ISO's first week holds 4 January. The others start on the year's first Sunday (U) or Monday (W).
  const anchor = dayNumber(year, 1, system === 'V' ? 4 : 7);
  const shift = system === 'U' ? 1 : 0;
  return anchor - ((anchor + shift) % 7) + 7 * (number - 1) + ((weekday + shift) % 7);
}

function resolve(reading: Reading): Moment | undefined {
  const { year, hour12, isAfternoon, dayOfYear, week, weekday } = reading;
  if (hour12 !== undefined) reading.hour = (hour12 % 12) + (isAfternoon ? 12 : 0);
  if (dayOfYear !== undefined) {
    setDayNumber(reading, dayNumber(year, 1, dayOfYear));
    return reading.year === year ? reading : undefined;
  }
  if (week) setDayNumber(reading, dayInWeek(year, week, weekday ?? (week.system === 'U' ? 6 : 0)));
  return reading;
}

/** A reader for a strptime pattern, with Python's rules: English names, any letter case, optional leading zeros. */
export function compilePattern(pattern: string): (text: string) => Moment | undefined {
  const readers: Directive[1][] = [];
  const seen = new Set<string>();
  const source = expandPattern(pattern).replace(/%(.?)|\s+|[^%\s]+/gs, (piece, letter?: string) => {
    if (letter === undefined) return piece.trim() === '' ? '\\s+' : escapeRegExp(piece);
    if (letter === '%') return letter;
    const directive = DIRECTIVES[letter];
    if (!directive)
      throw new FormatFault('format', `${quoted(piece)} in ${quoted(pattern)} is not a strptime directive`);
    if (seen.has(letter)) {
      const hint = 'the month is %m and the minute is %M';
      throw new FormatFault('format', `${quoted(pattern)} has ${piece} twice`, /m/i.test(letter) ? hint : undefined);
    }
    seen.add(letter);
    readers.push(directive[1]);
    return `(${directive[0]})`;
  });
  const syntax = new RegExp(`^${source}$`, 'i');
  return (text) => {
    const match = readers.length > 0 && syntax.exec(text);
    if (!match) return undefined;
    const reading: Reading = startOf1900();
    for (let index = 0; index < readers.length; index++) Object.assign(reading, readers[index](match[index + 1]));
    return resolve(reading);
  };
}
