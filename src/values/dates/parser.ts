import { grownBuffer } from '../../base/bytes.js';
import { calendarDate, dayNumber, isRealDay, monthHasDay, SECONDS_A_DAY } from './calendar.js';
import { FixedWidth } from './fixed-width.js';
import { fullYear, type Moment, pad } from './moment.js';
import { Action, Part, type Piece, type Step } from './steps.js';
import { strptimeSyntax } from './syntax.js';

// In a bundle an import may be a getter, which is too slow to call for each cell.
const { Year, Month, Day, Hour, Minute, Second, Zone, ZoneHour, ZoneMinute, Fraction } = Part;
const { Hour12, Afternoon, ShortYear, DayOfYear, Weekday, WeekSystem, Week, HasTime } = Part;

const [MINUS, U, V, Z] = [0x2d, 0x55, 0x56, 0x5a];
const UNSET = -1;

function dayInWeek(year: number, system: number, week: number, weekday: number): number {
  // ISO's first week holds 4 January. The others start on the year's first Sunday (U) or Monday (W).
  const anchor = dayNumber(year, 1, system === V ? 4 : 7);
  const shift = system === U ? 1 : 0;
  return anchor - ((anchor + shift) % 7) + 7 * (week - 1) + (weekday === UNSET ? 0 : (weekday + shift) % 7);
}

/** The offset after the white space at `from`. */
function skipSpaces(bytes: Buffer, from: number, end: number): number {
  let at = from;
  while (at < end && (bytes[at] === 0x20 || (bytes[at] - 9) >>> 0 < 5)) at++;
  if (at === end || bytes[at] < 0x80) return at;
  return at + Buffer.byteLength(/^\s*/.exec(bytes.toString('utf8', at, end))?.[0] ?? '');
}

/** Takes dates apart, on bytes. What a pattern leaves out is as in strptime: the first moment of 1900. */
export class DateParser {
  /** Of the latest date: its numbers by `Part`, where its fraction's digits are, and whether a leading zero lacked. */
  readonly parts = Int32Array.from({ length: HasTime + 1 }, (_, part) => (part < Hour12 ? 0 : UNSET));
  fractionStart = 0;
  fractionEnd = 0;
  isUnpadded = false;
  private readonly first: Step | undefined;
  private readonly fixed: FixedWidth | undefined;
  private text: Buffer = Buffer.alloc(0);

  constructor(syntax: Piece) {
    this.first = syntax();
    this.fixed = FixedWidth.of(this.first);
  }

  /** Whether the bytes have the syntax, and name a day of the calendar. */
  parse(bytes: Buffer, start: number, end: number): boolean {
    return this.parseFixed(bytes, start, end) || this.parseSteps(bytes, start, end);
  }

  /** The fast twin of `parseSteps`. It may refuse any text. */
  parseFixed(bytes: Buffer, start: number, end: number, fixed = this.fixed): boolean {
    if (fixed === undefined || !fixed.parse(bytes, start, end, this.parts)) return false;
    const { length, rest, mayEnd } = fixed.tail;
    this.clearTail();
    return start + length === end ? mayEnd : this.follow(rest, bytes, start + length, end) && this.settle();
  }

  parseSteps(bytes: Buffer, start: number, end: number): boolean {
    const { parts } = this;
    parts[Year] = 1900;
    parts[Month] = parts[Day] = 1;
    parts[Hour] = parts[Minute] = parts[Second] = 0;
    this.clearTail();
    return this.follow(this.first, bytes, start, end) && this.settle();
  }

  /** The latest date in whole seconds since the year 1 began. One without a zone counts as UTC. */
  get seconds(): number {
    const { parts } = this;
    const day = dayNumber(parts[Year], parts[Month], parts[Day]);
    const zone = parts[Zone];
    const offset = zone === 0 ? 0 : (zone === MINUS ? -1 : 1) * (60 * parts[ZoneHour] + parts[ZoneMinute]);
    return day * SECONDS_A_DAY + 3600 * parts[Hour] + 60 * (parts[Minute] - offset) + parts[Second];
  }

  get hasTime(): boolean {
    return this.parts[HasTime] === 1;
  }

  /** The first 15 decimals of the latest date's seconds, as a whole number. `bytes` are those that were parsed. */
  fraction(bytes: Buffer): number {
    const { fractionStart, fractionEnd } = this;
    let value = 0;
    for (let at = fractionStart; fractionEnd > 0 && at < fractionStart + 15; at++) {
      value = 10 * value + (at < fractionEnd ? bytes[at] - 0x30 : 0);
    }
    return value;
  }

