import type { Events } from './events.js';
import type { Input } from './io/input.js';
import type { Sink } from './io/sink.js';
import type { Options, OutputFormat } from './options.js';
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

/** What a module in `formats/<name>/write.ts` exports. It neither closes the table nor ends the sink. */
export interface FormatWriter {
  write(table: Table, sink: Sink, options: Options, events: Events): Promise<void>;
}

export interface Format {
  readonly name: OutputFormat;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** Binary output is neither transcoded nor sent to a terminal. */
  readonly binary?: boolean;
  readonly reader?: () => Promise<FormatReader>;
  readonly writer: () => Promise<FormatWriter>;
}
