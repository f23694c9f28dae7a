import { copyBytes } from '../base/bytes.js';
import { Kind } from '../base/table/batch.js';
import { isDigit, POINT } from './number.js';
import { dayNumber, MONTHS } from './parsers/moment.js';
import { type CellReader, MISFIT, RESIZE } from './reading.js';

const MONTH_NAMES = MONTHS.split(' ').map((name) => Buffer.from(name));
const ISO_LAYOUT = /^(?:%Y-%m-%d|%Y-%m-%dT%H:%M:%SZ?|%H:%M:%S)$/;
/** Parquet's timestamps hold no more. */
const MOST_FRACTION_DIGITS = 6;

const [YEAR, MONTH, DAY, HOUR, MINUTE, SECOND] = [0, 1, 2, 3, 4, 5];
const Step = { Literal: 0, Digits: 1, MonthName: 2, Fraction: 3, Meridiem: 4, Offset: 5 } as const;

/** One step of a layout. `value` is a literal's byte or the part that digits go to; the lengths are in bytes. */
interface Token {
  step: (typeof Step)[keyof typeof Step];
  value: number;
  shortest: number;
  longest: number;
}

const token = (step: Token['step'], value = 0, shortest = 0, longest = 0): Token => ({
  step,
  value,
  shortest,
  longest,
});

const DIRECTIVES: Record<string, Token[]> = {
  '%Y': [token(Step.Digits, YEAR, 4, 4)],
  '%m': [token(Step.Digits, MONTH, 1, 2)],
  '%d': [token(Step.Digits, DAY, 1, 2)],
  '%H': [token(Step.Digits, HOUR, 1, 2)],
  '%I': [token(Step.Digits, HOUR, 1, 2)],
  '%M': [token(Step.Digits, MINUTE, 2, 2)],
  '%S': [token(Step.Digits, SECOND, 2, 2), token(Step.Fraction)],
  '%b': [token(Step.MonthName, MONTH, 3, 3)],
  '%B': [token(Step.MonthName, MONTH, 3, 9)],
  '%p': [token(Step.Meridiem)],
  '%z': [token(Step.Offset)],
};

export function isRealDay(year: number, month: number, day: number): boolean {
  if (year < 1 || month < 1 || month > 12 || day < 1) return false;
  return day <= 28 || (day <= 31 && dayNumber(year, month, day) < dayNumber(year, month + 1, 1));
}

/** Writes two digits and a separator. */
function writePair(target: Buffer, at: number, value: number, separator: string): number {
  target[at] = 0x30 + ((value / 10) | 0);
  target[at + 1] = 0x30 + (value % 10);
  target[at + 2] = separator.charCodeAt(0);
  return at + 3;
}

/**
 * Recognises one common way to write dates or times, on bytes. It is far stricter than the parser of declared
 * formats, since what it accepts is taken for a date unasked. Seconds may always have a fraction.
 */
export class DateLayout implements CellReader {
  readonly type: 'date' | 'datetime' | 'time';
  readonly holds: string;
  /** Of the latest cell: the length of its fraction, point included, and whether a number lacked its leading zero. */
  fractionLength = 0;
  isUnpadded = false;
  private fractionStart = 0;
  private readonly parts = new Int32Array([1, 1, 1, 0, 0, 0]);
  private readonly tokens: Token[];
  private readonly kind: Kind;
  private readonly isIso: boolean;

  constructor(readonly format: string) {
    const pieces = format.match(/%?./g) ?? [];
    this.tokens = pieces.flatMap((piece) => DIRECTIVES[piece] ?? token(Step.Literal, piece.charCodeAt(0)));
    this.type = !format.includes('%Y') ? 'time' : format.includes('%M') ? 'datetime' : 'date';
    this.holds = this.type === 'time' ? 'times' : 'dates';
    this.kind = { time: Kind.Time, datetime: Kind.DateTime, date: Kind.Date }[this.type];
    this.isIso = ISO_LAYOUT.test(format);
  }