  /** Does what `parse` does for a string. */
  read(text: string): Moment | undefined {
    const bytes = grownBuffer(this.text, 0, 3 * text.length);
    this.text = bytes;
    let end = 0;
    for (; end < text.length && text.charCodeAt(end) < 0x80; end++) bytes[end] = text.charCodeAt(end);
    return this.parse(bytes, 0, end < text.length ? bytes.write(text) : end) ? this.moment(bytes) : undefined;
  }

  /** The latest date. `bytes` are those that were parsed. */
  moment(bytes: Buffer): Moment {
    const { parts, fractionStart, fractionEnd } = this;
    const sign = parts[Zone];
    const offset = sign === 0 || sign === Z ? '' : `${pad(parts[ZoneHour])}:${pad(parts[ZoneMinute])}`;
    return {
      year: parts[Year],
      month: parts[Month],
      day: parts[Day],
      hour: parts[Hour],
      minute: parts[Minute],
      second: parts[Second],
      fraction: fractionEnd > fractionStart ? bytes.toString('latin1', fractionStart, fractionEnd) : '',
      zone: sign === 0 ? '' : String.fromCharCode(sign) + offset,
    };
  }

  private clearTail(): void {
    const { parts } = this;
    parts[Zone] = parts[ZoneHour] = parts[ZoneMinute] = parts[HasTime] = 0;
    parts[Hour12] = UNSET;
    this.fractionStart = this.fractionEnd = 0;
    this.isUnpadded = false;
  }

  /** Works out the parts that others stand in for. False if there is no such day or zone. */
  private settle(): boolean {
    const { parts } = this;
    if (parts[Hour12] !== UNSET) parts[Hour] = (parts[Hour12] % 12) + (parts[Afternoon] > 0 ? 12 : 0);
    if (parts[ShortYear] !== UNSET) parts[Year] = fullYear(parts[ShortYear]);
    if ((parts[DayOfYear] !== UNSET || parts[Week] !== UNSET) && !this.countDays()) return false;
    const isRealZone = 60 * parts[ZoneHour] + parts[ZoneMinute] <= 14 * 60;
    return isRealZone && monthHasDay(parts[Year], parts[Month], parts[Day]);
  }

  private follow(first: Step | undefined, bytes: Buffer, start: number, end: number): boolean {
    const { parts } = this;
    let at = start;
    for (let step = first; step !== undefined; step = step.next) {
      const from = at;
      if (step.action === Action.Digits) {
        let value = 0;
        for (const stop = Math.min(at + step.most, end); at < stop; at++) {
          const digit = bytes[at] ^ 0x30;
          if (digit > 9) break;
          value = (10 * value + digit) | 0;
        }
        if (at - from < step.fewest) return false;
        if (step.part === Fraction) {
          this.fractionStart = from;
          this.fractionEnd = at;
        } else if (value < step.low || value > step.high) return false;
        else if (at - from < step.padded) this.isUnpadded = true;
        parts[step.part] = value;
      } else if (step.action === Action.Byte) {
        if (at === end || (bytes[at++] | step.fold) !== step.value) return false;
      } else if (step.action === Action.Spaces) {
        at = skipSpaces(bytes, at, end);
        if (at === from) return false;
      } else if (step.action === Action.Set) parts[step.part] = step.value;
      else if (this.follow(step.first, bytes, at, end)) return true;
    }
    return at === end;
  }

  /** Finds the day from its number in the year, or from its week. False if the year has no such day. */
  private countDays(): boolean {
    const { parts } = this;
    const [year, dayOfYear] = [parts[Year], parts[DayOfYear]];
    const byWeek = dayInWeek(year, parts[WeekSystem], parts[Week], parts[Weekday]);
    const found = calendarDate(dayOfYear === UNSET ? byWeek : dayNumber(year, 1, dayOfYear));
    parts.set([found.year, found.month, found.day], Year);
    return isRealDay(found.year, found.month, found.day) && (dayOfYear === UNSET || found.year === year);
  }
}

/** A reader of strings for a strptime pattern. It throws a `FormatFault` if the pattern makes no sense. */
export function strptimeReader(pattern: string): (text: string) => Moment | undefined {
  const parser = new DateParser(strptimeSyntax(pattern));
  return (text) => parser.read(text);
}
