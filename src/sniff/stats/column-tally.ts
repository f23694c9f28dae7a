import type { Batch, Kind } from '../../base/table/batch.js';
import { asBuffer } from '../../base/text.js';
import type { Separators } from '../../values/number-facts.js';
import { isNumberType, type ValueFormat } from '../../values/parsers/field.js';
import type { FieldStats } from '../result.js';
import { type CommonValue, CommonValues, keyOf } from './common-values.js';
import { estimateDistinct, noteHash, REGISTERS } from './distinct.js';
import { type ColumnReading, Summary, type SummaryEvidence } from './summary.js';
import { LONGEST_VALUE, textEnd, UNTYPED, ValueCounts, type Visitor } from './value-counts.js';

/** Up to this many distinct values are each counted. */
const MOST_EXACT = 10_000;
const MOST_HELD = 192 * 1024;
const TOP = 5;
const MOST_LISTED = 20;
/** Among more values than that, one must fill this share of the column for its count to be trusted. */
const LEAST_COMMON_SHARE = 1 / 200;

/** What stands for the values of a column that has too many. */
interface Sketches {
  registers: Uint8Array;
  common: CommonValues;
}

/** What a tally has learnt of values that it no longer holds, as JSON can hold it. */
interface Summarized {
  filled: number;
  summary: SummaryEvidence;
  registers: string;
  common: [hash: number, CommonValue[]][];
}

/** What is known of a column once all its cells have been seen. */
export interface ColumnFindings {
  field: ValueFormat;
  stats: FieldStats;
  /** The least and the greatest number or date, as the field spells them. */
  bounds?: (number | string)[];
  /** All the distinct texts, if they are few enough to list and none is cut short. */
  values?: string[];
}

function textOfKey(key: string): string {
  const bytes = Buffer.from(key.slice(1), 'latin1');
  return bytes.toString('utf8', 0, textEnd(0, bytes.length));
}

/**
 * Gathers one column's statistics in bounded memory. Cells are only counted by value, which is quick. Each distinct
 * value is then looked at once: at the end, or whenever there are too many and the counting starts afresh.
 */
export class ColumnTally {
  private readonly counts = new ValueCounts();
  private readonly held: Buffer[] = [];
  private started?: Summary;
  private sketches?: Sketches;
  /** The cells that have gone into the summary. */
  private filled = 0;

  constructor(readonly reading: ColumnReading) {}

  /** Counts the column's cells in rows `first` up to `end`. `view` is the batch's `paddedView`. */
  add(batch: Batch, view: DataView, column: number, isTyped: boolean, first: number, end: number): void {
    for (let row = first; row < end; ) {
      row = this.counts.addColumn(batch, view, column, isTyped, row, end, MOST_EXACT);
      if (this.counts.size > MOST_EXACT) this.overflow();
    }
  }

  /** Takes packed counts. A few are only kept, since a chunk's tally passes them on as they are. */
  hold(counts: Buffer): void {
    this.held.push(Buffer.from(counts));
    if (this.held.reduce((size, { length }) => size + length, 0) > MOST_HELD) this.release();
  }

  /** Gives up all that it has learnt, as two runs of bytes for `merge`, and starts afresh. */
  drain(): [counts: Uint8Array, rest: Uint8Array] {
    if (this.sketches) this.release();
    const sketches = this.sketches && this.overflow();
    const rest: Summarized | undefined = sketches && {
      filled: this.filled,
      summary: this.summary.evidence,
      registers: asBuffer(sketches.registers).toString('base64'),
      common: [...sketches.common.values],
    };
    const counts = Buffer.concat([...this.held.splice(0), this.counts.pack()]);
    this.counts.clear();
    [this.started, this.sketches, this.filled] = [undefined, undefined, 0];
    return [counts, Buffer.from(rest ? JSON.stringify(rest) : '')];
  }

  merge(counts: Buffer, rest?: Buffer): void {
    this.counts.addPacked(counts);
    if (!rest?.length && this.counts.size <= MOST_EXACT) return;
    const { registers, common } = this.overflow();
    if (!rest?.length) return;
    const other: Summarized = JSON.parse(rest.toString());
    const ranks = Buffer.from(other.registers, 'base64');
    for (let index = 0; index < REGISTERS; index++) registers[index] = Math.max(registers[index], ranks[index]);
    this.filled += other.filled;
    this.summary.merge(other.summary);
    common.merge(other.common);
  }

  /** Ends the tally of a column of `rows` cells. */
  finish(rows: number, separators: Separators): ColumnFindings {
    this.release();
    if (this.sketches) this.overflow();
    else this.digest();
    const { filled, sketches, summary } = this;
    const isCommon = ([, count]: CommonValue): boolean => count >= LEAST_COMMON_SHARE * filled;
    const counted = sketches ? [...sketches.common.values.values()].flat().filter(isCommon) : this.keyedCounts();
    counted.sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1));
    const estimate = sketches && Math.min(Math.max(estimateDistinct(sketches.registers), MOST_EXACT + 1), filled);
    const field = this.reading.field ?? summary.profile.describe(separators);
    const stats: FieldStats = {
      empty: rows - filled,
      distinct: Math.round(estimate ?? counted.length),
      distinctExact: !sketches,
      ...summary.describe(field, filled, separators),
      top: counted.slice(0, TOP).map(([key, count]) => ({ value: textOfKey(key), count })),
    };
    const areWhole =
      !sketches && counted.length <= MOST_LISTED && counted.every(([key]) => key.length - 1 <= LONGEST_VALUE);
    const values = areWhole ? counted.map(([key]) => textOfKey(key)) : undefined;
    return {
      field,
      stats,
      bounds: this.reading.field && !isNumberType(field) ? undefined : summary.bounds(field),
      values,
    };
  }

  private get summary(): Summary {
    this.started ??= new Summary(this.reading);
    return this.started;
  }

  private keyedCounts(): [key: string, count: number][] {
    const counts: [string, number][] = [];
    this.counts.forEach((bytes, start, end, kind, count) => void counts.push([keyOf(bytes, start, end, kind), count]));
    return counts;
  }

  private release(): void {
    for (const counts of this.held.splice(0)) this.merge(counts);
  }

  /** Looks at each distinct value. */
  private digest(): void {
    const forEach = (visit: Visitor): void => this.counts.forEach(visit);
    const { summary, sketches } = this;
    forEach((bytes, start, end, kind, count, hash) => {
      summary.add(bytes, start, textEnd(start, end), kind === UNTYPED ? undefined : (kind as Kind), count);
      this.filled += count;
      if (sketches) noteHash(sketches.registers, hash);
    });
    sketches?.common.add(forEach);
  }

  private overflow(): Sketches {
    this.sketches ??= { registers: new Uint8Array(REGISTERS), common: new CommonValues() };
    this.digest();
    this.counts.clear();
    return this.sketches;
  }
}
