// Gathers the rows of a split in memory, and writes them out as a block for each piece.
import { grownArray, grownBuffer, viewOf } from '../../base/bytes.js';
import { type Batch, Kind } from '../../base/table/batch.js';

/** What a block has. Its arrays follow, the widest first, so that each is aligned. */
export type BlockCounts = [
  file: number,
  rows: number,
  cells: number,
  bytes: number,
  hasKinds: number,
  hasQuoted: number,
];
export const COUNTS_SIZE = 24;

/** A group's words: its rows, cells and bytes, and then where each array of its block starts. */
const ROWS = 0;
const CELLS = 1;
const BYTES = 2;
const PLACES_AT = 3;
const OFFSETS_AT = 4;
const ROW_STARTS_AT = 5;
const TEXT_AT = 6;
const KINDS_AT = 7;
const QUOTED_AT = 8;
const GROUP_WORDS = 9;

/** The rows for one call. V8 makes much better code of a function that is called often than of a loop that is running. */
const STRIDE = 512;

/**
 * Holds rows of one table, and sorts them into a block for each group. Rows are read in order and written to their
 * groups' places, since fetching each group's rows would miss the cache at every row. It reuses its buffers.
 */
export class HeldRows {
  groupCount = 0;
  private rowCount = 0;
  private cellCount = 0;
  private groups = new Int32Array(0);
  /** For each row, its number and its line. A line of 0 is none. */
  private places = new Float64Array(0);
  private bytes: Buffer = Buffer.alloc(0);
  private offsets = new Int32Array(1);
  private rowStarts = new Int32Array(1);
  private readonly marks: { kinds?: Uint8Array; quoted?: Uint8Array } = {};
  private blocks: Buffer = Buffer.alloc(0);

  /** The first `dropped` cells of each row are left out. A row of a ragged table keeps at least one, which may be null. */
  constructor(
    private readonly dropped: number,
    private readonly isRagged: boolean,
  ) {}

  /** About the memory that the rows take. */
  get size(): number {
    return this.offsets[this.cellCount] + 6 * this.cellCount + 24 * this.rowCount;
  }

  add(batch: Batch, groupOf: (batch: Batch, row: number) => number): void {
    const { cellCount, rowCount, origins, offsets: own } = batch;
    const [firstRow, firstCell, start] = [this.rowCount, this.cellCount, this.offsets[this.cellCount]];
    [this.rowCount, this.cellCount] = [firstRow + rowCount, firstCell + cellCount];
    this.bytes = grownBuffer(this.bytes, start, start + batch.byteLength);
    this.offsets = grownArray(this.offsets, this.cellCount + 1);
    this.rowStarts = grownArray(this.rowStarts, this.rowCount + 1);
    this.groups = grownArray(this.groups, this.rowCount);
    this.places = grownArray(this.places, 2 * this.rowCount);
    const { offsets, rowStarts, groups, places, marks } = this;
    this.bytes.set(batch.bytes.subarray(own[0], own[cellCount]), start);
    for (const name of ['kinds', 'quoted'] as const) {
      if (!batch[name] && !marks[name]) continue;
      marks[name] = grownArray(marks[name] ?? new Uint8Array(0), this.cellCount).fill(0, firstCell, this.cellCount);
      marks[name].set(batch[name]?.subarray(0, cellCount) ?? [], firstCell);
    }
    const shift = start - own[0];
    for (let row = 0, cell = 0; row < rowCount; row++) {
      for (const end = batch.firstCell(row + 1); cell < end; cell++)
        offsets[firstCell + cell + 1] = own[cell + 1] + shift;
      rowStarts[firstRow + row + 1] = firstCell + cell;
      places[2 * (firstRow + row)] = origins.number(row);
      places[2 * (firstRow + row) + 1] = origins.line(row) ?? 0;
      groups[firstRow + row] = groupOf(batch, row);
      this.groupCount = Math.max(this.groupCount, groups[firstRow + row] + 1);
    }
  }

