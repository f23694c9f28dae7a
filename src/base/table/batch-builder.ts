import { copyBytes, grownArray, grownBuffer } from '../bytes.js';
import { BATCH_BYTES } from '../limits.js';
import { Batch, Kind, type RowOrigins } from './batch.js';

export interface BatchShape {
  /** Short rows are padded to this width. Without it, rows keep their own. */
  width?: number;
  /** Whether cells carry a `Kind`. */
  typed?: boolean;
  /** Whether cells remember that they were quoted. */
  quoting?: boolean;
}

/** Buffers in a kernel's memory, for a batch that the kernel and the builder fill by turns. */
export interface BatchStore {
  readonly bytes: Buffer;
  readonly offsets: Uint32Array;
  /** As long as `offsets`. */
  readonly kinds?: Uint8Array;
  readonly quoted?: Uint8Array;
}

/** Makes batches cell by cell. It reuses its buffers: a batch is valid until the next cell is added. */
export class BatchBuilder {
  rowCount = 0;
  cellCount = 0;
  /** The bytes of all values so far. */
  size = 0;
  private bytes: Buffer;
  private offsets: Uint32Array;
  private kinds: Uint8Array;
  private quoted: Uint8Array;
  private rowStarts = new Uint32Array(64);

  constructor(
    private readonly shape: BatchShape,
    private readonly store?: BatchStore,
  ) {
    this.bytes = store?.bytes ?? Buffer.allocUnsafe(1024);
    this.offsets = store?.offsets ?? new Uint32Array(256);
    this.kinds = store?.kinds ?? new Uint8Array(256);
    this.quoted = store?.quoted ?? new Uint8Array(256);
  }

  /** False once the batch has outgrown the store. The next one starts in it again. */
  get isInStore(): boolean {
    return this.bytes === this.store?.bytes && this.offsets === this.store.offsets;
  }

  /** Takes in whole rows that a kernel has added to the store. Rows that keep their own width may have `widths`. */
  adoptRows(count: number, width: number, widths?: Uint32Array): void {
    if (this.shape.width === undefined) {
      this.rowStarts = grownArray(this.rowStarts, this.rowCount + count + 1);
      for (let row = 0; row < count; row++) {
        this.cellCount += widths ? widths[row] : width;
        this.rowStarts[this.rowCount + row + 1] = this.cellCount;
      }
    } else this.cellCount += count * width;
    this.rowCount += count;
    this.size = this.offsets[this.cellCount];
  }

  /** Whether it is time to `finish`. */
  get isFull(): boolean {
    return this.size + this.cellCount >= BATCH_BYTES;
  }

  /** Adds a cell from valid UTF-8. */
  addBytes(source: Uint8Array, start: number, end: number, kind: Kind = Kind.String, quoted = 0): void {
    this.bytes = grownBuffer(this.bytes, this.size, this.size + end - start);
    this.size = copyBytes(source, start, end, this.bytes, this.size);
    this.endCell(kind, quoted);
  }

  /** Adds a cell. A lone surrogate in `text` would become U+FFFD: check text from outside first. */
  addText(text: string, kind: Kind = Kind.String, quoted = 0): void {
    this.bytes = grownBuffer(this.bytes, this.size, this.size + text.length * 3);
    if (text !== '') this.size += this.bytes.write(text, this.size);
    this.endCell(kind, quoted);
  }

  /** Adds a copy of cell number `cell` of another batch. */
  addCell(batch: Batch, cell: number): void {
    const kind = (batch.kinds?.[cell] ?? Kind.String) as Kind;
    this.addBytes(batch.bytes, batch.offsets[cell], batch.offsets[cell + 1], kind, batch.quoted?.[cell]);
  }

  addNull(): void {
    this.endCell(Kind.Null, 0);
  }

  endRow(): void {
    const { width } = this.shape;
    this.rowCount++;
    if (width === undefined) {
      this.rowStarts = grownArray(this.rowStarts, this.rowCount + 1);
      this.rowStarts[this.rowCount] = this.cellCount;
    } else {
      while (this.cellCount < this.rowCount * width) this.addNull();
    }
  }

  /** The rows that have been ended since the last call. Cells of an unended row are dropped. */
  finish(origins: RowOrigins): Batch {
    const { width, typed, quoting } = this.shape;
    const { rowCount, bytes, offsets, kinds, quoted } = this;
    const cells = width === undefined ? this.rowStarts[rowCount] : rowCount * width;
    this.rowCount = this.cellCount = this.size = 0;
    if (this.store) ({ bytes: this.bytes, offsets: this.offsets } = this.store);
    this.kinds = this.store?.kinds ?? kinds;
    this.quoted = this.store?.quoted ?? quoted;
    return new Batch({
      bytes,
      offsets: offsets.subarray(0, cells + 1),
      rowCount,
      width: width ?? 0,
      rowStarts: width === undefined ? this.rowStarts.subarray(0, rowCount + 1) : undefined,
      kinds: typed ? kinds.subarray(0, cells) : undefined,
      quoted: quoting ? quoted.subarray(0, cells) : undefined,
      origins,
    });
  }

  private endCell(kind: Kind, quoted: number): void {
    const cell = this.cellCount++;
    this.offsets = grownArray(this.offsets, cell + 2);
    this.offsets[cell + 1] = this.size;
    if (this.shape.typed) {
      this.kinds = grownArray(this.kinds, cell + 1);
      this.kinds[cell] = kind;
    }
    if (this.shape.quoting) {
      this.quoted = grownArray(this.quoted, cell + 1);
      this.quoted[cell] = quoted;
    }
  }
}
