// `--skip` and `--limit`.
import type { View } from '../base/table/view.js';
import type { Step, StepModule } from './step.js';

/** So many rows are passed over, and at most so many are then taken. */
export interface Range {
  skip: number;
  limit: number;
}

export const EVERY_ROW: Range = { skip: 0, limit: Infinity };

/** What is left of a range. The engine reads it too, to stop early and to keep quiet about the rows outside it. */
export class RowRange implements Step, Range {
  skip: number;
  limit: number;
  /** If the latest rows have used up the skip or the limit: the number, in its input, of the row that did. */
  lastRow?: number;
  private seen = 0;

  constructor({ skip, limit }: Range = EVERY_ROW) {
    [this.skip, this.limit] = [skip, limit];
  }

  /** The rows until the skip is used up, or else the limit. */
  get ahead(): number {
    return this.skip || this.limit;
  }

  apply(rows: View): View {
    const { rowCount } = rows;
    this.seen = rowCount;
    this.lastRow = rowCount >= this.ahead ? rows.origins.number(this.ahead - 1) : undefined;
    return rows.slice(Math.min(this.skip, rowCount), Math.min(this.skip + this.limit, rowCount));
  }

  commit(): void {
    this.pass(this.seen);
    this.rewind();
  }

  rewind(): void {
    [this.seen, this.lastRow] = [0, undefined];
  }

  /** Counts rows that have gone by. */
  pass(count: number): void {
    this.limit -= Math.max(count - this.skip, 0);
    this.skip = Math.max(this.skip - count, 0);
  }
}

export const range: StepModule<Range> = {
  plan({ table, written }, { skip = 0, limit = Infinity, allowsNoColumns }) {
    const hasNoCells = table.header.length > 0 && !allowsNoColumns && written().length === 0;
    return skip > 0 || limit < Infinity || hasNoCells ? [{ settings: { skip, limit: hasNoCells ? 0 : limit } }] : [];
  },
  create: (settings) => new RowRange(settings),
};
