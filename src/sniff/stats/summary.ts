import { grownBuffer } from '../../base/bytes.js';
import { Kind } from '../../base/table/batch.js';
import { SECONDS_A_DAY } from '../../values/dates/calendar.js';
import type { DatePattern } from '../../values/dates/guess.js';
import type { DateParser } from '../../values/dates/parser.js';
import { DateReader } from '../../values/dates/reader.js';
import { ISO_SYNTAX, LOOSE_ISO_SYNTAX } from '../../values/dates/syntax.js';
import { compareNumberBytes, shortNumber } from '../../values/exact-number.js';
import { DECIMAL_COMMAS } from '../../values/infer.js';
import { NumberForm, type NumberStyle, numberForm } from '../../values/number.js';
import { Fact } from '../../values/number-facts.js';
import { NumberReader } from '../../values/number-reader.js';
import type { ValueFormat } from '../../values/parsers/field.js';
import { Profile, type ProfileEvidence } from '../../values/profile.js';
import { compareText, type Span, spanOf, textOf } from '../../values/span.js';
import type { FieldStats } from '../result.js';
import { Range, type RangeEvidence } from './range.js';

const BARS = 20;

/** The keys of ranges, besides the patterns of dates. `ISO` is for the dates and times of a source that has types. */
const [TEXT, NUMBERS, ISO] = ['text', 'numbers', 'iso'];

let isoReaders: { time: DateReader; other: DateReader } | undefined;

function isoReader(isTime: boolean): DateReader {
  isoReaders ??= { time: new DateReader(ISO_SYNTAX.time, 'time'), other: new DateReader(LOOSE_ISO_SYNTAX, 'datetime') };
  return isTime ? isoReaders.time : isoReaders.other;
}

/** A number that a double would change stays text. */
function jsonValue(text: string): number | string {
  return numberForm(Buffer.from(text), 0, text.length) === NumberForm.Lossy ? text : Number(text);
}

function inIso(text: string, pattern: DatePattern): string {
  const [{ bytes, end }, target] = [spanOf(text), Buffer.alloc(2 * text.length + 20)];
  pattern.kindOf(bytes, 0, end);
  return target.toString('latin1', 0, pattern.respell(bytes, 0, end, target, 0));
}

export interface SummaryEvidence {
  profile: ProfileEvidence;
  ranges: [key: string, RangeEvidence][];
}

/** A column's type and range. The type is known only at the end, so there is a range for each that it may still have. */
export class Summary {
  readonly profile: Profile;
  private readonly ranges = new Map<string, Range>();
  private readonly numbers: NumberReader[];
  private readonly cell: Span = spanOf('');
  private readonly number: Span = spanOf('');

  constructor(style: NumberStyle) {
    this.profile = new Profile(style);
    this.numbers = [style, DECIMAL_COMMAS].map((each) => new NumberReader(each, true));
  }

  /** Takes a value that occurs `count` times, with its kind if its source has types. */
  add(bytes: Buffer, start: number, end: number, kind: Kind | undefined, count: number): void {
    const { cell, profile } = this;
    cell.bytes = bytes;
    cell.start = start;
    cell.end = end;
    profile.add(bytes, start, end, kind);
    this.range(TEXT).extend(0, cell);
    if (kind === Kind.Number) this.addNumber(cell, count);
    else if (kind === undefined) this.addText(cell, count);
    else if (kind >= Kind.Date) {
      const reader = isoReader(kind === Kind.Time);
      if (reader.parse(bytes, start, end)) this.addDate(ISO, reader, count);
    }
  }

  get evidence(): SummaryEvidence {
    return { profile: this.profile.evidence, ranges: Array.from(this.ranges, ([key, range]) => [key, range.evidence]) };
  }

  merge({ profile, ranges }: SummaryEvidence): void {
    this.profile.merge(profile);
    for (const [key, range] of ranges) this.range(key).merge(range);
  }

  /** The least and the greatest number or date, as a schema's field of this format spells them. */
  bounds({ type }: ValueFormat): (number | string)[] | undefined {
    if (type === 'integer' || type === 'number') return this.ranges.get(NUMBERS)?.ends?.map(jsonValue);
    const { pattern } = this.profile.dates;
    const isTemporal = type === 'date' || type === 'datetime' || type === 'time';
    return isTemporal && !(pattern && this.ranges.has(ISO)) ? this.ranges.get(pattern?.format ?? ISO)?.ends : undefined;
  }

  /** The statistics that go with the column's type, over `count` values. */
  describe(format: ValueFormat, count: number): Partial<FieldStats> {
    const { type } = format;
    const { pattern } = this.profile.dates;
    const [min, max] = (type === 'string' ? this.ranges.get(TEXT)?.ends : this.bounds(format)) ?? [];
    if (min === undefined || type === 'string') return { min, max };
    if (type === 'integer' || type === 'number') {
      const range = this.range(NUMBERS);
      const mean = range.mean(count);
      const histogram = range.histogram(BARS, type === 'integer' ? 1 : 0);
      return { min, max, mean: Number.isFinite(mean) ? mean : undefined, histogram };
    }
    const [first, last] = [min, max].map((text) => (pattern ? inIso(String(text), pattern) : text));
    return {
      min: first,
      max: last,
      histogram: this.range(pattern?.format ?? ISO).histogram(BARS, type === 'date' ? SECONDS_A_DAY : 0),
    };
  }

  private range(key: string): Range {
    const known = this.ranges.get(key);
    if (known) return known;
    const range = new Range(key === NUMBERS ? compareNumberBytes : compareText);
    this.ranges.set(key, range);
    return range;
  }

  private addText({ bytes, start, end }: Span, count: number): void {
    const { profile, number } = this;
    // The profile has just had each pattern that is left read this cell.
    for (const pattern of profile.dates.patterns ?? []) this.addDate(pattern.format, pattern, count);
    if (!profile.mayBeNumbers) return;
    const reader = this.numbers[profile.facts & Fact.NoNumber ? 1 : 0];
    if (reader.formOf(bytes, start, end) === NumberForm.None) return;
    number.bytes = grownBuffer(number.bytes, 0, end - start);
    number.end = reader.respell(bytes, start, end, number.bytes, 0);
    this.addNumber(number, count);
  }

  private addNumber(text: Span, count: number): void {
    const short = shortNumber(text.bytes, text.start, text.end);
    const value = Number.isNaN(short) ? Number(textOf(text)) : short;
    if (!Number.isNaN(value))
      this.range(NUMBERS).add(Math.max(Math.min(value, Number.MAX_VALUE), -Number.MAX_VALUE), count, text);
  }

  private addDate(key: string, parser: DateParser, count: number): void {
    const { fractionStart, fractionEnd } = parser;
    let fraction = 0;
    for (let at = fractionEnd - 1; at >= fractionStart; at--) fraction = (fraction + this.cell.bytes[at] - 0x30) / 10;
    this.range(key).add(parser.seconds + fraction, count, this.cell);
  }
}
