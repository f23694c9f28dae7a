import { type Batch, Kind } from '../../../base/table/batch.js';
import { RowPlaces } from './row-places.js';

/** A whole number of the blocks that query engines work in, and few enough to be numbered in 16 bits. */
export const MOST_ROWS = 0x10000 - 2048;
/** What a cell is taken to need besides its text. */
const CELL_OVERHEAD = 8;

/** A row's words: where its cells' offsets are, where their kinds are or 0, what the offsets count from, its width. */
const ROW_WORDS = 4;
const TABLE_SIZE = 4 * ROW_WORDS * MOST_ROWS;

/** Gives memory of at least `size` bytes that starts with the `used` bytes it gave last. */
export type Allocator = (size: number, used: number) => Buffer;

/**
 * The rows of one row group, as their batches had them, after a table of where each row is. Nothing is kept for a
 * column, so a wide table takes no more memory than a long one. A group's end does not depend on the batches' sizes.
 */
export class GroupCells {
  rows = 0;
  bytes: Buffer = Buffer.alloc(0);
  private words: Int32Array = new Int32Array(0);
  private used = TABLE_SIZE;
  private textSize = 0;
  readonly places = new RowPlaces();

  /** Ragged rows add to `width`. */
  constructor(
    public width: number,
    private readonly mostBytes: number,
    private readonly allocate: Allocator,
  ) {}

  get isFull(): boolean {
    return this.wouldBeFull(0, 0);
  }

  /** Takes the batch's first rows until the group is full, and returns how many. */
  add(batch: Batch): number {
    const first = this.rows;
    const part = batch.slice(0, this.admit(batch));
    const { offsets, kinds, rowStarts, width, rowCount, cellCount, byteLength } = part;
    const offsetsAt = this.used;
    const kindsAt = offsetsAt + 4 * (cellCount + 1);
    const textAt = kindsAt + (kinds ? cellCount : 0);
    this.fit(4 * Math.ceil((textAt + byteLength) / 4));
    const { bytes, words } = this;
    new Uint32Array(bytes.buffer, bytes.byteOffset + offsetsAt).set(offsets.subarray(0, cellCount + 1));
    if (kinds) bytes.set(kinds.subarray(0, cellCount), kindsAt);
    bytes.set(part.bytes.subarray(offsets[0], offsets[cellCount]), textAt);
    const base = (textAt - offsets[0]) | 0;
    for (let row = 0, at = ROW_WORDS * first; row < rowCount; row++, at += ROW_WORDS) {
      const cell = rowStarts ? rowStarts[row] : row * width;
      words[at] = offsetsAt + 4 * cell;
      words[at + 1] = kinds ? kindsAt + cell : 0;
      words[at + 2] = base;
      words[at + 3] = rowStarts ? rowStarts[row + 1] - cell : width;
    }
    this.places.add(part, first);
    return rowCount;
  }

  clear(): void {
    this.rows = this.textSize = 0;
    this.used = TABLE_SIZE;
    this.places.clear();
  }

  /** A cell's kind, which is `String` unless `isTyped`. Past the end of a short row it is `Null`. */
  kind(row: number, column: number, isTyped: boolean): number {
    const kindsAt = this.words[ROW_WORDS * row + 1];
    if (column >= this.words[ROW_WORDS * row + 3]) return Kind.Null;
    return isTyped && kindsAt !== 0 ? this.bytes[kindsAt + column] : Kind.String;
  }

  /** Where a cell starts in `bytes`. It ends where the next column would start. */
  start(row: number, column: number): number {
    const { words } = this;
    return (words[ROW_WORDS * row + 2] + words[(words[ROW_WORDS * row] >> 2) + column]) | 0;
  }

  private fit(size: number): void {
    if (size > this.bytes.length) {
      // Memory costs nothing until it is touched, and growing in steps would leave copies behind.
      const roomy = size > 2 * TABLE_SIZE ? size + this.mostBytes : 2 * TABLE_SIZE;
      this.bytes = this.allocate(roomy, Math.min(this.used, this.bytes.length));
      this.words = new Int32Array(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length >> 2);
    }
    this.used = size;
  }

  private admit(batch: Batch): number {
    if (!batch.rowStarts && batch.width <= this.width && !this.wouldBeFull(batch.rowCount, batch.byteLength)) {
      this.rows += batch.rowCount;
      this.textSize += batch.byteLength;
      return batch.rowCount;
    }
    let row = 0;
    for (; row < batch.rowCount && !this.isFull; row++, this.rows++) {
      this.textSize += batch.offsets[batch.firstCell(row + 1)] - batch.offsets[batch.firstCell(row)];
      this.width = Math.max(this.width, batch.rowWidth(row));
    }
    return row;
  }

  private wouldBeFull(moreRows: number, moreBytes: number): boolean {
    const rows = this.rows + moreRows;
    const size = this.textSize + moreBytes + rows * this.width * CELL_OVERHEAD;
    return rows >= MOST_ROWS || (rows > 0 && size >= this.mostBytes);
  }
}