  kindOf(bytes: Buffer, start: number, end: number): number {
    if (!this.parse(bytes, start, end)) return MISFIT;
    return this.isIso && !this.isUnpadded ? this.kind : this.kind | RESIZE;
  }

  /** Not for layouts with `%z`: the offset would be lost. */
  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number {
    this.parse(bytes, start, end);
    const { parts, type } = this;
    let to = at;
    if (type !== 'time') {
      to = writePair(target, to, (parts[YEAR] / 100) | 0, '-') - 1;
      to = writePair(target, to, parts[YEAR] % 100, '-');
      to = writePair(target, to, parts[MONTH], '-');
      to = writePair(target, to, parts[DAY], 'T');
      if (type === 'date') return to - 1;
    }
    for (let part = HOUR; part <= SECOND; part++) to = writePair(target, to, parts[part], ':');
    to = copyBytes(bytes, this.fractionStart, this.fractionStart + this.fractionLength, target, to - 1);
    if (bytes[end - 1] === 0x5a) target[to++] = 0x5a;
    return to;
  }

  private parse(bytes: Buffer, start: number, end: number): boolean {
    const { tokens, parts } = this;
    let at = start;
    let isUnpadded = false;
    for (let index = 0; index < tokens.length; index++) {
      const next = tokens[index];
      if (next.step === Step.Literal) {
        if (at === end || bytes[at++] !== next.value) return false;
      } else if (next.step === Step.Digits) {
        const from = at;
        const stop = Math.min(at + next.longest, end);
        let value = 0;
        while (at < stop && isDigit(bytes[at])) value = value * 10 + bytes[at++] - 0x30;
        if (at - from < next.shortest) return false;
        if (at - from < next.longest) isUnpadded = true;
        parts[next.value] = value;
      } else {
        at = this.parseOther(next, bytes, at, end);
        if (at < 0) return false;
      }
    }
    this.isUnpadded = isUnpadded;
    const isDay = isRealDay(parts[YEAR], parts[MONTH], parts[DAY]);
    return at === end && isDay && parts[HOUR] < 24 && parts[MINUTE] < 60 && parts[SECOND] < 60;
  }

  /** Returns the offset after the token, or -1. */
  private parseOther({ step, longest }: Token, bytes: Buffer, at: number, end: number): number {
    if (step === Step.Fraction) return this.parseFraction(bytes, at, end);
    if (step === Step.MonthName) return this.parseMonthName(bytes, at, end, longest);
    const rest = bytes.toString('latin1', at, end);
    if (step === Step.Offset) return /^(?:Z|[+-](?:0\d|1[0-3]):[0-5]\d)$/.test(rest) ? end : -1;
    const { parts } = this;
    if (!/^[AP]M$/i.test(rest) || parts[HOUR] < 1 || parts[HOUR] > 12) return -1;
    parts[HOUR] = (parts[HOUR] % 12) + (/^P/i.test(rest) ? 12 : 0);
    return end;
  }

  private parseFraction(bytes: Buffer, from: number, end: number): number {
    let at = from;
    if (at < end && bytes[at] === POINT) for (at++; at < end && isDigit(bytes[at]); ) at++;
    this.fractionStart = from;
    this.fractionLength = at - from;
    return at - from === 1 || at - from > MOST_FRACTION_DIGITS + 1 ? -1 : at;
  }

  private parseMonthName(bytes: Buffer, at: number, end: number, longest: number): number {
    for (let month = 0; month < MONTH_NAMES.length; month++) {
      const name = MONTH_NAMES[month];
      if (name[0] !== (bytes[at] | 0x20)) continue;
      const length = Math.min(name.length, longest);
      let same = 0;
      while (same < length && at + same < end && (bytes[at + same] | 0x20) === name[same]) same++;
      if (same < length) continue;
      this.parts[MONTH] = month + 1;
      return at + length;
    }
    return -1;
  }
}
