import type { Batch } from '../base/table/batch.js';
import type { Kernel } from './kernel.js';

/** The most bytes of values, and the most cells, that a kernel is given at once. */
export const PORT_CAPACITY = 256 * 1024;

/** Rows that have been copied into a kernel's memory. Cell offsets are from `values`, as in their batch. */
export interface LoadedRows {
  /** 0 if the first row alone is too large, and so is left to plain code. */
  rows: number;
  values: number;
  offsets: number;
  kinds: number;
}

/** Room in a kernel's memory for the rows of any batch, a part at a time. */
export class BatchPort {
  private readonly valuesAt: number;
  private readonly offsetsAt: number;
  private readonly kindsAt: number;

  constructor(private readonly kernel: Kernel<unknown>) {
    this.valuesAt = kernel.reserve(PORT_CAPACITY);
    this.offsetsAt = kernel.reserve(4 * (PORT_CAPACITY + 1));
    this.kindsAt = kernel.reserve(PORT_CAPACITY);
  }

  /** Copies in as many rows from `firstRow` on as fit, and at most `maxRows`. */
  load(batch: Batch, firstRow: number, maxRows = Infinity): LoadedRows {
    const { offsets, bytes, kinds } = batch;
    const first = batch.firstCell(firstRow);
    let rows = Math.min(batch.rowCount - firstRow, maxRows);
    let last = batch.firstCell(firstRow + rows);
    while (last - first > PORT_CAPACITY || offsets[last] - offsets[first] > PORT_CAPACITY) {
      rows >>>= 1;
      last = batch.firstCell(firstRow + rows);
    }
    const { kernel, valuesAt, offsetsAt, kindsAt } = this;
    kernel.bytes.set(bytes.subarray(offsets[first], offsets[last]), valuesAt);
    kernel.words(offsetsAt, last - first + 1).set(offsets.subarray(first, last + 1));
    if (kinds) kernel.bytes.set(kinds.subarray(first, last), kindsAt);
    // Addresses wrap around in 32 bits, so `values` may be negative.
    return { rows, values: (valuesAt - offsets[first]) | 0, offsets: offsetsAt, kinds: kindsAt };
  }
}
