import { copyBytes, grownArray, grownBuffer } from '../base/bytes.js';
import type { Batch } from '../base/table/batch.js';

/** Copies a batch's values, with new text for some cells, which must come in order. It reuses its buffers. */
export class Rewriter {
  /** Where new texts are to be written. `open` may replace it. */
  bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(0);
  private source!: Batch;
  /** The cells before this one are done. Negative until a cell has been opened. */
  private cell = -1;
  /** How far those cells have moved the rest. */
  private shift = 0;
  /** Until a cell changes its length, the rest are already in place, since the first `open` copies everything. */
  private hasMoved = false;

  begin(source: Batch): void {
    this.source = source;
    this.cell = -1;
  }

  /** Returns the offset in `bytes` for a cell's new text, which takes no more than `room` bytes. */
  open(cell: number, room: number): number {
    if (this.cell < 0) this.copyAll();
    const { offsets, shift, source } = this;
    const old = source.offsets;
    const at = old[cell] + shift;
    if (at + room > this.bytes.length) this.bytes = grownBuffer(this.bytes, this.bytes.length, at + room);
    if (this.hasMoved) {
      for (let next = this.cell + 1; next <= cell; next++) offsets[next] = old[next] + shift;
      copyBytes(source.bytes, old[this.cell], old[cell], this.bytes, offsets[this.cell]);
    }
    this.cell = cell;
    return at;
  }

  /** Ends the new text at offset `end`. */
  close(end: number): void {
    const next = ++this.cell;
    this.offsets[next] = end;
    this.shift = end - this.source.offsets[next];
    if (this.shift !== 0) this.hasMoved = true;
  }

  /** Undefined if no cell was opened. */
  finish(): { bytes: Buffer; offsets: Uint32Array } | undefined {
    if (this.cell < 0) return undefined;
    const { cellCount } = this.source;
    this.open(cellCount, 0);
    return { bytes: this.bytes, offsets: this.offsets.subarray(0, cellCount + 1) };
  }

  private copyAll(): void {
    const { bytes, offsets, cellCount } = this.source;
    this.bytes = grownBuffer(this.bytes, 0, offsets[cellCount]);
    this.bytes.set(bytes.subarray(offsets[0], offsets[cellCount]), offsets[0]);
    this.offsets = grownArray(this.offsets, cellCount + 1);
    this.offsets.set(offsets.subarray(0, cellCount + 1));
    this.cell = this.shift = 0;
    this.hasMoved = false;
  }
}
