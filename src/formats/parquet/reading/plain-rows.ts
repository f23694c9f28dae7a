import { grownArray, grownBuffer, viewOf } from '../../../base/bytes.js';
import { BATCH_BYTES } from '../../../base/limits.js';
import { Kind } from '../../../base/table/batch.js';
import { copyWords } from '../bytes.js';
import type { JoinedRows } from './fast-rows.js';
import type { CellRun } from './texts.js';

/** Turns columns into rows. */
export class PlainJoiner {
  private bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(0);
  private kinds = new Uint8Array(0);

  /** Joins the next rows of `runs`, at most `rows`, and none from the first that is larger than `limit`. */
  join(runs: readonly CellRun[], rows: number, limit: number): JoinedRows {
    const width = runs.length;
    this.offsets = grownArray(this.offsets, rows * width + 1);
    this.kinds = grownArray(this.kinds, rows * width);
    for (const [column, run] of runs.entries()) this.measure(run, column, width, rows);
    const rowCount = width === 0 ? rows : this.layOut(width, rows, limit);
    const cells = rowCount * width;
    this.bytes = grownBuffer(this.bytes, 0, this.offsets[cells]);
    const target = viewOf(this.bytes);
    for (const [column, run] of runs.entries()) this.copy(run, column, width, rowCount, target);
    return {
      bytes: this.bytes,
      offsets: this.offsets.subarray(0, cells + 1),
      kinds: this.kinds.subarray(0, cells),
      rowCount,
    };
  }

  /** Sets the kinds of a column's cells, and puts each one's length where its end will be. */
  private measure({ ids, position, texts }: CellRun, column: number, width: number, rows: number): void {
    const { offsets, kinds } = this;
    const { starts, ends, kinds: textKinds } = texts;
    for (let slot = position, cell = column; slot < position + rows; slot++, cell += width) {
      const id = ids[slot];
      offsets[cell + 1] = id < 0 ? 0 : ends[id] - starts[id];
      kinds[cell] = id < 0 ? Kind.Null : textKinds[id];
    }
  }

  /** Turns lengths into offsets, until the batch is full or a row is too large. Returns the number of rows. */
  private layOut(width: number, rows: number, limit: number): number {
    const { offsets } = this;
    let row = 0;
    for (let cell = 1, size = 0; row < rows && size < BATCH_BYTES; row++) {
      const start = size;
      for (const end = cell + width; cell < end; cell++) offsets[cell] = size += offsets[cell];
      if (size - start > limit) break;
    }
    return row;
  }

  private copy({ ids, position, texts }: CellRun, column: number, width: number, rows: number, target: DataView): void {
    const { offsets } = this;
    const { view, starts } = texts;
    for (let slot = position, cell = column; slot < position + rows; slot++, cell += width) {
      const to = offsets[cell] | 0;
      const length = (offsets[cell + 1] | 0) - to;
      if (length > 0) copyWords(view, starts[ids[slot]], target, to, length);
    }
  }
}
