import { grownArray } from '../bytes.js';
import type { View } from './view.js';

/** Leaves rows out of views. A result is valid until the next call. */
export class RowFilter {
  /** The rows that the latest call kept. */
  latest = new Uint32Array(0);
  private rows = this.latest;

  /** The rows that pass `test`, which is asked once for each, in order. */
  keep(view: View, test: (row: number) => boolean): View {
    const rows = grownArray(this.rows, view.rowCount);
    let count = 0;
    for (let row = 0; row < view.rowCount; row++) if (test(row)) rows[count++] = row;
    [this.rows, this.latest] = [rows, rows.subarray(0, count)];
    return view.keepRows(this.latest);
  }
}
