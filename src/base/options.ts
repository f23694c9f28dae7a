export type InputFormat = 'csv' | 'tsv' | 'json' | 'jsonl' | 'html' | 'markdown' | 'xlsx' | 'parquet';
export type OutputFormat = InputFormat | 'table';
export type QuoteStyle = 'minimal' | 'all' | 'nonnumeric' | 'original' | 'never';

/** How to read an input. Whatever is left out is detected. */
export interface InputOptions {
  from?: InputFormat;
  delimiter?: string;
  /** One character, or `false` to read quotes as text. */
  quote?: string | false;
  /** The character that escapes a quote. By default a quote is doubled. */
  escape?: string;
  /** The record ending. By default LF, CRLF and CR all end a record. */
  newline?: string;
  /** Lines that start with this are skipped. */
  comment?: string;
  /** Whether spaces after a delimiter belong to the delimiter. */
  skipInitialSpace?: boolean;
  /** Strips both ends of each cell, or only its start. */
  trim?: boolean | 'start';
  /** The characters to strip, in place of spaces and tabs. Implies `trim`. */
  trimChars?: string;
  encoding?: string;
  /** Whether the first row is the header. Default: true. */
  header?: boolean | 'infer';
  /** The number of header rows, which are joined with a space. */
  headerRows?: number;
  /** Names the columns, in place of the header's names if there is one. */
  names?: readonly string[];
  /** Lines above the header. */
  skipLines?: number;
  /** Rows at the end to leave out. */
  skipFooter?: number;
  /** Leaves out rows whose cells are all empty. */
  skipEmptyRows?: boolean;
  /** Enforces a row width. With a range or `any`, rows keep their own width. */
  fields?: number | { min: number; max: number } | 'any';
  /** Reads a quote inside a quoted field as text, unless a delimiter or a line end follows it. */
  lazyQuotes?: boolean;
  /** Whether to stop at a bad row (the default), drop it, or mend it. */
  onError?: 'fail' | 'skip' | 'repair';
  /** Detects and mends nothing: RFC 4180 and UTF-8, unless other options say otherwise. */
  strict?: boolean;
  /** The number of bytes that detection looks at. */
  sample?: number;
  /** In bytes. */
  maxRecordSize?: number;
  /** A worksheet's name, or its position from 1. */
  sheet?: string | number;
  /** A table's position from 1, or text in its id, caption or header. */
  table?: string | number;
  /** The dotted path to the array of rows in a JSON document. */
  jsonPath?: string;
}

/** Which rows and columns to keep. */
export interface SelectOptions {
  /** A selector, as on the command line, or a list of exact names and positions from 0. */
  columns?: string | readonly (string | number)[];
  /** Passes over a selector item that matches nothing. */
  ignoreMissing?: boolean;
  /** Pairs of an old and a new column name. */
  rename?: readonly (readonly [string, string])[];
  /** The name of an added column that holds each row's file name. */
  sourceColumn?: string;
  /** Rows to leave out at the start. */
  skip?: number;
  /** The greatest number of rows. */
  limit?: number;
  /** Keeps the records that start at offset `start` or later and before `end`. */
  bytes?: { start: number; end?: number };
  /** Keeps share `index`, from 0, of a file cut into `count` shares. */
  part?: { index: number; count: number };
  /** Builds or reuses the sidecar `FILE.idx`, to seek in place of scanning. */
  index?: boolean;
}

/** How text becomes typed values, for outputs that have types. */
export interface TypeOptions {
  /** Whether to infer a type for each column. Default: true. */
  infer?: boolean;
  /** Pairs of a column name and a Table Schema type, with `:FORMAT` after it where it needs one. */
  types?: readonly (readonly [string, string])[];
  /** A Table Schema, or the path of one. */
  schema?: string | object;
  /** Cell texts that mean "no value". */
  nulls?: readonly string[];
  decimalChar?: string;
  groupChar?: string;
}

/** How to write a table. */
export interface OutputOptions {
  to?: OutputFormat;
  /** Adds rows to an existing file, in its dialect and column order. */
  append?: boolean;
  outDelimiter?: string;
  outQuote?: string;
  outEscape?: string;
  outNewline?: string;
  quoteStyle?: QuoteStyle;
  outEncoding?: string;
  bom?: 'auto' | 'always' | 'never';
  omitHeader?: boolean;
  /** A BOM, CRLF and `escapeFormulas`. */
  excel?: boolean;
  /** Puts `'` before text that a spreadsheet would run as a formula. */
  escapeFormulas?: boolean;
  /** JSON: rows as arrays, the header first. */
  arrays?: boolean;
  /** JSON: `a.b` names as nested objects. */
  nest?: boolean;
  /** JSON: no keys for empty cells. */
  omitEmpty?: boolean;
  /** Table: the width to fit, in terminal columns. */
  maxWidth?: number;
  /** Table: wraps long cells in place of clipping them. */
  wrap?: boolean;
  /** Table: whether to use colour. */
  color?: boolean;
}

export interface Options extends InputOptions, SelectOptions, TypeOptions, OutputOptions {
  /** The number of threads for a large file. */
  threads?: number;
  /** Whether the command is meant for JSON, so that doubtful input gets JSON's errors and is not taken for CSV. */
  expectsJson?: boolean;
  /** Pins the engine, to compare the two. By default the kernels run on all but the smallest inputs. */
  engine?: 'fast' | 'plain';
  split?: { shareSize: number; workerFile: string; mainRests?: boolean };
}
