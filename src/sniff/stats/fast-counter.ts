import type { Batch } from '../../base/table/batch.js';
import { BatchPort, PORT_CAPACITY } from '../../kernel/batch-port.js';
import wasm from '../../kernel/built/tally.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import { type ColumnTally, MOST_EXACT } from './column-tally.js';
import { Entries, UNTYPED } from './entries.js';

/** See kernel/assembly/tally/count.ts. */
interface TallyExports {
  countCells(
    table: number,
    most: number,
    values: number,
    offsets: number,
    kinds: number,
    kind: number,
    width: number,
    row: number,
    rows: number,
    longs: number,
  ): number;
  isFull(table: number, most: number): number;
  readonly SLOTS: { value: number };
  readonly ENTRIES: { value: number };
  readonly TABLE_SIZE: { value: number };
  readonly longCount: { value: number };
}

/** Each column takes up to 650 KiB. */
const MOST_COLUMNS = 200;

/** Counts the cells of rows that all have one width, and hands the counts on to the columns' tallies. */
export class FastCounter {
  private readonly port: BatchPort;
  private readonly tables: number[];
  private readonly longsAt: number;

  private constructor(
    private readonly kernel: Kernel<TallyExports>,
    private readonly tallies: readonly ColumnTally[],
    private readonly areTyped: readonly boolean[],
  ) {
    const size = kernel.exports.TABLE_SIZE.value;
    this.port = new BatchPort(kernel);
    this.tables = tallies.map(() => kernel.reserve(size));
    this.longsAt = kernel.reserve(4 * PORT_CAPACITY);
  }

  /** Undefined if the table is too wide, or the machine has no kernels. */
  static start(tallies: readonly ColumnTally[], areTyped: readonly boolean[]): FastCounter | undefined {
    const kernel = tallies.length <= MOST_COLUMNS ? Kernel.start<TallyExports>(wasm) : undefined;
    return kernel && new FastCounter(kernel, tallies, areTyped);
  }

  /** Counts some rows from `firstRow` on, and returns how many: none if that one is too large. */
  add(batch: Batch, view: DataView, firstRow: number): number {
    const { kernel, longsAt } = this;
    const { rows, values, offsets, kinds } = this.port.load(batch, firstRow);
    for (const [column, tally] of this.tallies.entries()) {
      const isTyped = this.areTyped[column];
      const kindsAt = isTyped && batch.kinds ? kinds + column : 0;
      for (let row = 0; row < rows; ) {
        row = kernel.exports.countCells(
          this.tables[column],
          MOST_EXACT,
          values,
          offsets + 4 * column,
          kindsAt,
          UNTYPED,
          batch.width,
          row,
          rows,
          longsAt,
        );
        for (const long of kernel.words(longsAt, kernel.exports.longCount.value))
          tally.add(batch, view, column, isTyped, firstRow + long, firstRow + long + 1);
        if (kernel.exports.isFull(this.tables[column], MOST_EXACT)) tally.addEntries(...this.take(column));
      }
    }
    countWork('tally', rows);
    return rows;
  }

  /** Empties a column's table. Returns its entries, which are valid until more rows are added, and their number. */
  take(column: number): [Entries, number] {
    const { bytes, exports } = this.kernel;
    const table = this.tables[column];
    const [[count, size], start] = [this.kernel.words(table, 2), table + exports.ENTRIES.value];
    bytes.fill(0, table, table + exports.SLOTS.value);
    return [new Entries(bytes.subarray(start, start + size)), count];
  }
}
