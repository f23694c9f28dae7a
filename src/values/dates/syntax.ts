// The ways to write dates: strptime's patterns, the stricter ones of inference, and ISO 8601.
import { quoted } from '../../base/text.js';
import { FormatFault } from '../parsers/field.js';
import { MONTHS, type TemporalType, WEEKDAYS } from './moment.js';
import { anyCase, digits, either, exactly, oneOf, optional, Part, type Piece, sequence, set, spaces } from './steps.js';

const fullNames = (names: string): string[] => names.split(' ');
const shortNames = (names: string): string[] => fullNames(names).map((name) => name.slice(0, 3));
const marking = (part: number, letter: string): Piece => set(part, letter.charCodeAt(0));
const week = (system: string): Piece => sequence(marking(Part.WeekSystem, system), digits(Part.Week, 0, 53, 1, 2));
const fraction = (most: number): Piece => digits(Part.Fraction, 0, 0, 1, most);
const utc = (word: Piece): Piece => sequence(word, marking(Part.Zone, 'Z'));
const sign = (mark: string): Piece => sequence(exactly(mark), marking(Part.Zone, mark));
const offset = (latest: number): Piece => sequence(either(sign('+'), sign('-')), digits(Part.ZoneHour, 0, latest, 2));

/** The digits after the seconds' point, however many. */
export const FRACTION = fraction(2 ** 28);
const COLON = exactly(':');
const YEAR = digits(Part.Year, 1, 9999, 4);
const DAY = digits(Part.Day, 1, 31, 1, 2);
const MINUTE = digits(Part.Minute, 0, 59, 2);
const SECOND = digits(Part.Second, 0, 59, 2);
const ZONE_MINUTE = digits(Part.ZoneMinute, 0, 59, 2);
const isoZone = (latest: number): Piece => either(utc(exactly('Z')), sequence(offset(latest), COLON, ZONE_MINUTE));

