import type { Notice } from '../notices.js';
import type { Batch } from '../table/batch.js';
import { decodeRows, decodingMapper } from './decode.js';
import { ColumnNames, type RowRecord } from './names.js';
import type { DecodeOptions } from './options.js';
import { checkValue, INDEX } from './rules.js';
import type { Decoded, RowDecoder } from './spec.js';
import { appendRows } from './strings.js';

/** What every way of reading knows of the columns. */
export interface Columns {
  /** The labels as they were written, maybe repeated or empty. Without a header they are `column1`, `column2`… */
  readonly header: readonly string[];
  /** The labels made distinct, as in `name`, `name_2` and `column3`: the keys of records. */
  readonly names: readonly string[];
}

/** A whole table in memory. Strings are made only for what is asked for. */
export interface Table extends Columns, Iterable<string[]> {
  readonly rowCount: number;
  /** The least and the greatest number of cells in a row. They differ only if `fields` lets rows keep their width. */
  readonly minWidth: number;
  readonly maxWidth: number;
  /** What was skipped, padded or guessed. */
  readonly notices: readonly Notice[];
  readonly rows: string[][];
  readonly records: RowRecord[];
  /** The position of a name, or -1. */
  indexOf(name: string): number;
  /** A column's cells. They are empty where a row is too short. */
  column(column: string | number): string[];
  /** Undefined past the last row, or past the end of the row. */
  cell(row: number, column: string | number): string | undefined;
  decode<Decoder extends RowDecoder>(decoder: Decoder, options?: DecodeOptions): Decoded<Decoder>[];
}

/** Batches that own their buffers, and the way to a row among them. */
export class BatchList {
  readonly batches: Batch[] = [];
  rowCount = 0;
  private readonly firstRows: number[] = [];

  /** Keeps a copy. */
  add(batch: Batch): void {
    this.batches.push(batch.keep());
    this.firstRows.push(this.rowCount);
    this.rowCount += batch.rowCount;
  }

  /** The batch that has a row, and the row's index in it. */
  find(row: number): [Batch, number] {
    let [low, high] = [0, this.batches.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.firstRows[middle] <= row) low = middle;
      else high = middle - 1;
    }
    return [this.batches[low], row - this.firstRows[low]];
  }
}

export class MemoryTable implements Table {
  readonly header: readonly string[];
  readonly names: readonly string[];
  readonly rowCount: number;
  readonly minWidth: number;
  readonly maxWidth: number;
  readonly notices: readonly Notice[];
  readonly #list: BatchList;
  readonly #columns: ColumnNames;
  #rows?: string[][];
  #records?: RowRecord[];

  constructor(file: string, header: readonly string[], list: BatchList, notices: readonly Notice[]) {
    this.#list = list;
    this.#columns = new ColumnNames(header, file);
    [this.header, this.names, this.rowCount, this.notices] = [header, this.#columns.names, list.rowCount, notices];
    let [least, most] = [list.rowCount > 0 ? Infinity : 0, 0];
    for (const batch of list.batches) {
      for (let row = batch.rowStarts ? batch.rowCount - 1 : 0; row >= 0; row--) {
        least = Math.min(least, batch.rowWidth(row));
        most = Math.max(most, batch.rowWidth(row));
      }
    }
    [this.minWidth, this.maxWidth] = [least, most];
  }

  get rows(): string[][] {
    this.#rows ??= this.#list.batches.reduce(appendRows, []);
    return this.#rows;
  }

  get records(): RowRecord[] {
    this.#records ??= this.#list.batches.flatMap((batch) =>
      appendRows([], batch).map((row) => this.#columns.record(row)),
    );
    return this.#records;
  }

  *[Symbol.iterator](): Iterator<string[]> {
    for (const batch of this.#list.batches) yield* appendRows([], batch);
  }

  indexOf(name: string): number {
    return this.#columns.find(name) ?? -1;
  }

  column(column: string | number): string[] {
    const position = this.#columns.position(column);
    if (position >= Math.max(this.maxWidth, this.names.length)) throw this.#columns.unknown(column);
    const cells: string[] = [];
    for (const batch of this.#list.batches) {
      for (let row = 0; row < batch.rowCount; row++) cells.push(batch.text(row, position));
    }
    return cells;
  }

  cell(row: number, column: string | number): string | undefined {
    checkValue('a row', row, INDEX);
    const position = this.#columns.position(column);
    if (row >= this.rowCount) return undefined;
    const [batch, index] = this.#list.find(row);
    return position < batch.rowWidth(index) ? batch.text(index, position) : undefined;
  }

  decode<Decoder extends RowDecoder>(decoder: Decoder, options: DecodeOptions = {}): Decoded<Decoder>[] {
    const mapper = decodingMapper<Decoded<Decoder>>(decoder, this.#columns, options);
    const values: Decoded<Decoder>[] = [];
    for (const batch of this.#list.batches) {
      for (const value of decodeRows(appendRows([], batch), batch.origins, mapper)) values.push(value);
    }
    return values;
  }
}
