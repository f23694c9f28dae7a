import { Kind } from '../../base/table/batch.js';
import type { BatchBuilder } from '../../base/table/batch-builder.js';
import { DAY, EPOCH_1900, EPOCH_1904 } from './dates.js';
import { MAX_DIGITS } from './limits.js';
import type { NumberFormat } from './number-formats.js';

// The fast twin of cell-values.ts, for the commonest numbers and dates. It makes no strings. Each function adds a
// cell, or returns false and leaves it to that file.

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** The days from March 1900, after the false leap day, to well before the year 10000. */
const [FIRST_DAY, LAST_DAY] = [61, 2_900_000];
/** How far from a whole millisecond a time may be, for the errors of doubles to make no difference in rounding it. */
const SAFE_NOISE = 0.4;

/** The day whose digits are in `text`. */
const moment = new Date(Number.NaN);
const text = Buffer.from('0000-00-00T00:00:00');

function skipDigits(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && (bytes[at] ^ ZERO) < 10) at++;
  return at;
}

function digitsValue(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = 10 * value + (bytes[at] ^ ZERO);
  return value;
}

function putPair(at: number, value: number): void {
  text[at] = ZERO + ((value / 10) | 0);
  text[at + 1] = ZERO + (value % 10);
}

/** An integer, or a short decimal that does not end in a zero. */
export function addCommonNumber(builder: BatchBuilder, bytes: Buffer, start: number, end: number): boolean {
  const first = start < end && bytes[start] === MINUS ? start + 1 : start;
  const point = skipDigits(bytes, first, end);
  if (point === first || (bytes[first] === ZERO && point > first + 1)) return false;
  if (point < end) {
    const isDecimal = bytes[point] === POINT && point + 1 < end && skipDigits(bytes, point + 1, end) === end;
    if (!isDecimal || bytes[end - 1] === ZERO || end - first > MAX_DIGITS + 1) return false;
  }
  builder.addBytes(bytes, start, end, Kind.Number);
  return true;
}

/** A date with whole seconds. */
export function addCommonDate(
  builder: BatchBuilder,
  bytes: Buffer,
  start: number,
  end: number,
  { shows, digits }: NumberFormat,
  is1904: boolean,
): boolean {
  const point = skipDigits(bytes, start, end);
  const days = digitsValue(bytes, start, point);
  if (digits > 0 || days < FIRST_DAY || days > LAST_DAY) return false;
  let seconds = 0;
  if (point < end) {
    if (bytes[point] !== POINT || skipDigits(bytes, point + 1, end) < end) return false;
    let [fraction, scale] = [0, 1];
    for (let at = point + 1; at < end && scale < 1e15; at++, scale *= 10) fraction = 10 * fraction + (bytes[at] ^ ZERO);
    const milliseconds = (fraction / scale) * DAY;
    seconds = Math.round(milliseconds / 1000) | 0;
    if (Math.abs(milliseconds - 1000 * seconds) > SAFE_NOISE || 1000 * seconds === DAY) return false;
  }
  const day = (is1904 ? EPOCH_1904 : EPOCH_1900) + days * DAY;
  if (day !== moment.getTime()) {
    moment.setTime(day);
    const year = moment.getUTCFullYear();
    putPair(0, (year / 100) | 0);
    putPair(2, year % 100);
    putPair(5, moment.getUTCMonth() + 1);
    putPair(8, moment.getUTCDate());
  }
  putPair(11, (seconds / 3600) | 0);
  putPair(14, ((seconds / 60) | 0) % 60);
  putPair(17, seconds % 60);
  if (seconds === 0 && shows === 'date') builder.addBytes(text, 0, 10, Kind.Date);
  else builder.addBytes(text, 0, text.length, Kind.DateTime);
  return true;
}
