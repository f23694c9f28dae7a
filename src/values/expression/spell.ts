// Writes computed values as bytes. Going through a string costs several times as much, so only unusual values do.
import { type Decimal, formatDecimal } from '../arithmetic.js';
import { formatMoment, type Moment, type TemporalType } from '../dates/moment.js';
import { writeMarkedPair, writePair } from '../dates/reader.js';

/** A computed date or time. */
export interface Stamp extends Moment {
  type: TemporalType;
}

/** The properties are listed one by one, so that V8 gives every stamp the same hidden class. */
export function stamped({ year, month, day, hour, minute, second, fraction, zone }: Moment, type: TemporalType): Stamp {
  return { year, month, day, hour, minute, second, fraction, zone, type };
}

/** The bytes that `writeUsual` may need. */
export const USUAL_ROOM = 32;
const [DASH, ZERO, COLON, T] = [0x2d, 0x30, 0x3a, 0x54];

/** A number with this decimal mark, or a date in ISO 8601. */
export const spell = (value: Decimal | Stamp, decimalChar: string): string =>
  'units' in value ? formatDecimal(value, decimalChar) : formatMoment(value, value.type);

/** Writes UTF-8, for which there must be room, and returns the offset after it. A loop is quicker for short text. */
export function writeText(text: string, target: Buffer, from: number): number {
  const { length } = text;
  let index = 0;
  for (let code = 0; index < length && length <= 48; index++) {
    code = text.charCodeAt(index);
    if (code >= 0x80) break;
    target[from + index] = code;
  }
  return from + (index === length ? index : target.write(text, from));
}

function writeDecimal({ units, scale }: Decimal, mark: number, target: Buffer, from: number): number {
  const value = Number(units);
  if (Math.abs(value) > 0x7fffffff || scale > 20) return -1;
  let size = Math.abs(value) | 0;
  let digits = 1;
  for (let power = 10; power <= size; power *= 10) digits++;
  target[from] = DASH;
  const first = value < 0 ? from + 1 : from;
  const end = first + Math.max(digits, scale + 1) + (scale > 0 ? 1 : 0);
  for (let at = end - 1; at >= first; at--) {
    if (scale > 0 && at === end - 1 - scale) target[at--] = mark;
    target[at] = ZERO + (size % 10);
    size = (size / 10) | 0;
  }
  return end;
}

function writeStamp(stamp: Stamp, target: Buffer, from: number): number {
  if (stamp.type === 'time' || stamp.fraction !== '') return -1;
  let at = writePair(target, writePair(target, from, (stamp.year / 100) | 0), stamp.year % 100);
  at = writeMarkedPair(target, writeMarkedPair(target, at, DASH, stamp.month), DASH, stamp.day);
  if (stamp.type === 'date') return at;
  at = writeMarkedPair(target, writeMarkedPair(target, at, T, stamp.hour), COLON, stamp.minute);
  return writeText(stamp.zone, target, writeMarkedPair(target, at, COLON, stamp.second));
}

/** Writes what `spell` gives, and returns the offset after it; or -1 for a value that is not of the usual kind. */
export function writeUsual(value: Decimal | Stamp, decimalChar: string, target: Buffer, from: number): number {
  if (!('units' in value)) return writeStamp(value, target, from);
  const mark = decimalChar.charCodeAt(0);
  return decimalChar.length === 1 && mark < 0x80 ? writeDecimal(value, mark, target, from) : -1;
}
