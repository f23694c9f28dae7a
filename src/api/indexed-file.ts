import { BOUND, checkValue, INDEX, rule } from '../base/rules.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { asBuffer } from '../base/text.js';
import { Cursor } from '../formats/csv/cursor.js';
import type { Dialect } from '../formats/csv/dialect.js';
import type { SniffedField } from '../sniff/result.js';
import type { FieldDescriptor } from '../values/describe.js';
import { NumberForm, numberForm } from '../values/number.js';
import type { ValueParser } from '../values/parsers/field.js';
import { createValueParser } from '../values/parsers/parser.js';
import type { Blocks } from './blocks.js';
import { cellDecoder, cellError, decodeRows, decodingMapper } from './decode.js';
import { ColumnNames, type RowRecord } from './names.js';
import type { DecodeOptions, IndexOptions } from './options.js';
import type { Codec, Decoded, RowDecoder, StandardSchema } from './spec.js';
import { isCodec, isStandardSchema } from './spec-column.js';
import { appendRows } from './strings.js';
import type { Columns } from './table.js';
import { rewording } from './wording.js';

/** A delimited file whose rows can be read in any order. Past the last row, a method gives undefined or fewer rows. */
export interface IndexedFile extends Columns, AsyncDisposable {
  readonly rowCount: number;
  /** The index, which another thread can give to `openIndexed` in place of scanning the file again. */
  readonly index: Uint8Array;
  /** Each column's Table Schema type, inferred from the first rows. */
  readonly fields: readonly SniffedField[];
  row(row: number): Promise<string[] | undefined>;
  record(row: number): Promise<RowRecord | undefined>;
  /** Rows `start` up to `end`, which is left out. */
  rows(start: number, end?: number): Promise<string[][]>;
  /** The rows that start at offset `start` or later and before `end`. */
  rowsInBytes(start: number, end?: number): Promise<string[][]>;
  decode<Decoder extends Exclude<RowDecoder, 'infer'>>(
    decoder: Decoder,
    start: number,
    end?: number,
    options?: DecodeOptions,
  ): Promise<Decoded<Decoder>[]>;
  cell(row: number, column: string | number): Promise<string | undefined>;
  /** A cell as it stands in the file, with its quotes. */
  rawCell(row: number, column: string | number): Promise<string | undefined>;
  /** A cell as a number or a boolean, or null if it is empty, where `fields` has that type. Any other stays text. */
  value(row: number, column: string | number): Promise<string | number | boolean | null | undefined>;
  /** A cell, decoded by a column or a validator. */
  value<As extends Codec<unknown> | StandardSchema>(
    row: number,
    column: string | number,
    as: As,
  ): Promise<Decoded<As> | undefined>;
  close(): Promise<void>;
}

/** What is known of a file once it has been opened. An empty one has no blocks. */
export interface IndexedParts {
  file: string;
  header: readonly string[];
  dialect: Dialect;
  fields: readonly FieldDescriptor[];
  blocks: Blocks | undefined;
}

const CELL_RULE = rule('a column or a validator', (value) => isStandardSchema(value) || isCodec(value));

export class BlockFile implements IndexedFile {
  readonly header: readonly string[];
  readonly names: readonly string[];
  readonly rowCount: number;
  readonly index: Uint8Array;
  readonly fields: readonly SniffedField[];
  readonly #parts: IndexedParts;
  readonly #columns: ColumnNames;
  readonly #options: IndexOptions;
  readonly #cursor: Cursor;
  readonly #parsers: (ValueParser | undefined)[];

  constructor(parts: IndexedParts, options: IndexOptions) {
    const { file, header, dialect, fields, blocks } = parts;
    this.#parts = parts;
    this.#options = options;
    this.#columns = new ColumnNames(header, file);
    this.#cursor = new Cursor(file, dialect, Infinity, { byte: 0, line: 1 });
    this.#parsers = fields.map((field) =>
      ['integer', 'number', 'boolean'].includes(field.type) ? createValueParser(field) : undefined,
    );
    [this.header, this.names, this.fields] = [header, this.#columns.names, fields];
    this.rowCount = blocks?.index.facts.totals?.kept ?? 0;
    // A buffer of its own, which the caller may transfer.
    this.index = new Uint8Array(blocks?.index.bytes ?? []);
  }

  row(row: number): Promise<string[] | undefined> {
    return rewording(async () => {
      const found = await this.#find(row);
      return found && this.#withDefaults(found[0].row(found[1]), ...found);
    });
  }

  async record(row: number): Promise<RowRecord | undefined> {
    const cells = await this.row(row);
    return cells && this.#columns.record(cells);
  }

