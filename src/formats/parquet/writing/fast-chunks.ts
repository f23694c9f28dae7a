import { Kind } from '../../../base/table/batch.js';
import wasm from '../../../kernel/built/write-parquet.js';
import { countWork, Kernel } from '../../../kernel/kernel.js';
import { POINT } from '../../../values/number.js';
import { NumberReader } from '../../../values/number-reader.js';
import { RESPELL } from '../../../values/reading.js';
import type { ColumnRule } from '../../../values/typer.js';
import { Room } from '../room.js';
import type { ParquetColumnType, StoredType } from '../stored-type.js';
import type { Allocator, GroupCells } from './cells.js';
import type { Chunk } from './chunk.js';
import type { ChunkMaker } from './chunk-maker.js';

type Table = 'IDS' | 'STARTS' | 'ENDS' | 'KINDS' | 'PICKED' | 'VALUES' | 'PAGE' | 'CELLS';

/** See kernel/assembly/write-parquet.ts. */
interface Exports extends Record<Table, { value: number }> {
  clearEntries(rows: number): void;
  addRows(column: number, from: number, to: number, entries: number, shares: boolean, isTyped: boolean): number;
  gatherTexts(count: number): number;
  hasNulls(): number;
  readNumbers(entries: number, givenKind: number, hasPoints: boolean): number;
  readMoments(entries: number, givenKind: number): number;
  storeValues(entries: number, width: number, scale: number): void;
}

const ISO_SAMPLES = ['', 'T04:05:06', ' 04:05:06', 'T04:05:06Z', ' 04:05:06Z'].map((time) =>
  Buffer.from(`2001-02-13${time}`),
);

/** Which of the kernel's readers suits a column, and the kind that its entries have before. */
function readerFor(rule: ColumnRule, type?: ParquetColumnType): ['readNumbers' | 'readMoments', Kind] | undefined {
  if (rule instanceof NumberReader) return ['readNumbers', Kind.String];
  if (typeof rule !== 'string') {
    const kinds = ISO_SAMPLES.map((text) => rule.kindOf(text, 0, text.length) & ~RESPELL);
    return kinds.includes(Kind.Date) || kinds.includes(Kind.DateTime) ? ['readMoments', Kind.String] : undefined;
  }
  // The picked entries do not show whether the others fit a narrow type that the source had.
  const { stored } = type ?? {};
  const isWide =
    !stored ||
    stored.name === 'date' ||
    (stored.name === 'timestamp' && stored.digits >= 6) ||
    (stored.name === 'float' && stored.bits === 64) ||
    (stored.name === 'integer' && stored.bits === 64 && stored.signed);
  if (rule === 'text' || !isWide) return undefined;
  if (type?.type === 'date') return ['readMoments', Kind.Date];
  if (type?.type === 'datetime') return ['readMoments', Kind.DateTime];
  return type?.type === 'integer' || type?.type === 'number' ? ['readNumbers', Kind.Number] : undefined;
}

/** The decimal place whose units a type counts, or -1 for a double. */
function scaleOf(type: StoredType): number {
  if (type.name === 'decimal') return type.scale;
  if (type.name === 'timestamp') return type.digits;
  return type.name === 'float' ? -1 : 0;
}

export class FastChunkMaker implements ChunkMaker {
  readonly allocate: Allocator;
  private column = 0;
  private isTyped = false;
  private rows = 0;
  private entries = 0;
  private cells?: GroupCells;

  private constructor(private readonly kernel: Kernel<Exports>) {
    const room = new Room(kernel);
    const tablesSize = kernel.exports.CELLS.value - room.start;
    this.allocate = (size) => room.fit(tablesSize + size).subarray(tablesSize);
  }

  /** Undefined where plain code must do. */
  static start(): FastChunkMaker | undefined {
    const kernel = Kernel.start<Exports>(wasm);
    return kernel && new FastChunkMaker(kernel);
  }

  begin(cells: GroupCells, column: number, isTyped: boolean): void {
    [this.cells, this.column, this.isTyped] = [cells, column, isTyped];
    this.rows = this.entries = 0;
    this.kernel.exports.clearEntries(cells.rows);
  }

  addRows(end: number, shares: boolean): number {
    this.entries = this.kernel.exports.addRows(this.column, this.rows, end, this.entries, shares, this.isTyped);
    countWork('parquet-entries', end - this.rows);
    this.rows = end;
    return this.entries;
  }

  take(): Chunk {
    const { entries } = this;
    const { bytes } = this.cells as GroupCells;
    const texts = {
      bytes,
      starts: this.words('STARTS', entries),
      ends: this.words('ENDS', entries),
      gather: this.gather,
    };
    return {
      ids: this.words('IDS', this.rows),
      isFull: !this.kernel.exports.hasNulls(),
      kinds: this.bytes('KINDS', entries),
      texts,
    };
  }

  addShortcut(chunk: Chunk, rule: ColumnRule, type?: ParquetColumnType): void {
    const [reader, givenKind] = readerFor(rule, type) ?? [];
    if (!reader || givenKind === undefined) return;
    const { exports } = this.kernel;
    const { entries } = this;
    const hasPoints = !(rule instanceof NumberReader) || rule.point === POINT;
    const picked = this.words('PICKED', exports[reader](entries, givenKind, hasPoints));
    countWork(reader === 'readNumbers' ? 'parquet-numbers' : 'parquet-moments', entries - picked.length);
    const store = (stored: StoredType, width: number): Buffer | undefined => {
      if (width > 8 || (givenKind === Kind.Date && stored.name !== 'date')) return undefined;
      exports.storeValues(entries, width, scaleOf(stored));
      return this.bytes('VALUES', entries * width);
    };
    chunk.shortcut = { picked, store };
  }

  private readonly gather = (picks: Int32Array): Uint8Array | undefined => {
    this.words('PICKED', picks.length).set(picks);
    const size = this.kernel.exports.gatherTexts(picks.length);
    return size < 0 ? undefined : this.bytes('PAGE', size);
  };

  private words(table: Table, count: number): Int32Array {
    return new Int32Array(this.kernel.bytes.buffer, this.kernel.exports[table].value, count);
  }

  private bytes(table: Table, count: number): Buffer {
    const start = this.kernel.exports[table].value;
    return this.kernel.bytes.subarray(start, start + count);
  }
}