const STRPTIME: Record<string, Piece | undefined> = {
  a: oneOf(Part.Weekday, 0, shortNames(WEEKDAYS)),
  A: oneOf(Part.Weekday, 0, fullNames(WEEKDAYS)),
  b: oneOf(Part.Month, 1, shortNames(MONTHS)),
  B: oneOf(Part.Month, 1, fullNames(MONTHS)),
  d: either(sequence(exactly(' '), digits(Part.Day, 1, 9, 1)), DAY),
  f: fraction(9),
  G: YEAR,
  H: digits(Part.Hour, 0, 23, 1, 2),
  I: digits(Part.Hour12, 1, 12, 1, 2),
  j: digits(Part.DayOfYear, 1, 366, 1, 3),
  m: digits(Part.Month, 1, 12, 1, 2),
  M: digits(Part.Minute, 0, 59, 1, 2),
  p: oneOf(Part.Afternoon, 0, ['am', 'pm']),
  S: digits(Part.Second, 0, 59, 1, 2),
  u: oneOf(Part.Weekday, 0, [...'1234567']),
  U: week('U'),
  V: week('V'),
  w: oneOf(Part.Weekday, 0, [...'1234560']),
  W: week('W'),
  y: digits(Part.ShortYear, 0, 99, 2),
  Y: YEAR,
  z: either(utc(anyCase('Z')), sequence(offset(14), optional(COLON), ZONE_MINUTE)),
  Z: utc(either(anyCase('UTC'), anyCase('GMT'))),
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

/** Throws a `FormatFault` for a pattern in another convention, such as `DD/MM/YYYY`. */
export function checkHasDirective(pattern: string): void {
  const hint = "write the year as %Y, the month as %m and the day as %d, as in '%d/%m/%Y'";
  if (!pattern.includes('%')) throw new FormatFault('format', `${quoted(pattern)} is not a pattern of dates`, hint);
}

/** A strptime pattern, with Python's rules: English names, any letter case, optional leading zeros. */
export function strptimeSyntax(pattern: string): Piece {
  const seen = new Set<string>();
  const pieces = Array.from(expandPattern(pattern).matchAll(/%(.?)|\s+|[^%\s]+/gs), ([piece, letter]) => {
    if (letter === undefined) return piece.trim() === '' ? spaces : anyCase(piece);
    if (letter === '%') return exactly(letter);
    const directive = STRPTIME[letter === 'e' ? 'd' : letter];
    if (!directive)
      throw new FormatFault('format', `${quoted(piece)} in ${quoted(pattern)} is not a strptime directive`);
    if (seen.has(letter)) {
      const hint = 'the month is %m and the minute is %M';
      throw new FormatFault('format', `${quoted(pattern)} has ${piece} twice`, /m/i.test(letter) ? hint : undefined);
    }
    seen.add(letter);
    return directive;
  });
  // A pattern without a directive must match nothing, which an empty range of years ensures.
  return seen.size > 0 ? sequence(...pieces) : digits(Part.Year, 1, 0, 1);
}

/** Parquet's timestamps hold no more than six decimals. */
const INFERRED: typeof STRPTIME = {
  ...STRPTIME,
  d: DAY,
  M: MINUTE,
  S: sequence(SECOND, optional(exactly('.'), fraction(6))),
  z: isoZone(13),
  Z: utc(exactly('Z')),
};

/** A pattern as inference takes it: strictly, since what fits is taken for a date unasked. */
export function inferredSyntax(pattern: string): Piece {
  const pieces = Array.from(pattern.matchAll(/%(.)|./g), ([piece, letter]) => INFERRED[letter] ?? exactly(piece));
  return sequence(...pieces);
}

const ISO_DATE = sequence(YEAR, exactly('-'), digits(Part.Month, 1, 12, 2), exactly('-'), digits(Part.Day, 1, 31, 2));
const ISO_CLOCK = sequence(digits(Part.Hour, 0, 23, 2), COLON, MINUTE);
/** A time with no zone. */
export const LOCAL_TIME = sequence(ISO_CLOCK, COLON, SECOND, optional(exactly('.'), FRACTION));
const ISO_TIME = sequence(LOCAL_TIME, optional(isoZone(14)));

/** The default formats of Table Schema, which are also the spellings of values. */
export const ISO_SYNTAX: Record<TemporalType, Piece> = {
  date: ISO_DATE,
  time: ISO_TIME,
  datetime: sequence(ISO_DATE, exactly('T'), ISO_TIME),
};

export const LOOSE_ZONE = either(utc(exactly('Z')), sequence(offset(14), optional(optional(COLON), ZONE_MINUTE)));

/** More of ISO 8601 than Table Schema takes: a day alone, a space for the T, no seconds, and any form of zone. */
export const LOOSE_ISO_SYNTAX = sequence(
  ISO_DATE,
  optional(
    either(exactly('T'), exactly(' ')),
    ISO_CLOCK,
    optional(COLON, SECOND, optional(either(exactly('.'), exactly(',')), FRACTION)),
    optional(LOOSE_ZONE),
  ),
);

const DECIMALS = optional(either(exactly('.'), exactly(',')), FRACTION);
const SECONDS = optional(COLON, SECOND, DECIMALS);
const ANY_ZONE = optional(optional(exactly(' ')), either(LOOSE_ZONE, utc(exactly('UTC'))));
const HALF_DAY = sequence(optional(exactly(' ')), STRPTIME.p as Piece);

/** A time as people and programs write it: `9:05`, `2:05:09 PM`, `14:05:09.25+02`. */
export const TIME_OF_DAY = sequence(
  either(
    sequence(digits(Part.Hour, 0, 23, 1, 2), COLON, MINUTE, SECONDS),
    sequence(digits(Part.Hour12, 1, 12, 1, 2), COLON, MINUTE, SECONDS, HALF_DAY),
  ),
  ANY_ZONE,
);

/** A day in one of inference's patterns, maybe with a time after a `T` or a space. */
export function momentSyntax(day: string): Piece {
  const time = sequence(either(exactly('T'), exactly(' ')), set(Part.HasTime, 1), TIME_OF_DAY);
  return sequence(inferredSyntax(day), optional(time));
}

/** The commonest part of `momentSyntax`: hours, minutes and seconds after `mark`. All its digits have fixed places. */
export const clockedSyntax = (day: string, mark: string): Piece =>
  sequence(inferredSyntax(day), exactly(mark), ISO_CLOCK, COLON, SECOND, DECIMALS, ANY_ZONE);
