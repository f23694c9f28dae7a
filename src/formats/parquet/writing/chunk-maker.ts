import { grownBuffer } from '../../../base/bytes.js';
import type { ColumnRule } from '../../../values/typer.js';
import { isNullKind, KIND_BITS } from '../nesting.js';
import type { ParquetColumnType } from '../stored-type.js';
import { type Allocator, type GroupCells, MOST_ROWS } from './cells.js';
import type { Chunk } from './chunk.js';

/** Takes the columns out of a row group, one at a time, in plain code or in a kernel. */
export interface ChunkMaker {
  /** The memory that the group's cells must be in. */
  readonly allocate: Allocator;
  /** Begins a column. `isTyped` says whether its cells' kinds count. */
  begin(cells: GroupCells, column: number, isTyped: boolean): void;
  /** Adds the rows up to `end`, and returns the number of entries so far. With `shares`, equal cells get one entry. */
  addRows(end: number, shares: boolean): number;
  /** The column, which is valid until the next is begun. */
  take(): Chunk;
  /** Gives it a `shortcut`, if there is one for its rule and the type that its source gave it. */
  addShortcut?(chunk: Chunk, rule: ColumnRule, type?: ParquetColumnType): void;
}

export class PlainChunkMaker implements ChunkMaker {
  private memory: Buffer = Buffer.alloc(0);
  private readonly ids = new Int32Array(MOST_ROWS);
  private readonly starts = new Int32Array(MOST_ROWS);
  private readonly ends = new Int32Array(MOST_ROWS);
  private readonly kinds = new Uint8Array(MOST_ROWS);
  private readonly known = new Map<string, number>();
  private source?: [cells: GroupCells, column: number, isTyped: boolean];
  private rows = 0;
  private entries = 0;

  readonly allocate: Allocator = (size, used) => {
    this.memory = grownBuffer(this.memory, used, size);
    return this.memory;
  };

  begin(cells: GroupCells, column: number, isTyped: boolean): void {
    this.source = [cells, column, isTyped];
    this.rows = this.entries = 0;
    this.known.clear();
  }

  addRows(end: number, shares: boolean): number {
    const [cells, column, isTyped] = this.source as NonNullable<typeof this.source>;
    for (; this.rows < end; this.rows++) {
      const row = this.rows;
      const kind = cells.kind(row, column, isTyped);
      this.ids[row] = isNullKind(kind)
        ? ~(kind >> KIND_BITS)
        : this.entryOf(cells.start(row, column), cells.start(row, column + 1), kind, shares);
    }
    return this.entries;
  }

  take(): Chunk {
    const { entries } = this;
    return {
      ids: this.ids.subarray(0, this.rows),
      isFull: this.ids.subarray(0, this.rows).every((id) => id >= 0),
      kinds: this.kinds.subarray(0, entries),
      texts: { bytes: this.memory, starts: this.starts.subarray(0, entries), ends: this.ends.subarray(0, entries) },
    };
  }

  private entryOf(start: number, end: number, kind: number, shares: boolean): number {
    if (shares) {
      const key = kind + this.memory.toString('latin1', start, end);
      const entry = this.known.get(key);
      if (entry !== undefined) return entry;
      this.known.set(key, this.entries);
    }
    this.starts[this.entries] = start;
    this.ends[this.entries] = end;
    this.kinds[this.entries] = kind;
    return this.entries++;
  }
}
