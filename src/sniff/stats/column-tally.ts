import type { Spool } from '../../base/io/spool.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { asBuffer } from '../../base/text.js';
import { wantsKernel } from '../../kernel/kernel.js';
import type { Separators } from '../../values/number-facts.js';
import { isNumberType, type ValueFormat } from '../../values/parsers/field.js';
import type { FieldStats } from '../result.js';
import { type CommonValue, CommonValues } from './common-values.js';
import { estimateDistinct, noteHash, REGISTERS } from './distinct.js';
import { Entries, LONGEST_VALUE, textOfKey } from './entries.js';
import { sift } from './sifter.js';
import { type ColumnReading, Summary, type SummaryEvidence } from './summary.js';
import { ValueCounts } from './value-counts.js';

/** Up to this many distinct values are each counted. */
export const MOST_EXACT = 10_000;
/** So many bytes of entries show by themselves which values are common, and need not wait for more. */
const LEAST_STRETCH = 64 * 1024;
const TOP = 5;
const MOST_LISTED = 20;
/** Among more values than that, one must fill this share of the column for its count to be trusted. */
const LEAST_COMMON_SHARE = 1 / 200;

/** About the memory of a column's sketches and histogram. */
const SKETCHES_SIZE = 128 * 1024;
/** What a tally drains starts with its size, and a byte that tells whether it is `Summarized` or else entries. */
const HEAD_SIZE = 5;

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

/**
 * Gathers one column's statistics in bounded memory. Cells are only counted by value, which is quick. Each distinct
 * value is then looked at once: at the end, or whenever there are too many and the counting starts afresh.
 */
export class ColumnTally {
  private readonly counts = new ValueCounts();
  private started?: Summary;
  private sketches?: Sketches;
  /** The cells that have gone into the summary. */
  private filled = 0;
  /** Where each thing that it has put aside starts and ends. */
  private shelved?: { shelf: Spool; bounds: number[] };

  constructor(
    readonly reading: ColumnReading,
    private readonly options: Pick<Options, 'engine'>,
  ) {}

  /** About the memory that `shelve` would free. */
  get heldBytes(): number {
    return 2 * this.counts.byteLength + (this.sketches ? SKETCHES_SIZE : 0);
  }

  /** Counts the column's cells in rows `first` up to `end`. `view` is the batch's `paddedView`. */
  add(batch: Batch, view: DataView, column: number, isTyped: boolean, first: number, end: number): void {
    for (let row = first; row < end; ) {
      row = this.counts.addColumn(batch, view, column, isTyped, row, end, MOST_EXACT);
      if (this.counts.size > MOST_EXACT) this.overflow();
    }
  }

  /** Takes values that were counted elsewhere. `size` is their number, if it is known that they all differ. */
  addEntries(entries: Entries, size = 0): void {
    if (size > MOST_EXACT || (this.sketches && entries.bytes.length >= LEAST_STRETCH)) {
      this.digest(entries, this.startSketches());
      return;
    }
    this.counts.addAll(entries);
    if (this.counts.size > MOST_EXACT) this.overflow();
  }

  /** Gives up all that it has learnt, and `more` values that it has not seen, as bytes for `merge`. It starts afresh. */
  drain(more: Buffer = Buffer.alloc(0)): Uint8Array[] {
    let entries = [this.counts.entries.bytes, more];
    let summarized = '';
    if (this.sketches) {
      const { registers, common } = this.sketches;
      for (const bytes of entries) this.digest(new Entries(bytes), this.sketches);
      entries = [];
      summarized = JSON.stringify({
        filled: this.filled,
        summary: this.summary.evidence,
        registers: asBuffer(registers).toString('base64'),
        common: [...common.values],
      } satisfies Summarized);
    }
    this.counts.release();
    [this.started, this.sketches, this.filled] = [undefined, undefined, 0];
    const [head, parts] = [Buffer.allocUnsafe(HEAD_SIZE), [...entries, Buffer.from(summarized)]];
    head.writeUInt32LE(parts.reduce((sum, { length }) => sum + length, 0));
    head[4] = Number(summarized !== '');
    return [head, ...parts];
  }

  /** Takes what a tally of the same column has drained, at offset `at` of some bytes. Returns the offset after it. */
  merge(drained: Buffer, at = 0): number {
    const body = drained.subarray(at + HEAD_SIZE, at + HEAD_SIZE + drained.readUInt32LE(at));
    if (drained[at + 4]) {
      const { registers, common } = this.startSketches();
      const other: Summarized = JSON.parse(body.toString());
      const ranks = Buffer.from(other.registers, 'base64');
      for (let index = 0; index < REGISTERS; index++) registers[index] = Math.max(registers[index], ranks[index]);
      this.filled += other.filled;
      this.summary.merge(other.summary);
      common.merge(other.common);
    } else this.addEntries(new Entries(body));
    return at + HEAD_SIZE + body.length;
  }

  /** Frees its memory. What it has learnt waits on the shelf, which must stay open until `finish`. */
  shelve(shelf: Spool): void {
    this.shelved ??= { shelf, bounds: [] };
    this.shelved.bounds.push(shelf.append(...this.drain()), shelf.size);
  }

  /** Ends the tally of a column of `rows` cells. */
  finish(rows: number, separators: Separators): ColumnFindings {
    const { shelf, bounds = [] } = this.shelved ?? {};
    for (let at = 0; shelf && at < bounds.length; at += 2) {
      const drained = Buffer.allocUnsafe(bounds[at + 1] - bounds[at]);
      shelf.readAt(drained, bounds[at]);
      this.merge(drained);
    }
    const { entries } = this.counts;
    this.digest(entries, this.sketches);
    const { filled, sketches, summary } = this;
    // The collector takes an old tally for alive, and would keep the summary of every column of a wide table.
    this.started = undefined;
    this.counts.release();
    const isCommon = ([, count]: CommonValue): boolean => count >= LEAST_COMMON_SHARE * filled;
    const counted = sketches ? [...sketches.common.values.values()].flat().filter(isCommon) : keyedCounts(entries);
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

  private startSketches(): Sketches {
    this.sketches ??= { registers: new Uint8Array(REGISTERS), common: new CommonValues() };
    return this.sketches;
  }

  /** Looks at each distinct value. */
  private digest(entries: Entries, sketches?: Sketches): void {
    const size = entries.bytes.length;
    const sifted = wantsKernel(this.options, size)
      ? sift(entries, this.reading.spelling, sketches?.registers)
      : undefined;
    this.summary.add(entries, sifted);
    let { total = 0, greatest = 0 } = sifted ?? {};
    for (let entry = 0; !sifted && entry < size; entry = entries.next(entry)) {
      total += entries.count(entry);
      greatest = Math.max(greatest, entries.count(entry));
      if (sketches) noteHash(sketches.registers, entries.hash(entry));
    }
    this.filled += total;
    sketches?.common.add(entries, total, greatest);
  }

  private overflow(): void {
    this.digest(this.counts.entries, this.startSketches());
    this.counts.clear();
  }
}

function keyedCounts(entries: Entries): [key: string, count: number][] {
  const counts: [string, number][] = [];
  for (let entry = 0; entry < entries.bytes.length; entry = entries.next(entry))
    counts.push([entries.key(entry), entries.count(entry)]);
  return counts;
}
