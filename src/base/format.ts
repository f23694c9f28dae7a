import type { Decoder, LineShape, Position, Shift } from './decoder.js';
import type { Events } from './events.js';
import type { Input } from './io/input.js';
import type { Sink } from './io/sink.js';
import type { TextInput } from './io/text.js';
import type { InputFormat, Options, OutputFormat } from './options.js';
import type { Batch } from './table/batch.js';
import type { Rows, Table, TableShape } from './table/table.js';

/** A sheet of a workbook or a table of a page, as `sniff` lists them. */
export interface TableSummary {
  /** From 1, as `--sheet` and `--table` take it. */
  position: number;
  /** The sheet's name, or the table's id or caption. */
  name?: string;
  rows?: number;
  columns?: number;
}

/** What the planner needs to know of an input. It is plain data. */
export interface SourceShape extends TableShape {
  /**
   * The options that the reader applies itself, and `constants` if its decoder can add columns. The planner adds stages
   * for the others.
   */
  readonly applies?: readonly ('trim' | 'skipFooter' | 'skipEmptyRows' | 'constants')[];
}

/** The rows of a source whose format has a decoder, which the engine then feeds in place of calling `read`. */
export interface Decoding {
  /** Plain data, for the format's `createDecoder`. */
  readonly settings: unknown;
  readonly start: Position;
  /** Its `source` stands at `start`. */
  readonly text: TextInput;
}

export interface SourceTable extends Table, SourceShape {
  readonly decoding?: Decoding;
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

/** What a module in `formats/<name>/decoding.ts` exports. */
export interface FormatDecoder {
  createDecoder(settings: never, options: Options, events: Events): Decoder;
  /** The offset of a true record start in the last bytes of an input, if one can be proved. */
  proveStart?(tail: Buffer, settings: never): number | undefined;
}

/** Turns batches into output. A row's bytes must not depend on earlier rows, so that any thread can take any chunk. */
export interface Encoder {
  /** Yields whole rows. Each piece is valid until the next is asked for. */
  encode(batch: Batch): Iterable<Uint8Array>;
  /** Yields what it has held back of the batches so far, and forgets them. It is called at the end of each chunk. */
  flush?(): Iterable<Uint8Array>;
  /** About the bytes of output for a row, if it holds rows back, so that its output so far does not show that. */
  readonly bytesPerRow?: number;
  /** Set if it passes on the `lines` of a batch that has them. */
  readonly lines?: LineShape;
}

/** Work on rows that any thread can do. */
export interface ChunkJob {
  /** The format whose `createEncoder` makes the encoder on a worker, or a job that node/worker.ts names. */
  readonly name: string;
  /** Plain data, for `createEncoder`. */
  readonly settings: unknown;
  /** The same `createEncoder`, for this thread. */
  createEncoder(settings: never, options: Options, events: Events): Encoder | Promise<Encoder>;
  /** As `Encoder.lines`, of whoever takes the batches that are still yielded. */
  readonly lines?: LineShape;
  /** The bytes of output for each row so far, from which the chunks get their size. */
  bytesPerRow(): number;
  /** Whether a chunk's output stands, given the number of rows before it. If not, its rows are read again here. */
  accepts?(output: Uint8Array, rows: number, rowsBefore: number): boolean;
  /**
   * Takes all the output of a chunk of `rows` rows. It is valid until the call has settled. `cuts` are offsets between
   * the encoder's pieces, at which to start a new write.
   */
  take(output: Uint8Array, rows: number, cuts: readonly number[], shift: Shift): void | Promise<void>;
}

/** A table on its way to a writer. */
export interface OutputTable extends Table {
  /**
   * Writes the rows through the format's `createEncoder(settings)`, on several threads where that pays. `settings` is
   * plain data. A writer that has taken a sample passes the `batches` that came with it.
   */
  encode(settings: unknown, sink: Pick<Sink, 'write'>, batches?: Rows): Promise<void>;
}

/** Takes in the pieces of a split, for a format whose types are not known until the last row of the last. */
export interface Drafter {
  /** Reads a table whole. Once all have been added, the results write them, and must be called in the same order. */
  add(table: Table, events: Events, piece?: string): Promise<(sink: Sink) => Promise<void>>;
  close(): void;
}

/** What a module in `formats/<name>/write.ts` exports. `write` neither closes the table nor ends the sink. */
export interface FormatWriter {
  write(table: OutputTable, sink: Sink, options: Options, events: Events): Promise<void>;
  createEncoder?(settings: never, options: Options, events: Events): Encoder | Promise<Encoder>;
  /** `name` is that of the input, for errors. */
  startDrafts?(name: string, options: Options): Promise<Drafter>;
}

/** What sets a format apart. Code outside a format asks for these, and never for its name. */
export type Trait =
  /** It has an encoding, and may go to a terminal. */
  | 'text'
  /** It is binary, but some of its files keep their text in a code page. */
  | 'code-page'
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
  | 'dump'
  | 'sql'
  | 'columnar';

export interface Format {
  readonly name: InputFormat | OutputFormat;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  readonly traits: readonly Trait[];
  readonly reader?: () => Promise<FormatReader>;
  readonly decoder?: () => Promise<FormatDecoder>;
  readonly writer?: () => Promise<FormatWriter>;
}
