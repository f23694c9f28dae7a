import type { Notice } from '../base/events.js';
import { checkValue, INDEX } from '../base/rules.js';
import { decodeRows, decodingMapper, type RowPlaces } from './decode.js';
import { ColumnNames, type RowRecord } from './names.js';
import type { DecodeOptions } from './options.js';
import type { Decoded, RowDecoder } from './spec.js';

/** What every way of reading knows of the columns. */
export interface Columns {
  /**
   * The labels as they were written, maybe repeated or empty. Without a header they are `column1`, `column2`…
   * Columns that were picked, renamed or joined from several sources have their distinct names.
   */
  readonly header: readonly string[];
  /** The labels made distinct, as in `name`, `name_2` and `column3`: the keys of records. */
  readonly names: readonly string[];
}

/** A whole table in memory. Records and columns are made only when they are asked for. */
export interface Table extends Columns, Iterable<string[]> {
  readonly rows: string[][];
  readonly records: RowRecord[];
  readonly rowCount: number;
  /** The least and the greatest number of cells in a row. They differ only if `fields` lets rows keep their width. */
  readonly minWidth: number;
  readonly maxWidth: number;
  /** What was skipped, padded or guessed. */
  readonly notices: readonly Notice[];
  /** The position of a name, or -1. */
  indexOf(name: string): number;
  /** A column's cells. They are empty where a row is too short. */
  column(column: string | number): string[];
  /** Undefined past the last row, or past the end of the row. */
  cell(row: number, column: string | number): string | undefined;
  decode<Decoder extends RowDecoder>(decoder: Decoder, options?: DecodeOptions): Decoded<Decoder>[];
}

export interface TableParts {
  file: string;
  header: readonly string[];
  rows: string[][];
  notices: readonly Notice[];
  places: RowPlaces;
}

export class MemoryTable implements Table {
  readonly header: readonly string[];
  readonly rows: string[][];
  readonly notices: readonly Notice[];
  readonly #file: string;
  readonly #places: RowPlaces;
  #knownColumns?: ColumnNames;
  #records?: RowRecord[];
  #knownWidths?: { least: number; most: number };

  constructor({ file, header, rows, notices, places }: TableParts) {
    this.header = header;
    this.rows = rows;
    this.notices = notices;
    this.#file = file;
    this.#places = places;
  }

  get names(): readonly string[] {
    return this.#columns.names;
  }

  get records(): RowRecord[] {
    this.#records ??= this.rows.map((row) => this.#columns.record(row));
    return this.#records;
  }

  get rowCount(): number {
    return this.rows.length;
  }

  get minWidth(): number {
    return this.#widths.least;
  }

  get maxWidth(): number {
    return this.#widths.most;
  }

  [Symbol.iterator](): Iterator<string[]> {
    return this.rows.values();
  }

  indexOf(name: string): number {
    return this.#columns.find(name) ?? -1;
  }

  column(column: string | number): string[] {
    const position = this.#columns.position(column);
    if (position >= this.header.length && position >= this.maxWidth) throw this.#columns.unknown(column);
    return this.rows.map((row) => row[position] ?? '');
  }

  cell(row: number, column: string | number): string | undefined {
    checkValue('a row', row, INDEX);
    const position = this.#columns.position(column);
    return this.rows[row]?.[position];
  }

  decode<Decoder extends RowDecoder>(decoder: Decoder, options: DecodeOptions = {}): Decoded<Decoder>[] {
    return decodeRows(this.rows, this.#places, decodingMapper<Decoded<Decoder>>(decoder, this.#columns, options));
  }

  get #columns(): ColumnNames {
    this.#knownColumns ??= new ColumnNames(this.header, this.#file);
    return this.#knownColumns;
  }

  get #widths(): { least: number; most: number } {
    this.#knownWidths ??= {
      least: this.rows.reduce((least, { length }) => Math.min(least, length), this.rows[0]?.length ?? 0),
      most: this.rows.reduce((most, { length }) => Math.max(most, length), 0),
    };
    return this.#knownWidths;
  }
}
