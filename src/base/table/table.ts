import type { CsvReader } from '../../formats/csv/reader.js';
import type { Pace } from '../io/pace.js';
import type { InputFormat } from '../options.js';
import type { Batch } from './batch.js';

/** What a consumer wants of a table's rows. */
export interface ReadRequest {
  /** The columns to deliver, by position from 0, in this order and maybe repeated. Default: all. */
  columns?: readonly number[];
  /** No more rows than this will be used, so faults after them should go unreported. More may be delivered. */
  limit?: number;
  /** The consumer takes sparse batches (see `Batch.columns`). A reader may still deliver dense ones. */
  sparse?: boolean;
}

/** What is known of a whole column. The cells' own kinds have the last word. */
export interface ColumnType {
  type: 'string' | 'integer' | 'number' | 'boolean' | 'date' | 'datetime' | 'time' | 'json' | 'any';
  /** Of a decimal, where the source declares them. */
  precision?: number;
  scale?: number;
  /** Of a list or a struct, as the format that it came from describes it. It is plain data. */
  nested?: unknown;
}

/** An open table, whose header is known and whose rows can be read once. Stages wrap one table in another. */
export interface Table {
  /** The input's name for messages; `stdin` for standard input. */
  readonly file: string;
  readonly format: InputFormat;
  /** One label for each column, as written: maybe repeated or empty. Empty input has no columns. */
  readonly header: readonly string[];
  /** False if the labels are made up (`column1`…), so that delimited output leaves them out. */
  readonly hasHeader: boolean;
  /** Whether batches carry their cells' kinds. */
  readonly typed: boolean;
  /** Whether rows keep their own width (`--fields`), and so may be narrower or wider than the header. */
  readonly ragged?: boolean;
  /** One for each column, where the source or a stage knows them. */
  readonly types?: readonly ColumnType[];
  /** The delimiter of delimited input. */
  readonly delimiter?: string;
  /** The line on which the header starts, if the format has lines. */
  readonly headerLine?: number;
  /** For each label, 1 if its source quoted it. Set only for the quote style `original`. */
  readonly headerQuoted?: Uint8Array;
  /** Tells when a live input, such as a pipe, has paused. */
  readonly pace?: Pace;
  /**
   * The reader of delimited input, which can seek and be split across threads. A stage that adds, drops or changes
   * rows or cells must leave it out.
   */
  readonly csv?: CsvReader;
  /** The reader under a table that only leaves out its empty rows, so that row ranges can still seek. */
  readonly unfiltered?: CsvReader;
  /** Yields batches that are not empty. After a fault, the rows before it have been delivered. */
  read(request?: ReadRequest): AsyncIterable<Batch>;
  /** Frees the input. Whoever opened the table calls it, whether or not it was read; a second call does nothing. */
  close(): Promise<void>;
}

/** A stage's table: `source` with some properties replaced, and without `csv` unless that is given again. */
export function deriveTable(source: Table, changes: Partial<Table>): Table {
  return { ...source, csv: undefined, unfiltered: undefined, ...changes };
}

export function emptyTable(file: string, format: InputFormat): Table {
  return { file, format, header: [], hasHeader: false, typed: false, async *read() {}, async close() {} };
}
