// Puts rows aside for an output that must see them all before it writes.
import { yieldToEventLoop } from '../../base/event-loop.js';
import { Spool } from '../../base/io/spool.js';
import { Batch, type RowOrigins } from '../../base/table/batch.js';
import { CellGatherer } from '../../base/table/gather.js';
import { project } from '../../base/table/project.js';
import type { Table, TableShape } from '../../base/table/table.js';
import { layoutOf, View } from '../../base/table/view.js';
import { asBuffer } from '../../base/text.js';
import { HeldRows } from './held-rows.js';

/** Rows wait in memory until each group may have some kilobytes. The less they take, the more of them are in the cache. */
const [LEAST_HELD, HELD_FOR_GROUP, MOST_HELD] = [1024 * 1024, 12 * 1024, 8 * 1024 * 1024];
/** About the most cells of a stored batch. */
const BATCH_CELLS = 32 * 1024;

/** The numbers that start a stored batch. Its arrays follow, the widest first, so that each is aligned. */
type Counts = [file: number, rows: number, cells: number, bytes: number, hasKinds: number, hasQuoted: number];
const COUNTS_SIZE = 24;

function storedOrigins(file: string, places: ArrayLike<number>): RowOrigins {
  const origins: RowOrigins = {
    file,
    number: (row) => places[2 * row],
    line: (row) => places[2 * row + 1] || undefined,
    byte: () => undefined,
    raw: () => undefined,
    locate: (row, column) => ({ file, line: origins.line(row), row: origins.number(row), field: column + 1 }),
    keep: () => origins,
  };
  return origins;
}

/** A table's description alone, which holds on to none of its buffers. */
export function shapeOf(table: TableShape): TableShape {
  const { file, format, header, hasHeader, typed, ragged, types, delimiter, decimalMarks, headerQuoted } = table;
  return { file, format, header, hasHeader, typed, ragged, types, delimiter, decimalMarks, headerQuoted };
}

/** A table that is described as `source` is, and has nothing else to do with it. */
export function withRows(source: TableShape, batches: () => AsyncIterable<Batch>): Table {
  return { ...shapeOf(source), read: (request) => project(batches(), request?.columns), async close() {} };
}

/** Keeps a table's rows in one temporary file, in any number of groups, each of which can then be read as a table. */
export class RowSpool {
  private readonly held = new HeldRows();
  /** For each group, which of the held rows are its own. */
  private rowsOf: number[][] = [];
  private readonly gatherer = new CellGatherer();
  /** For each group, where each of its stored batches starts and ends. */
  private readonly ranges: number[][] = [];
  /** The inputs that rows came from. Those in memory are all from the last. */
  private readonly files: string[] = [];

  private constructor(
    readonly shape: TableShape,
    private readonly dropped: number,
    private readonly scratch: Spool,
  ) {}

  /**
   * Reads `table` to its end. `groupOf` gives each row's group, from 0. The first `dropped` columns are for
   * that alone, and are not kept. The caller closes the result.
   */
  static async fill(table: Table, groupOf: (batch: Batch, row: number) => number, dropped = 0): Promise<RowSpool> {
    const { header, types, headerQuoted } = table;
    const kept = {
      header: header.slice(dropped),
      types: types?.slice(dropped),
      headerQuoted: headerQuoted?.slice(dropped),
    };
    const spool = new RowSpool({ ...shapeOf(table), ...kept }, dropped, new Spool(table.file));
    try {
      for await (const batch of table.read()) spool.add(batch, groupOf);
      spool.storeAll();
      return spool;
    } catch (error) {
      spool.close();
      throw error;
    }
  }

  /** The rows of a group, in their order. */
  table(group: number): Table {
    return withRows(this.shape, () => this.batches(group));
  }

  close(): void {
    this.scratch.close();
  }

  private add(batch: Batch, groupOf: (batch: Batch, row: number) => number): void {
    const { origins } = batch;
    if (origins.file !== this.files.at(-1)) {
      this.storeAll();
      this.files.push(origins.file);
    }
    for (let row = 0, first = this.held.rowCount; row < batch.rowCount; row++) {
      const group = groupOf(batch, row);
      this.rowsOf[group] ??= [];
      this.rowsOf[group].push(first + row);
    }
    this.held.add(batch);
    if (this.held.size > Math.min(LEAST_HELD + HELD_FOR_GROUP * this.rowsOf.length, MOST_HELD)) this.storeAll();
  }

  private storeAll(): void {
    const { header, ragged } = this.shape;
    const all = Array.from({ length: this.dropped + header.length }, (_, column) => column);
    const view = View.of(this.held.take(ragged ? undefined : all.length), layoutOf(all));
    const [kept, step] = [all.slice(this.dropped), Math.ceil(BATCH_CELLS / (all.length + 1))];
    this.rowsOf.forEach((rows, group) => {
      for (let start = 0; start < rows.length; start += step) {
        const list = new Uint32Array(rows.slice(start, start + step));
        this.store(group, this.gatherer.gather(view.pickRows(list), kept, ragged), list);
      }
    });
    this.rowsOf = [];
  }

  /** `rows` are the batch's places among the held rows. */
  private store(group: number, batch: Batch, rows: Uint32Array): void {
    const { offsets, rowStarts, kinds, quoted, bytes, rowCount, cellCount, byteLength } = batch;
    const places = this.held.placesOf(rows);
    const counts: Counts = [this.files.length - 1, rowCount, cellCount, byteLength, kinds ? 1 : 0, quoted ? 1 : 0];
    const arrays = [Uint32Array.from(counts), places, offsets, rowStarts, bytes.subarray(0, byteLength), kinds, quoted];
    const parts = arrays.flatMap((part) => (part ? new Uint8Array(part.buffer, part.byteOffset, part.byteLength) : []));
    this.ranges[group] ??= [];
    this.ranges[group].push(this.scratch.append(...parts), this.scratch.size);
  }

  private async *batches(group: number): AsyncGenerator<Batch> {
    const ranges = this.ranges[group] ?? [];
    for (let at = 0; at < ranges.length; at += 2) {
      yield this.load(this.scratch.read(ranges[at], ranges[at + 1]).buffer as ArrayBuffer);
      await yieldToEventLoop();
    }
  }

  private load(stored: ArrayBuffer): Batch {
    const { ragged, header } = this.shape;
    const [file, rowCount, cells, size, hasKinds, hasQuoted] = new Uint32Array(stored, 0, COUNTS_SIZE / 4);
    let position = COUNTS_SIZE;
    function take<T extends ArrayBufferView>(
      Items: new (from: ArrayBuffer, at: number, count: number) => T,
      count: number,
    ): T {
      const view = new Items(stored, position, count);
      position += view.byteLength;
      return view;
    }
    return new Batch({
      rowCount,
      width: ragged ? 0 : header.length,
      origins: storedOrigins(this.files[file], take(Float64Array, 2 * rowCount)),
      offsets: take(Uint32Array, cells + 1),
      rowStarts: ragged ? take(Uint32Array, rowCount + 1) : undefined,
      bytes: asBuffer(take(Uint8Array, size)),
      kinds: hasKinds ? take(Uint8Array, cells) : undefined,
      quoted: hasQuoted ? take(Uint8Array, cells) : undefined,
    });
  }
}
