// Gathers small batches into a large one.
import { grownArray, grownBuffer } from '../../base/bytes.js';
import { Batch, numberedOrigins } from '../../base/table/batch.js';

/** Joins batches of one table into one large batch, with the number and the line of each row. It reuses its buffers. */
export class HeldRows {
  rowCount = 0;
  /** Two numbers for each row. A line of 0 is none. */
  private places = new Float64Array(0);
  private cellCount = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(1);
  private rowStarts = new Uint32Array(1);
  private readonly marks: { kinds?: Uint8Array; quoted?: Uint8Array } = {};

  /** About the memory that the rows take. */
  get size(): number {
    return this.offsets[this.cellCount] + 6 * this.cellCount + 24 * this.rowCount;
  }

  add(batch: Batch): void {
    const { cellCount, rowCount, origins, offsets: own } = batch;
    const [firstRow, firstCell, start] = [this.rowCount, this.cellCount, this.offsets[this.cellCount]];
    [this.rowCount, this.cellCount] = [firstRow + rowCount, firstCell + cellCount];
    this.bytes = grownBuffer(this.bytes, start, start + batch.byteLength);
    this.offsets = grownArray(this.offsets, this.cellCount + 1);
    this.rowStarts = grownArray(this.rowStarts, this.rowCount + 1);
    this.places = grownArray(this.places, 2 * this.rowCount);
    const { offsets, rowStarts, places, marks } = this;
    this.bytes.set(batch.bytes.subarray(own[0], own[cellCount]), start);
    for (let cell = 1, shift = start - own[0]; cell <= cellCount; cell++) offsets[firstCell + cell] = own[cell] + shift;
    for (let row = 0; row < rowCount; row++) {
      rowStarts[firstRow + row + 1] = firstCell + batch.firstCell(row + 1);
      places[2 * (firstRow + row)] = origins.number(row);
      places[2 * (firstRow + row) + 1] = origins.line(row) ?? 0;
    }
    for (const name of ['kinds', 'quoted'] as const) {
      if (!batch[name] && !marks[name]) continue;
      marks[name] = grownArray(marks[name] ?? new Uint8Array(0), this.cellCount).fill(0, firstCell, this.cellCount);
      marks[name].set(batch[name]?.subarray(0, cellCount) ?? [], firstCell);
    }
  }

  /** The numbers and the lines of some of the rows that were taken last. */
  placesOf(rows: Uint32Array): Float64Array {
    const [all, places] = [this.places, new Float64Array(2 * rows.length)];
    for (let at = 0; at < rows.length; at++) {
      places[2 * at] = all[2 * rows[at]];
      places[2 * at + 1] = all[2 * rows[at] + 1];
    }
    return places;
  }

  /** The rows so far, which are valid until the next are added. Without a `width` they keep their own. */
  take(width: number | undefined): Batch {
    const { bytes, offsets, rowCount } = this;
    const rowStarts = width === undefined ? this.rowStarts : undefined;
    this.rowCount = this.cellCount = 0;
    const origins = numberedOrigins('', 1);
    return new Batch({ ...this.marks, bytes, offsets, rowCount, width: width ?? 0, rowStarts, origins });
  }
}
