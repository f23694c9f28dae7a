// The rows of a long grid that say something about its layout. The others are never turned into strings.
import { ROWS_TO_JUDGE } from './next-table.js';
import type { Row } from './row.js';

/** The first rows are all kept, until they have this many cells. */
const HEAD_CELLS = 4096;
/** Once this many cells are kept, odd rows are no longer looked for. */
const MOST_CELLS = 1024 * 1024;
/** The rows that are kept after an odd one, and at the end. */
const CONTEXT_ROWS = 2 * ROWS_TO_JUDGE;

/** Keeps the first rows, the last rows, and those around a gap or a title, where another table may start. */
export class Digest<Kept extends Row = Row> {
  private readonly kept: Kept[] = [];
  /** The latest of the rows that have come since the last kept one. */
  private latest: Kept[] = [];
  private cells = 0;
  private seen = 0;
  /** How many of the next rows are kept in any case. */
  private owed = 0;

  /** Takes `count` more rows. `isOdd` says cheaply whether one may start something new, as after a gap. */
  add(count: number, isOdd: (index: number) => boolean, rowAt: (index: number) => Kept): void {
    this.seen += count;
    for (let index = 0; index < count; index++) {
      if (this.cells < HEAD_CELLS || (this.cells < MOST_CELLS && isOdd(index))) this.owed = CONTEXT_ROWS;
      if (this.owed > 0) {
        this.owed--;
        this.latest = [];
        const row = rowAt(index);
        this.cells += Math.max(row.cells.length, 1);
        this.kept.push(row);
      } else if (index >= count - CONTEXT_ROWS) this.latest.push(rowAt(index));
    }
    this.latest = this.latest.slice(-CONTEXT_ROWS);
  }

  get rows(): Kept[] {
    return [...this.kept, ...this.latest];
  }

  /** Whether no row has been left out. */
  get isComplete(): boolean {
    return this.kept.length + this.latest.length === this.seen;
  }
}
