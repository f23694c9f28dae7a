import type { BadRow, Notice } from '../base/events.js';
import type {
  BadRowOptions,
  ColumnOptions,
  CutOptions,
  FormatOptions,
  InputFormat,
  JoinOptions,
  LayoutOptions,
  NoticeWeights,
  OutputFormat,
  OutputOptions,
  RowOptions,
  SyntaxOptions,
  ThreadOptions,
  TypeOptions,
  WholeTableOptions,
} from '../base/options.js';

import type { Source } from './source.js';

/** A format that can be read and written. */
export type Format = Extract<InputFormat, OutputFormat> & Exclude<OutputFormat, 'table'>;

export interface NoticeOptions extends NoticeWeights {
  /** Hears of what was skipped, padded or guessed. Notices that have a count come when the work ends. */
  onNotice?: (notice: Notice) => void;
}

export interface AbortOptions {
  /** Stops the work and frees its files. What was waiting rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** How to read delimited text. Whatever is left out is detected. */
export interface DialectOptions extends SyntaxOptions, LayoutOptions, BadRowOptions, NoticeOptions {
  /** What `sniff` gave or a Frictionless Table Dialect, or the path of either. Other options override it. */
  dialect?: string | object;
  /** The name, in errors and notices, of a source that is not a file. Its extension is a hint at the format. */
  fileName?: string;
}

export interface RejectOptions {
  /** Receives the bytes of each dropped row, line end included, and its place and cause. It implies `onError: 'skip'`. */
  onReject?: (raw: Uint8Array, row?: BadRow) => void;
  /** Hears of each row that is skipped or mended, as soon as it is met. By default it makes `onError` `'skip'`. */
  onBadRow?: (row: BadRow) => void;
}

/** What the cells of columns mean. */
export interface MeaningOptions extends Omit<TypeOptions, 'types'> {
  /** Table Schema types by column name, such as `integer` or `date:%d/%m/%Y`. */
  types?: Readonly<Record<string, string>>;
}

export interface TransformOptions {
  /** Gives the text for each cell of the rows that the other options leave. `name` is its column's. */
  transform?: (cell: string, name: string, position: number) => string;
}

export interface JoiningOptions<Other> extends Omit<JoinOptions, 'join'> {
  /** A table whose other columns are added to the rows whose keys it has; or several, each with its item of `on`. */
  join?: Other | readonly Other[];
}

/** Which rows and columns to keep. */
export interface ChoiceOptions extends RowOptions, WholeTableOptions, Omit<ColumnOptions, 'rename' | 'add'> {
  /** New column names by the old ones, or a function that gives each column's new name. */
  rename?: Readonly<Record<string, string>> | ((name: string, index: number) => string);
  /** Last columns to add, with the text that every row has in each. */
  add?: Readonly<Record<string, string>>;
}

export interface ParseOptions
  extends DialectOptions,
    RejectOptions,
    ChoiceOptions,
    MeaningOptions,
    TransformOptions,
    JoiningOptions<string | Uint8Array | ArrayBuffer> {
  from?: 'csv' | 'tsv';
}

/** How to read a source of any format. */
export interface SourceOptions extends DialectOptions, AbortOptions, Omit<FormatOptions, 'sheet' | 'table'> {
  /** A worksheet's name, or its position from 0. */
  sheet?: string | number;
  /** A table's position from 0, or text in its id, caption or header. */
  table?: string | number;
  /** Whether a stream or an iterator that is being read is closed afterwards. Default: true. */
  closeSource?: boolean;
  /** Told how many bytes of the sources have been read so far, before any decompression. */
  onProgress?: (bytes: number) => void;
}

export interface ReadOptions
  extends SourceOptions,
    RejectOptions,
    ChoiceOptions,
    CutOptions,
    MeaningOptions,
    TransformOptions,
    JoiningOptions<Source> {}

export interface DecodeOptions {
  /** Whether a validator of whole rows gets `a.b` names as nested objects. Default: true. */
  nest?: boolean;
  /** Whether a validator of whole rows gets no keys for empty cells, so that they can be optional. */
  omitEmpty?: boolean;
}

/** How to write delimited text. The default is commas, LF, and quotes only where they are needed. */
export interface StringifyOptions extends NoticeOptions, Pick<OutputOptions, 'bom' | 'excel' | 'escapeFormulas'> {
  /**
   * The column names. Of objects, just these properties are written; by default all are. `true` takes the header of
   * the table or the reader that is written.
   */
  header?: readonly string[] | true;
  omitHeader?: boolean;
  to?: 'csv' | 'tsv' | 'markdown';
  /** The columns whose values are always quoted, by name or position. The others are quoted where they must be. */
  quoteColumns?: readonly (string | number)[];
  /** With `any`, rows keep their own width. By default a short row is padded and a long one is an error. */
  fields?: 'any';
  delimiter?: string;
  quote?: string;
  /** The character that escapes a quote. By default a quote is doubled. */
  escape?: string;
  newline?: string;
  quoteStyle?: 'minimal' | 'all' | 'nonnumeric' | 'never';
}

export interface BytesOptions extends StringifyOptions {
  encoding?: string;
}

/** What writing and converting have in common. */
export interface DestinationOptions
  extends AbortOptions,
    Pick<
      OutputOptions,
      'append' | 'arrays' | 'nest' | 'omitEmpty' | 'outSheet' | 'sqlDialect' | 'outTable' | 'compression'
    > {
  /** By default a file's extension says, and otherwise the output is delimited. */
  to?: Exclude<OutputFormat, 'table' | 'vertical'>;
  /** Whether a stream that is being written is ended afterwards. Default: true, except for stdout and stderr. */
  closeDestination?: boolean;
}

export interface WriteOptions extends Omit<BytesOptions, 'to'>, DestinationOptions {}

export interface ConvertOptions
  extends Omit<ReadOptions, 'transform'>,
    DestinationOptions,
    Omit<OutputOptions, 'to'>,
    ThreadOptions {}

export interface IndexOptions extends DialectOptions, AbortOptions {
  from?: 'csv' | 'tsv';
  /**
   * `true` builds or reuses the sidecar `FILE.idx`; the `index` of another `IndexedFile` spares the scan. By default
   * the index is built in memory.
   */
  index?: boolean | Uint8Array;
  /** The bytes of memory for recently read rows. Default: 16 MiB. `Infinity` keeps every row that was read. */
  cacheSize?: number;
  /** The text of a cell that a short row lacks. */
  missingCell?: string;
  /** The text of a cell that is there, but empty. */
  emptyCell?: string;
}
