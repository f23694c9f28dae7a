import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { KeyBuilder, KeyLog } from '../base/table/key-log.js';
import { uniqueNames } from '../base/table/names.js';
import type { Table } from '../base/table/table.js';
import { inferReadings } from '../values/infer.js';
import { originOf } from '../values/marks.js';
import { findSeparators, numberStyle, type Separators } from '../values/number-facts.js';
import { sampleRows } from '../values/sample.js';
import { type ColumnFindings, ColumnTally } from './stats/column-tally.js';
import { tallyRows } from './stats/job.js';

export interface SurveyedColumn extends ColumnFindings {
  name: string;
  /** Whether no text but the empty one occurs twice. Known only if asked for. */
  isDistinct: boolean;
}

/** Reads tables to their ends, and gathers what is in their columns. Columns of one name count as one. */
export class Survey {
  rows = 0;
  /** The names in each table that has any. */
  readonly headers: string[][] = [];
  private readonly tallies = new Map<string, ColumnTally>();
  /** The values of each column in which none has come twice so far. */
  private readonly seen = new Map<string, KeyLog>();
  private readonly separators: Separators = { allowsCommas: false, hasCommas: false };

  /** `provesDistinct` takes one thread, and memory for the values of each column until one repeats. */
  constructor(private readonly provesDistinct = false) {}

  /** Returns the number of the table's rows. The notices of inference tell why a column is not of numbers. */
  async add(table: Table, options: Options, events: Events): Promise<number> {
    const names = uniqueNames(table.header);
    const style = numberStyle(options);
    const { sample, batches } = await sampleRows(table, options);
    inferReadings(table, sample, options, events);
    const { allowsCommas, hasCommas } = findSeparators(table, sample, options);
    this.separators.allowsCommas ||= allowsCommas;
    this.separators.hasCommas ||= hasCommas;
    if (names.length > 0) this.headers.push(names);
    const tallies = names.map((name) => {
      if (this.provesDistinct && !this.tallies.has(name)) this.seen.set(name, new KeyLog());
      const tally = this.tallies.get(name) ?? new ColumnTally(style);
      this.tallies.set(name, tally);
      return tally;
    });
    const areTyped = names.map((_, column) => originOf(table, column) !== 'text');
    const rows = await tallyRows(
      batches,
      tallies,
      { style, areTyped },
      options,
      this.provesDistinct ? this.repeatFinder(names) : undefined,
    );
    this.rows += rows;
    return rows;
  }

  /** Ends the survey. A column is empty in the rows of a table that lacks it. */
  finish(): SurveyedColumn[] {
    return Array.from(this.tallies, ([name, tally]) => {
      this.tallies.delete(name);
      return { name, ...tally.finish(this.rows, this.separators), isDistinct: this.seen.has(name) };
    });
  }

  private repeatFinder(names: readonly string[]): (batch: Batch) => void {
    const keys = names.map((_, column) => new KeyBuilder([column], Infinity));
    return (batch) => {
      for (const [column, name] of names.entries()) {
        const seen = this.seen.get(name);
        for (let row = 0; seen && row < batch.rowCount; row++) {
          const cell = batch.firstCell(row) + column;
          const isFilled = column < batch.rowWidth(row) && batch.offsets[cell] < batch.offsets[cell + 1];
          if (isFilled && !seen.add(keys[column].of(batch, row)) && this.seen.delete(name)) break;
        }
      }
    };
  }
}
