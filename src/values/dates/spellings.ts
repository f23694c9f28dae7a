// The ways to write a day or a time that csvjet knows without being told.
import { isDigit } from '../number.js';
import { FixedWidth } from './fixed-width.js';
import { DateReader } from './reader.js';
import { Part } from './steps.js';
import { clockedSyntax, momentSyntax, TIME_OF_DAY } from './syntax.js';

/** Which comes first in a date such as 03/02/2031: the day or the month. */
export type DateOrder = 'dmy' | 'mdy';

export const ISO_DAY = '%Y-%m-%d';

/** Years have four digits in all of these: a century is not guessed either. */
export const DAYS = [
  ...['-', '/', '.'].flatMap((mark) =>
    ['%Y %m %d', '%d %m %Y', '%m %d %Y'].map((order) => order.replaceAll(' ', mark)),
  ),
  ...['%b', '%B'].flatMap((month) => [`%d ${month} %Y`, `%d-${month}-%Y`, `${month} %d %Y`, `${month} %d, %Y`]),
];

/** Undefined for a pattern that cannot be mistaken for the other order. */
export function dayOrderOf(pattern = ''): DateOrder | undefined {
  return /^%d.%m/.test(pattern) ? 'dmy' : /^%m.%d/.test(pattern) ? 'mdy' : undefined;
}

const NAMED = DAYS.filter((day) => /^%d.%b/i.test(day));
const NAME_FIRST = DAYS.filter((day) => /^%b/i.test(day));
const byMark = (start: RegExp): Map<number, string[]> =>
  new Map(Array.from('-/.', (mark) => [mark.charCodeAt(0), DAYS.filter((day) => start.test(day) && day[2] === mark)]));
const [YEAR_FIRST, YEAR_LAST] = [byMark(/^%Y/), byMark(/^%[dm].%[dm]/)];
const [NO_DAYS, TIME_ALONE] = [[], [undefined]];

/** The patterns that a cell's first bytes allow, where undefined stands for a time alone. Most text allows none. */
export function daysLike(bytes: Buffer, start: number, end: number): readonly (string | undefined)[] {
  if (end - start < 4 || end - start > 48) return NO_DAYS;
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  if (at === start) {
    while (at < end && at - start < 9 && bytes[at] > 0x40) at++;
    return at - start >= 3 && bytes[at] === 0x20 && isDigit(bytes[at + 1]) ? NAME_FIRST : NO_DAYS;
  }
  if (at - start > 2) return YEAR_FIRST.get(bytes[at]) ?? NO_DAYS;
  return bytes[at] === 0x3a ? TIME_ALONE : bytes[at + 1] > 0x40 ? NAMED : (YEAR_LAST.get(bytes[at]) ?? NO_DAYS);
}

/** Reads a day, maybe with a time. It first tries the usual forms of that, which are read at fixed places. */
class MomentReader extends DateReader {
  private readonly clocked: (FixedWidth | undefined)[];

  constructor(day: string) {
    super(momentSyntax(day), 'datetime');
    this.clocked = /%b/i.test(day) ? [] : ['T', ' '].map((mark) => FixedWidth.of(clockedSyntax(day, mark)()));
  }

  override parse(bytes: Buffer, start: number, end: number): boolean {
    const fixed = end - start > 18 ? this.clocked[bytes[start + 10] === 0x54 ? 0 : 1] : undefined;
    if (!fixed || !this.parseFixed(bytes, start, end, fixed)) return super.parse(bytes, start, end);
    this.parts[Part.HasTime] = 1;
    return true;
  }
}

const readers = new Map<string | undefined, DateReader>();

/**
 * The reader of a day in one of `DAYS` with any time after it, or without `day` of a time alone. It is shared, so its
 * result must be taken before the next cell is read.
 */
export function momentReader(day?: string): DateReader {
  const reader = readers.get(day) ?? (day ? new MomentReader(day) : new DateReader(TIME_OF_DAY, 'time'));
  if (!readers.has(day)) readers.set(day, reader);
  return reader;
}
