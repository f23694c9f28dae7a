// The ways to write a day or a time that csvjet knows without being told.
import { DateReader } from './reader.js';
import { momentSyntax, TIME_OF_DAY } from './syntax.js';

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

/** A rough test, which spares a table without dates the time to build the readers. */
export function mayBeDate(bytes: Buffer, start: number, end: number): boolean {
  if (end - start < 4 || end - start > 48) return false;
  return /^(?:\d{1,4}[-/.: ]\w+[-/.: ]|\d\d?:\d\d$|[a-z]{3,9} \d)/i.test(bytes.toString('latin1', start, end));
}

const readers = new Map<string | undefined, DateReader>();

/**
 * The reader of a day in one of `DAYS` with any time after it, or without `day` of a time alone. It is shared, so its
 * result must be taken before the next cell is read.
 */
export function momentReader(day?: string): DateReader {
  const reader = readers.get(day) ?? new DateReader(day ? momentSyntax(day) : TIME_OF_DAY, day ? 'datetime' : 'time');
  readers.set(day, reader);
  return reader;
}
