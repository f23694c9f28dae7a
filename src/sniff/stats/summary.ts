import { Kind } from '../../base/table/batch.js';
import { SECONDS_A_DAY } from '../../values/dates/calendar.js';
import { type DateOrder, ISO_DAY, momentReader } from '../../values/dates/spellings.js';
import { NumberForm, numberForm } from '../../values/number.js';
import { compareNumberBytes } from '../../values/number-cell.js';
import type { NumberSpelling, Separators } from '../../values/number-facts.js';
import { isNumberType, type ValueFormat } from '../../values/parsers/field.js';
import { Profile, type ProfileEvidence } from '../../values/profile.js';
import { compareText, type Span, spanOf } from '../../values/span.js';
import { type Ballots, type Order, Votes } from '../../values/votes.js';
import type { FieldStats } from '../result.js';
import { type Entries, TEXT, UNTYPED } from './entries.js';
import { Range, type RangeEvidence } from './range.js';
import type { Sifted } from './sifter.js';

const BARS = 20;

/** How a survey reads the cells of a column. It is plain data. */
export interface ColumnReading {
  spelling: NumberSpelling;
  dateOrder?: DateOrder;
  /** Its field, if that is not for its cells to say. */
  field?: ValueFormat;
}

/** A number that a double would change stays text. */
function jsonValue(text: string): number | string {
  return numberForm(Buffer.from(text), 0, text.length) < NumberForm.Integer ? text : Number(text);
}

function inIso(text: string, sort: string): string {
  const [{ bytes, end }, target] = [spanOf(text), Buffer.alloc(text.length + 32)];
  const reader = momentReader(sort === 'time' ? undefined : sort);
  reader.parse(bytes, 0, end);
  const iso = target.toString('latin1', 0, reader.respell(bytes, 0, end, target, 0));
  return sort === 'time' || reader.hasTime ? iso : iso.slice(0, 10);
}

export interface SummaryEvidence {
  profile: ProfileEvidence;
  ballots: Ballots;
  ranges: [sort: string, RangeEvidence][];
}

/** A column's type and range. Its order is known only at the end, so there is a range for each way to read its cells. */
export class Summary {
  readonly profile: Profile;
  private readonly votes: Votes;
  /** By the sorts of `Votes`, and for `text`. */
  private readonly ranges = new Map<string, Range>();
  private readonly cell: Span = spanOf('');
  private count = 0;

  constructor(private readonly reading: ColumnReading) {
    const { spelling } = reading;
    this.profile = new Profile(spelling.commas ? { decimalChar: '.' } : spelling, reading.dateOrder);
    // Whether `1,250` is a number is settled at the end too.
    this.votes = new Votes({ ...spelling, commas: spelling.commas && 'all', doubtsPoints: false });
  }

  /** Takes some values with their counts. If they have been `sifted`, it looks at just one of those that are written alike. */
  add(entries: Entries, sifted?: Sifted): void {
    if (!sifted) {
      for (let entry = 0; entry < entries.bytes.length; entry = entries.next(entry)) this.addEntry(entries, entry);
      return;
    }
    const { odd, forms, numbers, moments } = sifted;
    for (const entry of odd) this.addEntry(entries, entry);
    for (let at = 0; at < forms.length; at += 2) this.addEntry(entries, forms[at], forms[at + 1], 0);
    this.ranges.get('number')?.addWithin(numbers);
    this.ranges.get(ISO_DAY)?.addWithin(moments);
  }

  get evidence(): SummaryEvidence {
    const ranges = Array.from(this.ranges, ([sort, range]): [string, RangeEvidence] => [sort, range.evidence]);
    return { profile: this.profile.evidence, ballots: this.votes.ballots, ranges };
  }

  merge({ profile, ballots, ranges }: SummaryEvidence): void {
    this.profile.merge(profile);
    this.votes.merge(ballots);
    for (const [sort, range] of ranges) this.range(sort).merge(range);
  }

  /** The least and the greatest number or date, as a schema's field of this format spells them. */
  bounds(format: ValueFormat): (number | string)[] | undefined {
    if (isNumberType(format)) return this.ranges.get('number')?.ends?.map(jsonValue);
    const sorts = ['date', 'datetime', 'time'].includes(format.type) ? this.dateSorts() : [];
    return sorts.length === 1 ? this.range(sorts[0]).ends : undefined;
  }

  /** The statistics that go with the column's order, over `count` cells. */
  describe(format: ValueFormat, count: number, separators: Separators): Partial<FieldStats> {
    const isDoubtful = this.votes.hasDoubtfulMarks(separators.doubtsPoints);
    const { order, hasParts } = Votes.outcome([this.votes]);
    const numbers = this.ranges.get('number');
    if (numbers?.ends && (isNumberType(format) || (order === 'number' && !isDoubtful))) {
      // Numerals that JSON keeps as text, such as postcodes, are given as they are written.
      const areNumerals = format.type === 'string' && this.votes.count('number') === count;
      const [min, max] = areNumerals ? numbers.cells : numbers.ends.map(jsonValue);
      const mean = numbers.mean(this.votes.count('number'));
      if (!Number.isFinite(mean)) return { min, max, histogram: numbers.histogram(BARS) };
      return { min, max, mean, histogram: numbers.histogram(BARS, hasParts ? 0 : 1) };
    }
    const sorts = this.dateSorts(order);
    if (sorts.length === 0) {
      const isUnordered = format.type !== 'string' || order === 'number' || order === 'moment';
      const [min, max] = isUnordered ? [] : (this.ranges.get('text')?.ends ?? []);
      return { min, max };
    }
    const dates = new Range(compareText);
    for (const sort of sorts) dates.merge(this.range(sort).evidence, (text) => inIso(text, sort));
    const [min, max] = dates.ends ?? [];
    return { min, max, histogram: dates.histogram(BARS, order === 'moment' && !hasParts ? SECONDS_A_DAY : 0) };
  }

  /** The ranges that hold the column's dates or times. There are none if nothing shows which number is the day. */
  private dateSorts(order: Order = Votes.outcome([this.votes]).order): string[] {
    if (order !== 'moment') return order === 'time' ? [order] : [];
    const day = this.votes.day(this.reading.dateOrder);
    if (day === undefined && this.votes.hasOtherDays) return [];
    return [...(day ? [day] : []), ISO_DAY].filter((sort) => this.ranges.has(sort));
  }

  /** The entry gets `votes` for its column's type and order, and counts `count` times in a mean and a histogram. */
  private addEntry(entries: Entries, entry: number, votes = entries.count(entry), count = votes): void {
    const { cell } = this;
    const { bytes } = entries;
    const kind = entries.kind(entry) === UNTYPED ? undefined : (entries.kind(entry) as Kind);
    cell.bytes = bytes;
    cell.start = entry + TEXT;
    cell.end = entries.textEnd(entry);
    this.count = count;
    this.profile.add(bytes, cell.start, cell.end, kind);
    this.range('text').extend(0, cell);
    if (this.reading.field?.type !== 'string')
      this.votes.add(bytes, cell.start, cell.end, kind ?? Kind.String, votes, this.addValue);
  }

  private range(sort: string): Range {
    const known = this.ranges.get(sort);
    if (known) return known;
    const range = new Range(sort === 'number' ? compareNumberBytes : compareText);
    this.ranges.set(sort, range);
    return range;
  }

  private readonly addValue = (sort: string, value: number): void =>
    this.range(sort).add(value, this.count, sort === 'number' ? this.votes.numbers.json : this.cell, this.cell);
}
