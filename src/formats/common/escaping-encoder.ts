import { copyBytes, grownBuffer } from '../../base/bytes.js';
import { CsvjetError } from '../../base/errors.js';
import type { Encoder } from '../../base/format.js';
import { BATCH_BYTES } from '../../base/limits.js';
import type { Batch } from '../../base/table/batch.js';
import { isContinuationByte } from '../../base/text.js';

/** What stands before a row's cells, between them and after them. */
export interface RowMarks {
  start: string;
  between: string;
  end: string;
  /** A whole row that has no cells. */
  empty: string;
}

/** The first row of a batch that cannot be written, and why. */
export interface Refusal {
  row: number;
  error: CsvjetError;
}

/** A table with a 1 for each byte that, read as Latin-1, matches `pattern`. */
export function byteClass(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

/** The most bytes that `escape` may write for one that it takes. */
const LONGEST_ESCAPE = 8;
/** Room for the marks around one cell. */
const MARKS_ROOM = 128;

/**
 * The encoder of a text format in which a cell is its own bytes, with some of them escaped. A long cell comes out in
 * pieces of whole characters, so that memory does not grow with it.
 */
export abstract class EscapingEncoder implements Encoder {
  /** The cell that is being written is `bytes` from `start` up to `end`. */
  protected bytes: Buffer = Buffer.alloc(0);
  protected start = 0;
  protected end = 0;
  private output: Buffer = Buffer.allocUnsafe(1024);
  private size = 0;

  constructor(
    private readonly marks: RowMarks,
    /** The bytes that `escape` is asked about. */
    private readonly special: Uint8Array,
  ) {}

  /** Writes what stands for the special byte at `at`, and returns the offset of the next byte to write. */
  protected abstract escape(at: number): number;

  /** Comes before each cell's bytes. `cell` is its number in the batch. */
  protected openCell?(batch: Batch, cell: number, column: number): void;

  /** Comes before any of a batch is written. */
  protected check?(batch: Batch): Refusal | undefined;

  *encode(batch: Batch): Generator<Uint8Array> {
    const { marks } = this;
    const { offsets } = batch;
    const refusal = this.check?.(batch);
    this.bytes = batch.bytes;
    this.size = 0;
    for (let row = 0, cell = 0; row < (refusal?.row ?? batch.rowCount); row++) {
      this.makeRoom(0);
      this.put(batch.rowWidth(row) > 0 ? marks.start : marks.empty);
      for (const first = cell, last = batch.firstCell(row + 1); cell < last; cell++) {
        this.start = offsets[cell];
        this.end = offsets[cell + 1];
        this.makeRoom(this.end - this.start);
        if (cell > first) this.put(marks.between);
        this.openCell?.(batch, cell, cell - first);
        for (let at = this.copy(this.start); at < this.end; at = this.copy(at)) yield this.take();
      }
      if (batch.rowWidth(row) > 0) this.put(marks.end);
      if (this.size >= BATCH_BYTES) yield this.take();
    }
    if (this.size > 0) yield this.take();
    if (refusal) throw refusal.error;
  }

  /** Writes ASCII text. */
  protected put(text: string): void {
    for (let index = 0; index < text.length; index++) this.output[this.size++] = text.charCodeAt(index);
  }

  /** Writes `count` bytes of the cell as they are, and returns the offset after them. */
  protected keep(at: number, count = 1): number {
    this.size = copyBytes(this.bytes, at, at + count, this.output, this.size);
    return at + count;
  }

  private makeRoom(cellSize: number): void {
    const needed = this.size + LONGEST_ESCAPE * Math.min(cellSize, BATCH_BYTES) + MARKS_ROOM;
    if (needed > this.output.length) this.output = grownBuffer(this.output, this.size, needed);
  }

  /** Writes a piece of the cell from `from` on, and returns the offset after it. */
  private copy(from: number): number {
    const { bytes, special, output } = this;
    let stop = Math.min(from + BATCH_BYTES, this.end);
    while (stop < this.end && isContinuationByte(bytes[stop])) stop--;
    let at = from;
    let size = this.size;
    while (at < stop) {
      const byte = bytes[at];
      if (special[byte] === 0) {
        output[size++] = byte;
        at++;
      } else {
        this.size = size;
        at = this.escape(at);
        size = this.size;
      }
    }
    this.size = size;
    return at;
  }

  private take(): Uint8Array {
    const piece = this.output.subarray(0, this.size);
    this.size = 0;
    return piece;
  }
}

/** A `check` for a format that cannot hold the character U+0000. */
export function refuseNul(batch: Batch, format: string): Refusal | undefined {
  const { bytes, offsets, cellCount, origins } = batch;
  const found = bytes.subarray(offsets[0], offsets[cellCount]).indexOf(0);
  if (found < 0) return undefined;
  const cell = offsets.findIndex((offset) => offset > offsets[0] + found) - 1;
  let row = 0;
  while (batch.firstCell(row + 1) <= cell) row++;
  const details = { ...origins.locate(row, cell - batch.firstCell(row)), hint: 'CSV, JSON and Parquet can' };
  return { row, error: new CsvjetError('unwritable-value', `${format} cannot hold the character U+0000`, details) };
}
