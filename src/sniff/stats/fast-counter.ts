import type { Batch } from '../../base/table/batch.js';
import { BatchPort, PORT_CAPACITY } from '../../kernel/batch-port.js';
import wasm from '../../kernel/built/tally.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import type { ColumnTally } from './column-tally.js';
import { UNTYPED } from './value-counts.js';

/** See kernel/assembly/tally.ts. */
interface TallyExports {
  countCells(
    table: number,
    values: number,
    offsets: number,
    kinds: number,
    kind: number,
    width: number,
    row: number,
    rows: number,
    longs: number,
  ): number;
  drain(table: number, to: number): number;
  readonly TABLE_SIZE: { value: number };
  readonly longCount: { value: number };
}

/** Each column takes 128 KiB. */
const MOST_COLUMNS = 200;
/** The kernel counts in 32 bits. */
const MOST_ROWS = 2 ** 31;

/** Counts the cells of rows that all have one width, and hands the counts on to the columns' tallies. */
export class FastCounter {
  private readonly port: BatchPort;
  private readonly tables: number[];
  private readonly longsAt: number;
  private readonly packedAt: number;
  private rows = 0;

  private constructor(
    private readonly kernel: Kernel<TallyExports>,
    private readonly tallies: readonly ColumnTally[],
    private readonly areTyped: readonly boolean[],
  ) {
    const size = kernel.exports.TABLE_SIZE.value;
    this.port = new BatchPort(kernel);
    this.tables = tallies.map(() => kernel.reserve(size));
    this.longsAt = kernel.reserve(4 * PORT_CAPACITY);
    this.packedAt = kernel.reserve(size);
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
        if (row < rows) this.drain(column);
      }
    }
    countWork('tally', rows);
    this.rows += rows;
    if (this.rows > MOST_ROWS) this.flush();
    return rows;
  }

  /** Hands on all that it has counted. */
  flush(): void {
    for (const column of this.tables.keys()) this.drain(column);
    this.rows = 0;
  }

  private drain(column: number): void {
    const { kernel, packedAt } = this;
    this.tallies[column].hold(kernel.bytes.subarray(packedAt, kernel.exports.drain(this.tables[column], packedAt)));
  }
}