  rows(start: number, end: number = Infinity): Promise<string[][]> {
    return rewording(() => this.#collect(start, end, (rows) => rows));
  }

  rowsInBytes(start: number, end: number = Infinity): Promise<string[][]> {
    return rewording(async () => {
      checkValue('the start', start, INDEX);
      checkValue('the end', end, BOUND);
      const { blocks } = this.#parts;
      return blocks ? this.rows(await blocks.rowsBefore(start), await blocks.rowsBefore(end)) : [];
    });
  }

  decode<Decoder extends Exclude<RowDecoder, 'infer'>>(
    decoder: Decoder,
    start: number,
    end: number = Infinity,
    options: DecodeOptions = {},
  ): Promise<Decoded<Decoder>[]> {
    return rewording(async () => {
      const mapper = decodingMapper<Decoded<Decoder>>(decoder, this.#columns, options);
      return this.#collect(start, end, (rows, batch) => decodeRows(rows, batch.origins, mapper));
    });
  }

  cell(row: number, column: string | number): Promise<string | undefined> {
    return rewording(async () => {
      const position = this.#columns.position(column);
      const cells = await this.row(row);
      return cells && (cells[position] ?? this.#options.missingCell);
    });
  }

  rawCell(row: number, column: string | number): Promise<string | undefined> {
    return rewording(async () => {
      const position = this.#columns.position(column);
      const found = await this.#find(row);
      if (!found) return undefined;
      const { input, record } = this.#reparse(...found);
      if (position >= record.width) return undefined;
      const delimiterLength = Buffer.byteLength(this.#parts.dialect.delimiter);
      const end = position + 1 < record.width ? record.fieldStarts[position + 1] - delimiterLength : record.contentEnd;
      return input.toString('utf8', record.fieldStarts[position], end);
    });
  }

  value(row: number, column: string | number, as?: Codec<unknown> | StandardSchema): Promise<never> {
    return rewording(async () => {
      const position = this.#columns.position(column);
      if (as !== undefined) checkValue('what a cell is decoded by', as, CELL_RULE);
      const found = await this.#find(row);
      if (!found) return undefined as never;
      const text = await this.cell(row, position);
      try {
        return (as ? cellDecoder(as)(text ?? '') : this.#inferredValue(text, position)) as never;
      } catch (error) {
        throw cellError(error, this.names[position], found[0].origins.locate(found[1], position));
      }
    });
  }

  async close(): Promise<void> {
    await this.#parts.blocks?.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #find(row: number): Promise<[Batch, number] | undefined> {
    checkValue('a row', row, INDEX);
    return row < this.rowCount ? this.#parts.blocks?.find(row) : undefined;
  }

  async #collect<T>(start: number, end: number, make: (rows: string[][], batch: Batch) => T[]): Promise<T[]> {
    checkValue('the end', end, BOUND);
    const items: T[] = [];
    for (
      let found = await this.#find(start);
      found && start + items.length < end;
      found = await this.#find(start + items.length)
    ) {
      const [whole, from] = found;
      const batch = whole.slice(from, Math.min(whole.rowCount, from + end - start - items.length));
      const rows = appendRows([], batch).map((cells, row) => this.#withDefaults(cells, batch, row));
      for (const item of make(rows, batch)) items.push(item);
    }
    return items;
  }

  /** The cursor, at a row as it was written: before any padding. */
  #reparse(batch: Batch, row: number): Cursor {
    const cursor = this.#cursor;
    cursor.restart({ byte: 0, line: 1, row: 0 });
    cursor.show(asBuffer(batch.origins.raw(row) as Uint8Array), 0, true);
    cursor.parse();
    return cursor;
  }

  #withDefaults(cells: string[], batch: Batch, row: number): string[] {
    const { missingCell, emptyCell } = this.#options;
    if (missingCell === undefined && emptyCell === undefined) return cells;
    const width = cells.at(-1) === '' ? this.#reparse(batch, row).record.width : cells.length;
    const length = missingCell === undefined ? cells.length : Math.max(cells.length, this.names.length);
    return Array.from({ length }, (_, column) => cells[column] || ((column < width ? emptyCell : missingCell) ?? ''));
  }

  #inferredValue(text: string | undefined, position: number): unknown {
    const parser = this.#parsers[position];
    if (!parser || text === undefined) return text;
    if (text === '') return null;
    const value = parser.parse(text);
    if (value?.kind === Kind.Boolean) return value.text === 'true';
    const digits = Buffer.from(value?.kind === Kind.Number ? value.text : '');
    const isExact = digits.length === text.length && numberForm(digits, 0, digits.length) >= NumberForm.Integer;
    return isExact ? Number(value?.text) : text;
  }
}