  /** Empties it into blocks, which lie back to back and are valid until the next call. Each group's ends at its `ends`. */
  take(file: number): { blocks: Buffer; ends: number[] } {
    const state = new Int32Array(GROUP_WORDS * this.groupCount);
    const { kinds, quoted } = this.marks;
    this.measure(state);
    // A block takes no more than its rows do now, and its counts, its first offsets and its padding.
    this.blocks = grownBuffer(this.blocks, 0, this.size + 6 * this.rowCount + 48 * this.groupCount);
    const words = new Int32Array(this.blocks.buffer, 0, this.blocks.length >> 2);
    const ends: number[] = [];
    let size = 0;
    for (let at = 0; at < state.length; ends.push(size), at += GROUP_WORDS) {
      const [rows, cells, bytes] = [state[at + ROWS], state[at + CELLS], state[at + BYTES]];
      if (rows === 0) continue;
      words.set([file, rows, cells, bytes, kinds ? 1 : 0, quoted ? 1 : 0] satisfies BlockCounts, size >> 2);
      const offsetsAt = ((size + COUNTS_SIZE) >> 2) + 4 * rows;
      const rowStartsAt = offsetsAt + cells + 1;
      const textAt = 4 * (rowStartsAt + (this.isRagged ? rows + 1 : 0));
      const quotedAt = textAt + bytes + (kinds ? cells : 0);
      state.set([0, 0, 0, (size + COUNTS_SIZE) >> 3, offsetsAt, rowStartsAt, textAt, textAt + bytes, quotedAt], at);
      words[offsetsAt] = 0;
      if (this.isRagged) words[rowStartsAt] = 0;
      size = (quotedAt + (quoted ? cells : 0) + 7) & ~7;
    }
    const doubles = new Float64Array(words.buffer, 0, words.length >> 1);
    for (let row = 0; row < this.rowCount; row += STRIDE) this.scatter(row, state, words, doubles);
    this.rowCount = this.cellCount = 0;
    return { blocks: this.blocks.subarray(0, size), ends };
  }

  private measure(state: Int32Array): void {
    const { rowCount, groups, rowStarts, offsets, dropped } = this;
    const least = Number(this.isRagged);
    for (let row = 0; row < rowCount; row++) {
      const group = GROUP_WORDS * groups[row];
      const last = rowStarts[row + 1];
      const first = Math.min(rowStarts[row] + dropped, last);
      state[group + ROWS]++;
      state[group + CELLS] += Math.max(last - first, least);
      state[group + BYTES] += offsets[last] - offsets[first];
    }
  }

  /** Copies each row of a stride to its group's block, counting the group's rows, cells and bytes from zero again. */
  private scatter(firstRow: number, state: Int32Array, words: Int32Array, doubles: Float64Array): void {
    const { groups, rowStarts, offsets, places, bytes, blocks, dropped, isRagged } = this;
    const { kinds, quoted } = this.marks;
    const [source, target] = [viewOf(bytes), viewOf(blocks)];
    for (let row = firstRow, stop = Math.min(row + STRIDE, this.rowCount); row < stop; row++) {
      const group = GROUP_WORDS * groups[row];
      const last = rowStarts[row + 1];
      const first = Math.min(rowStarts[row] + dropped, last);
      const ownRow = state[group + ROWS]++;
      doubles[state[group + PLACES_AT] + 2 * ownRow] = places[2 * row];
      doubles[state[group + PLACES_AT] + 2 * ownRow + 1] = places[2 * row + 1];
      const end = offsets[last];
      let from = offsets[first];
      const shift = state[group + BYTES] - from;
      let ownCell = state[group + CELLS];
      for (let cell = first; cell < last || (isRagged && cell === first); cell++, ownCell++) {
        words[state[group + OFFSETS_AT] + ownCell + 1] = (cell < last ? offsets[cell + 1] : end) + shift;
        if (kinds) blocks[state[group + KINDS_AT] + ownCell] = cell < last ? kinds[cell] : Kind.Null;
        if (quoted) blocks[state[group + QUOTED_AT] + ownCell] = cell < last ? quoted[cell] : 0;
      }
      if (isRagged) words[state[group + ROW_STARTS_AT] + ownRow + 1] = ownCell;
      state[group + CELLS] = ownCell;
      state[group + BYTES] = end + shift;
      const distance = state[group + TEXT_AT] + shift;
      for (; from + 4 <= end; from += 4) target.setInt32(from + distance, source.getInt32(from, true), true);
      for (; from < end; from++) blocks[from + distance] = bytes[from];
    }
  }
}
