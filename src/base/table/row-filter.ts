import { grownArray } from '../bytes.js';
import type { Batch } from './batch.js';
import { CellCopier } from './project.js';

/** Leaves rows out of batches. A result is valid until the next call. */
export class RowFilter {
  private readonly copier = new CellCopier();
  private rows = new Uint32Array(0);

  /** The rows that pass `test`, which is asked once for each, in order. */
  keep(batch: Batch, test: (row: number) => boolean): Batch {
    const rows = grownArray(this.rows, batch.rowCount);
    let count = 0;
    for (let row = 0; row < batch.rowCount; row++) if (test(row)) rows[count++] = row;
    this.rows = rows;
    return this.copier.keepRows(batch, rows, count);
  }
}
