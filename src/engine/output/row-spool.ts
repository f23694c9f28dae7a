import { yieldToEventLoop } from '../../base/event-loop.js';
import { Spool } from '../../base/io/spool.js';
import { Batch, type RowOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import { project } from '../../base/table/project.js';
import type { Table, TableShape } from '../../base/table/table.js';
import { asBuffer } from '../../base/text.js';

/** About the most memory that rows wait in. */
const MOST_HELD = 8 * 1024 * 1024;
const ROW_COST = 16;
const CELL_COST = 6;

/** Rows of one group that are still in memory, with the number and the line of each. */
interface Held {
  builder: BatchBuilder;
  places: number[];
}

/** The numbers that start a stored batch. Its arrays follow, the widest first, so that each is aligned. */
type Counts = [file: number, rows: number, cells: number, bytes: number];
const COUNTS_SIZE = 16;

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
  private readonly held = new Map<number, Held>();
  private heldSize = 0;
  /** For each group, where each of its stored batches starts and ends. */
  private readonly ranges: number[][] = [];
  /** The inputs that rows came from. Those in memory are all from the last. */
  private readonly files: string[] = [];

  private constructor(
    readonly shape: TableShape,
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
    const spool = new RowSpool({ ...table, ...kept }, new Spool(table.file));
    try {
      for await (const batch of table.read()) spool.add(batch, groupOf, dropped);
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

  private add(batch: Batch, groupOf: (batch: Batch, row: number) => number, dropped: number): void {
    const { origins } = batch;
    if (origins.file !== this.files.at(-1)) {
      this.storeAll();
      this.files.push(origins.file);
    }
    for (let row = 0; row < batch.rowCount; row++) {
      const group = groupOf(batch, row);
      const held = this.held.get(group) ?? this.startHolding(group, batch);
      for (let cell = batch.firstCell(row) + dropped, end = batch.firstCell(row + 1); cell < end; cell++) {
        held.builder.addCell(batch, cell);
      }
      held.builder.endRow();
      held.places.push(origins.number(row), origins.line(row) ?? 0);
      if (held.builder.isFull) this.store(group, held);
    }
    this.heldSize += batch.byteLength + CELL_COST * batch.cellCount + ROW_COST * batch.rowCount;
    if (this.heldSize > MOST_HELD) this.storeAll();
  }

  private startHolding(group: number, { quoted }: Batch): Held {
    const { ragged, header, typed } = this.shape;
    const shape = { width: ragged ? undefined : header.length, typed, quoting: quoted !== undefined };
    const held = { builder: new BatchBuilder(shape), places: [] };
    this.held.set(group, held);
    return held;
  }

  private storeAll(): void {
    for (const [group, held] of this.held) this.store(group, held);
    this.held.clear();
    this.heldSize = 0;
  }

  private store(group: number, held: Held): void {
    if (held.builder.rowCount === 0) return;
    const places = Float64Array.from(held.places.splice(0));
    const batch = held.builder.finish(storedOrigins('', places));
    const counts: Counts = [this.files.length - 1, batch.rowCount, batch.cellCount, batch.byteLength];
    const { offsets, rowStarts, kinds, quoted, bytes } = batch;
    const arrays = [Uint32Array.from(counts), places, offsets, rowStarts, bytes.subarray(0, counts[3]), kinds, quoted];
    const start = this.scratch.size;
    this.scratch.append(
      Buffer.concat(
        arrays.flatMap((part) => (part ? [new Uint8Array(part.buffer, part.byteOffset, part.byteLength)] : [])),
      ),
    );
    this.ranges[group] ??= [];
    this.ranges[group].push(start, this.scratch.size);
  }

  private async *batches(group: number): AsyncGenerator<Batch> {
    const ranges = this.ranges[group] ?? [];
    for (let at = 0; at < ranges.length; at += 2) {
      const stored = new Uint8Array(ranges[at + 1] - ranges[at]);
      this.scratch.readAt(stored, ranges[at]);
      yield this.load(stored.buffer);
      await yieldToEventLoop();
    }
  }

  private load(stored: ArrayBuffer): Batch {
    const { ragged, header, typed } = this.shape;
    const [file, rowCount, cells, size] = new Uint32Array(stored, 0, COUNTS_SIZE / 4);
    let position = COUNTS_SIZE;
    function take<T extends ArrayBufferView>(
      View: new (from: ArrayBuffer, at: number, count: number) => T,
      count: number,
    ): T {
      const view = new View(stored, position, count);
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
      kinds: typed ? take(Uint8Array, cells) : undefined,
      quoted: position < stored.byteLength ? take(Uint8Array, cells) : undefined,
    });
  }
}
