import type { BadRow, Notice } from '../base/events.js';
import { DEFAULT_SAMPLE_SIZE } from '../base/limits.js';
import { checkRules, checkValue, INDEX } from '../base/rules.js';
import { type Batch, type Kind, numberedOrigins } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import type { TableShape } from '../base/table/table.js';
import type { Run } from './contexts.js';
import { decodeRows, decodingMapper, type RowPlaces, SKIPPED, skippingMisfits } from './decode.js';
import type { Found } from './found.js';
import { Inference } from './infer.js';
import { ColumnNames, type RowRecord } from './names.js';
import { DECODE } from './option-rules.js';
import type { DecodeOptions } from './options.js';
import type { RowHistory } from './row-history.js';
import type { Decoded, InferredRecord, RowDecoder } from './spec.js';
import { rewordError, rewording } from './wording.js';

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
export interface Table extends Columns, Found, Iterable<string[]> {
  readonly rows: string[][];
  readonly records: RowRecord[];
  readonly rowCount: number;
  /** The least and the greatest number of cells in a row. They differ only if `fields` lets rows keep their width. */
  readonly minWidth: number;
  readonly maxWidth: number;
  /** Under `onError: 'skip'` or `'repair'`: each row that was skipped or mended, and then those that the latest `decode` skipped. */
  readonly errors: readonly BadRow[];
  /** The position of a name, or -1. */
  indexOf(name: string): number;
  /** A column's cells. They are empty where a row is too short. */
  column(column: string | number): string[];
  /** Undefined past the last row, or past the end of the row. */
  cell(row: number, column: string | number): string | undefined;
  decode<Decoder extends RowDecoder>(decoder: Decoder, options?: DecodeOptions): Decoded<Decoder>[];
}

export interface TableParts {
  shape: TableShape;
  rows: string[][];
  found: Found;
  errors: BadRow[];
  run: Run;
  /** It may be slow, and is called only for an error, a notice or the kinds of a typed source. */
  history(): RowHistory;
}

export class MemoryTable implements Table {
  readonly header: readonly string[];
  readonly rows: string[][];
  readonly notices: readonly Notice[];
  readonly errors: BadRow[];
  readonly format: Found['format'];
  readonly encoding: Found['encoding'];
  readonly headerLine: Found['headerLine'];
  readonly #readingErrors: number;
  readonly #parts: TableParts;
  #knownColumns?: ColumnNames;
  #records?: RowRecord[];
  #knownWidths?: { least: number; most: number };

  constructor(parts: TableParts) {
    this.header = parts.shape.header;
    this.rows = parts.rows;
    ({
      format: this.format,
      encoding: this.encoding,
      headerLine: this.headerLine,
      notices: this.notices,
    } = parts.found);
    this.errors = parts.errors;
    this.#readingErrors = parts.errors.length;
    this.#parts = parts;
  }

  get dialect(): Found['dialect'] {
    return this.#parts.found.dialect;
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
    const position = this.#position(column);
    if (position >= this.header.length && position >= this.maxWidth) throw rewordError(this.#columns.unknown(column));
    return this.rows.map((row) => row[position] ?? '');
  }

  cell(row: number, column: string | number): string | undefined {
    checkValue('a row', row, INDEX);
    const position = this.#position(column);
    return this.rows[row]?.[position];
  }

  decode<Decoder extends RowDecoder>(decoder: Decoder, options: DecodeOptions = {}): Decoded<Decoder>[] {
    return rewording(() => {
      checkRules('decode', options, DECODE);
      this.errors.length = this.#readingErrors;
      if (decoder === 'infer') return this.#infer();
      const { run, history } = this.#parts;
      const places: RowPlaces = {
        locate: (row, column) => history().locate(row, column),
        raw: (row) => history().raw(row),
      };
      const values = decodeRows(
        this.rows,
        places,
        skippingMisfits(decodingMapper(decoder, this.#columns, options), run),
      );
      run.events.flush();
      return values.filter((value) => value !== SKIPPED);
    }) as Decoded<Decoder>[];
  }

  #infer(): InferredRecord[] {
    const { shape, run } = this.#parts;
    const records: InferredRecord[] = [];
    let inference: Inference | undefined;
    while (records.length < this.rows.length) {
      const batch = this.#batchFrom(records.length, run.options.sample ?? DEFAULT_SAMPLE_SIZE);
      inference ??= new Inference(shape, this.#columns, [batch], run);
      for (let row = 0; row < batch.rowCount; row++) records.push(inference.record(batch, row));
    }
    inference?.finish();
    return records;
  }

  /** The rows from `first` up to the one that brings them to `size` bytes, counted as for a sample. */
  #batchFrom(first: number, size: number): Batch {
    const { shape, history } = this.#parts;
    const builder = new BatchBuilder({ typed: shape.typed });
    for (let row = first; row < this.rows.length && builder.size + builder.cellCount < size; row++) {
      const kinds = shape.typed ? history().kinds(row) : undefined;
      for (const [column, cell] of this.rows[row].entries()) builder.addText(cell, kinds?.[column] as Kind | undefined);
      builder.endRow();
    }
    const line = (row: number): number | undefined => history().locate(first + row, 0).line;
    return builder.finish({ ...numberedOrigins(shape.file, first + 1), line });
  }

  #position(column: string | number): number {
    try {
      return this.#columns.position(column);
    } catch (error) {
      throw rewordError(error);
    }
  }

  get #columns(): ColumnNames {
    this.#knownColumns ??= new ColumnNames(this.header, this.#parts.shape.file);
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
