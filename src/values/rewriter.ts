import { copyBytes, grownArray, grownBuffer } from '../base/bytes.js';
import type { Batch } from '../base/table/batch.js';

/** From this many cells on, a view is worth making. */
const LONG_STRETCH = 64;

/** Copies a batch's values, with new text for some cells. It reuses its buffers. */
export class Rewriter {
  /** Where new texts are to be written. `begin` may replace it. */
  bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(0);
  private source!: Batch;
  private cell = 0;

  /** `growth` bounds the bytes that the new texts add. */
  begin(source: Batch, growth: number): void {
    this.bytes = grownBuffer(this.bytes, 0, source.byteLength + growth);
    this.offsets = grownArray(this.offsets, source.cellCount + 1);
    this.source = source;
    this.cell = 0;
  }

  /** Copies the cells before `stop`, and returns the offset in `bytes` for that cell's new text. */
  skipTo(stop: number): number {
    const { offsets, cell: first, source } = this;
    const old = source.offsets;
    const shift = offsets[first] - old[first];
    if (stop - first > LONG_STRETCH && shift === 0) offsets.set(old.subarray(first, stop + 1), first);
    else for (let cell = first + 1; cell <= stop; cell++) offsets[cell] = old[cell] + shift;
    this.cell = stop;
    return copyBytes(source.bytes, old[first], old[stop], this.bytes, offsets[first]);
  }

  /** Ends the new text at offset `end`. */
  endCell(end: number): void {
    this.offsets[++this.cell] = end;
  }

  finish(): { bytes: Buffer; offsets: Uint32Array } {
    const { cellCount } = this.source;
    this.skipTo(cellCount);
    return { bytes: this.bytes, offsets: this.offsets.subarray(0, cellCount + 1) };
  }
}
