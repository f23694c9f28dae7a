import type { Events } from './events.js';
import type { Input } from './io/input.js';
import type { Sink } from './io/sink.js';
import type { InputFormat, Options, OutputFormat } from './options.js';
import type { Batch } from './table/batch.js';
import type { Table } from './table/table.js';

/** A sheet of a workbook or a table of a page, as `sniff` lists them. */
export interface TableSummary {
  /** From 1, as `--sheet` and `--table` take it. */
  position: number;
  /** The sheet's name, or the table's id or caption. */
  name?: string;
  rows?: number;
  columns?: number;
}

export interface SourceTable extends Table {
  /** The text encoding, for formats that have one. Ask after reading: a late guess changes it. */
  encoding?(): { encoding: string; bomLength: number };
  /** Every sheet or table of the input, for formats that can hold several. */
  readonly tables?: readonly TableSummary[];
  /** The rows above the header of a sheet or a page's table, as `--skip-lines` counts them. */
  readonly skipLines?: number;
  /** The number of rows, if the input states it. */
  readonly rowCount?: number;
}

/** What a module in `formats/<name>/read.ts` exports. The table's `close` closes `input.source`. */
export interface FormatReader {
  read(input: Input, options: Options, events: Events): Promise<SourceTable>;
}

/** Turns batches into output. A row's bytes must not depend on earlier rows, so that any thread can take any chunk. */
export interface Encoder {
  /** Yields whole rows. Each piece is valid until the next is asked for. */
  encode(batch: Batch): Iterable<Uint8Array>;
}

/** A table on its way to a writer. */
export interface OutputTable extends Table {
  /**
   * Writes the rows through the format's `createEncoder(settings)`, on several threads where that pays. `settings` is
   * plain data. A writer that has taken a sample passes the `batches` that came with it.
   */
  encode(settings: unknown, sink: Pick<Sink, 'write'>, batches?: AsyncIterable<Batch>): Promise<void>;
}

/** What a module in `formats/<name>/write.ts` exports. `write` neither closes the table nor ends the sink. */
export interface FormatWriter {
  write(table: OutputTable, sink: Sink, options: Options, events: Events): Promise<void>;
  createEncoder?(settings: never, options: Options, events: Events): Encoder | Promise<Encoder>;
}

/** What sets a format apart. Code outside a format asks for these, and never for its name. */
export type Trait =
  /** It has an encoding, and may go to a terminal. */
  | 'text'
  /** It has no types, so every value is written as its text. */
  | 'untyped'
  /** It has no types, but shows numbers apart from text. */
  | 'aligns-numbers'
  /** Its columns' names are keys, and so must be distinct. */
  | 'keyed'
  | 'appendable'
  /** One input may hold several tables. */
  | 'tables'
  /** It is drawn for a person to look at. */
  | 'screen'
  // Families, each with options of its own.
  | 'delimited'
  | 'aligned'
  | 'json'
  | 'workbook'
  | 'columnar';

export interface Format {
  readonly name: InputFormat | OutputFormat;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  readonly traits: readonly Trait[];
  readonly reader?: () => Promise<FormatReader>;
  readonly writer?: () => Promise<FormatWriter>;
}
