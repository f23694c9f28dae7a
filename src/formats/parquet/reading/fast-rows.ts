import { BATCH_BYTES } from '../../../base/limits.js';
import { Kind } from '../../../base/table/batch.js';
import { countWork, type Kernel } from '../../../kernel/kernel.js';
import type { CellRun, Texts } from './texts.js';

/** See kernel/assembly/read-parquet.ts. */
export interface JoinExports {
  makeEntries(entries: number, count: number, starts: number, ends: number, kinds: number, base: number): void;
  joinRows(
    columns: number,
    width: number,
    rows: number,
    text: number,
    offsets: number,
    kinds: number,
    enough: number,
    most: number,
  ): number;
}

/** The cells of some rows, laid out as in a batch. */
export interface JoinedRows {
  bytes: Buffer;
  offsets: Uint32Array;
  kinds: Uint8Array;
  rowCount: number;
}

export const BATCH_CELLS = 16 * 1024;
/** A batch's text in the kernel is no larger, so a larger row is left to plain code. */
export const MOST_TEXT = 4 * BATCH_BYTES;
/** With more columns a batch has too few rows to pay for the copying. */
export const MOST_COLUMNS = 1024;
/** For the copies of all columns' texts. An entry's length has 24 bits. */
const MOST_COPIED = 16 * 1024 * 1024 - 1;
const ENTRY_SIZE = 8;
/** Its entry, and the start, the end and the kind that this is made from. */
const SIZE_PER_TEXT = ENTRY_SIZE + 9;

const sizeOf = ({ count, starts, ends }: Texts): number =>
  ENTRY_SIZE + (count > 0 ? 8 * Math.ceil((count * SIZE_PER_TEXT + ends[count - 1] - starts[0]) / 8) : 0);

/** Turns columns into rows in a kernel, which has a copy of each column's texts: its dictionary, or its latest run. */
export class FastJoiner {
  private readonly columnsAt: number;
  private readonly idsAt: number;
  private readonly textAt: number;
  private readonly offsetsAt: number;
  private readonly kindsAt: number;
  private readonly copiesAt: number;
  private copies: { texts: Texts; at: number; room: number }[] = [];
  private copied = 0;

  constructor(private readonly kernel: Kernel<JoinExports>) {
    const cells = BATCH_CELLS + MOST_COLUMNS;
    this.columnsAt = kernel.reserve(8 * MOST_COLUMNS);
    this.idsAt = kernel.reserve(4 * cells);
    this.textAt = kernel.reserve(MOST_TEXT);
    this.offsetsAt = kernel.reserve(4 * (cells + 1));
    this.kindsAt = kernel.reserve(cells);
    this.copiesAt = kernel.reserve(MOST_COPIED);
  }

  /** Joins the next rows of `runs`, at most `rows`. Undefined if their texts or the first row are too large. */
  join(runs: readonly CellRun[], rows: number): JoinedRows | undefined {
    const { kernel, columnsAt, idsAt, textAt, offsetsAt, kindsAt } = this;
    const width = runs.length;
    if (!this.copyAll(runs)) {
      if (runs.reduce((sum, { texts }) => sum + sizeOf(texts), 0) > MOST_COPIED / 2) return undefined;
      [this.copies, this.copied] = [[], 0];
      if (!this.copyAll(runs)) return undefined;
    }
    const [columns, ids] = [
      kernel.words(columnsAt, 2 * width),
      new Int32Array(kernel.bytes.buffer, idsAt, rows * width),
    ];
    for (const [column, run] of runs.entries()) {
      ids.set(run.ids.subarray(run.position, run.position + rows), column * rows);
      columns[2 * column] = idsAt + 4 * column * rows;
      columns[2 * column + 1] = this.copies[column].at + ENTRY_SIZE;
    }
    const rowCount = kernel.exports.joinRows(
      columnsAt,
      width,
      rows,
      textAt,
      offsetsAt,
      kindsAt,
      BATCH_BYTES,
      MOST_TEXT,
    );
    if (rowCount === 0) return undefined;
    countWork('parquet-rows', rowCount);
    const cells = rowCount * width;
    const [bytes, kinds] = [
      kernel.bytes.subarray(textAt, textAt + MOST_TEXT),
      kernel.bytes.subarray(kindsAt, kindsAt + cells),
    ];
    return { bytes, offsets: kernel.words(offsetsAt, cells + 1), kinds, rowCount };
  }

  /** False if there is no room left. */
  private copyAll(runs: readonly CellRun[]): boolean {
    for (const [column, { texts }] of runs.entries()) {
      if (this.copies[column]?.texts === texts) continue;
      const size = sizeOf(texts);
      let { at, room } = this.copies[column] ?? { at: 0, room: 0 };
      if (size > room) {
        [at, room] = [this.copiesAt + this.copied, 8 * Math.ceil((1.25 * size) / 8)];
        if (this.copied + room > MOST_COPIED) return false;
        this.copied += room;
      }
      this.copy(texts, at);
      this.copies[column] = { texts, at, room };
    }
    return true;
  }

  /** The entries come first, after one for the id -1. */
  private copy({ count, bytes, starts, ends, kinds }: Texts, at: number): void {
    const { kernel } = this;
    kernel.words(at, 2).set([0, Kind.Null << 24]);
    if (count === 0) return;
    const startsAt = at + ENTRY_SIZE * (count + 1);
    const [endsAt, kindsAt, bytesAt] = [startsAt + 4 * count, startsAt + 8 * count, startsAt + 9 * count];
    const places = new Int32Array(kernel.bytes.buffer, startsAt, 2 * count);
    places.set(starts.subarray(0, count));
    places.set(ends.subarray(0, count), count);
    kernel.bytes.set(kinds.subarray(0, count), kindsAt);
    kernel.bytes.set(bytes.subarray(starts[0], ends[count - 1]), bytesAt);
    kernel.exports.makeEntries(at + ENTRY_SIZE, count, startsAt, endsAt, kindsAt, bytesAt - starts[0]);
  }
}
