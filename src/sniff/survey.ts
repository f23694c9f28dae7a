import type { Events } from '../base/events.js';
import { Spool } from '../base/io/spool.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import type { Table } from '../base/table/table.js';
import { JSON_NUMBER, quoted } from '../base/text.js';
import { EqualKeys } from '../keys/equal-keys.js';
import { KeyTable } from '../keys/key-table.js';
import { namesSeparator, numberFlags } from '../values/advice.js';
import { inferReadings } from '../values/infer.js';
import { declaredField, originOf } from '../values/marks.js';
import { dateOrderHint, meaningOf } from '../values/meaning.js';
import {
  findSeparators,
  hasNumberStyle,
  type NumberSpelling,
  numberStyle,
  type Separators,
} from '../values/number-facts.js';
import { ColumnSample, sampleRows } from '../values/sample.js';
import { type ColumnFindings, ColumnTally } from './stats/column-tally.js';
import { tallyRows } from './stats/job.js';

export interface SurveyedColumn extends ColumnFindings {
  name: string;
  /** Whether no text but the empty one occurs twice. Known only if asked for. */
  isDistinct: boolean;
}

/** Says why a column that looks like numbers or dates will have no range of such, and which flags give it one. */
function tellUnordered(shape: Table, batches: readonly Batch[], options: Options, events: Events): void {
  const names = uniqueNames(shape.header);
  for (const [column, name] of names.entries()) {
    const [cells, texts] = [new ColumnSample(batches, column), new Set<string>()];
    const hasWords = cells.find(
      (bytes, start, end) => texts.add(bytes.toString('utf8', start, end)).size > 50 || bytes[start] > 0x39,
    );
    if (texts.size === 0 || (hasWords && texts.size <= 50) || [...texts].every((text) => JSON_NUMBER.test(text)))
      continue;
    const { order, ambiguousDate, declared } = meaningOf(shape, [{ shape, batches }], column, options);
    const style = numberStyle(options);
    const flags =
      order === 'text' && !declared && options.infer !== false && numberFlags({ name, texts: [...texts], style });
    if (ambiguousDate) {
      const message = `column ${quoted(name)} has no range: nothing shows which number of ${quoted(ambiguousDate)} is the day`;
      events.tell({ code: 'date-as-text', message, hint: dateOrderHint() });
    } else if (flags && namesSeparator(flags)) {
      const message = `column ${quoted(name)} has the range of text, since its cells are no plain numbers`;
      events.tell({ code: 'spoilt-column', message, hint: `${flags} reads it as numbers` });
    }
  }
}

/** Reads tables to their ends, and gathers what is in their columns. Columns of one name count as one. Its maker closes it. */
export class Survey {
  rows = 0;
  /** The names in each table that has any. */
  readonly headers: string[][] = [];
  private readonly tallies = new Map<string, ColumnTally>();
  /** The values of each column in which none has come twice so far. */
  private readonly seen = new Map<string, KeyTable>();
  /** Where the tallies of a wide table wait. */
  private shelf?: Spool;
  private readonly separators: Separators = { allowsCommas: false, hasCommas: false, doubtsPoints: false };

  /** `provesDistinct` takes one thread, and memory for the values of each column until one repeats. */
  constructor(
    private readonly provesDistinct = false,
    private readonly isForStats = false,
  ) {}

  /** Returns the number of the table's rows. The notices of inference tell why a column is not of numbers. */
  async add(table: Table, options: Options, events: Events): Promise<number> {
    const names = uniqueNames(table.header);
    const { sample, batches } = await sampleRows(table, options);
    inferReadings(table, sample, options, events);
    const separators = findSeparators(table, sample, options);
    for (const key of ['allowsCommas', 'hasCommas', 'doubtsPoints'] as const) this.separators[key] ||= separators[key];
    // A later table of the survey may allow commas where this one does not.
    const spelling: NumberSpelling = hasNumberStyle(options)
      ? numberStyle(options)
      : { decimalChar: '.', commas: separators.allowsCommas || !this.isForStats ? 'all' : undefined };
    if (this.isForStats) tellUnordered(table, sample, options, events);
    if (names.length > 0) this.headers.push(names);
    const tallies = names.map((name, column) => {
      if (this.provesDistinct && !this.tallies.has(name)) this.seen.set(name, new KeyTable());
      const reading = { spelling, dateOrder: options.dateOrder, field: declaredField(table, column, options) };
      const tally = this.tallies.get(name) ?? new ColumnTally(reading, options);
      this.tallies.set(name, tally);
      return tally;
    });
    const areTyped = names.map((_, column) => originOf(table, column) !== 'text');
    this.shelf ??= new Spool(table.file);
    const rows = await tallyRows(
      batches,
      tallies,
      this.shelf,
      { readings: tallies.map(({ reading }) => reading), areTyped },
      options,
      this.provesDistinct ? this.repeatFinder(names) : undefined,
    );
    this.rows += rows;
    return rows;
  }

  /** Ends the survey. A column is empty in the rows of a table that lacks it. */
  *finish(): Generator<SurveyedColumn> {
    for (const [name, tally] of this.tallies) {
      this.tallies.delete(name);
      yield { name, ...tally.finish(this.rows, this.separators), isDistinct: this.seen.has(name) };
    }
  }

  close(): void {
    this.shelf?.close();
  }

  private repeatFinder(names: readonly string[]): (batch: Batch) => void {
    const keys = new EqualKeys([{}]);
    return (batch) => {
      for (const [column, name] of names.entries()) {
        const seen = this.seen.get(name);
        if (seen) keys.encode(batch, [column]);
        for (let row = 0; seen && row < batch.rowCount; row++) {
          const { size } = seen;
          const isRepeat =
            !keys.hasEmptyCell[row] && seen.lookUp(keys.words, keys.offsets[row], keys.offsets[row + 1], true) < size;
          if (isRepeat && this.seen.delete(name)) break;
        }
      }
    };
  }
}
