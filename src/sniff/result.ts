import type { Notice } from '../base/events.js';
import type { TableSummary } from '../base/format.js';
import type { InputFormat } from '../base/options.js';

/** A Frictionless Table Dialect. */
export interface SniffedDialect {
  delimiter: string;
  /** Absent if quotes are text. */
  quoteChar?: string;
  doubleQuote: boolean;
  escapeChar?: string;
  commentChar?: string;
  lineTerminator: string;
  skipInitialSpace: boolean;
  /** Whether the first row looks like a header. `headerRows` says how it is read. */
  header: boolean;
}

/** What a column holds, over the whole input. */
export interface FieldStats {
  /** The cells that are empty or null. */
  empty: number;
  /** The number of different texts among the other cells. It is an estimate above 10,000. */
  distinct: number;
  distinctExact: boolean;
  /** Of numbers, dates (in ISO 8601) and text. A number that a double would change is given as a string. */
  min?: number | string;
  max?: number | string;
  /** Of numbers. */
  mean?: number;
  /** Of numbers and dates: about how many lie in each of up to 20 equal steps from `min` to `max`. */
  histogram?: number[];
  /** Up to five of the commonest values. Unless `distinctExact`, rare ones are left out and a count may be too low. */
  top: { value: string; count: number }[];
}

/** A Table Schema field. */
export interface SniffedField {
  name: string;
  type: string;
  format?: string;
  decimalChar?: string;
  groupChar?: string;
  /** Only if asked for. */
  stats?: FieldStats;
}

/** A Table Schema that was drafted from some tables. */
export interface DraftedSchema {
  fields: (Omit<SniffedField, 'stats'> & { constraints?: object })[];
  fieldsMatch?: string;
  missingValues?: string[];
}

export interface SniffedTable extends TableSummary {
  /** From 0, as the library's `sheet` and `table` take it. */
  index: number;
}

/** What `sniff` says of one input. People save it for `--dialect`, so a property never changes its meaning. */
export interface SniffResult {
  file: string;
  format: InputFormat;
  compression: 'gzip' | 'zstd' | 'bzip2' | 'xz' | 'zip' | 'tar' | null;
  /** Null for a binary format. */
  encoding: string | null;
  bom: boolean;
  /** Null unless the input is delimited. */
  dialect: SniffedDialect | null;
  /** Physical lines above the header, a `sep=` line included. */
  skipLines: number;
  /** The rows of delimited input that are read as its header. */
  headerRows?: number;
  /** False if quotes are read as text. */
  quote?: false;
  /** The only record ending, where LF, CRLF and CR do not all end a record. */
  newline?: string;
  /** The options that chose this part of the input, if any did. */
  sheet?: string | number;
  table?: string | number;
  jsonPath?: string;
  /** Every sheet of a workbook, or table of a page or a text. */
  tables?: readonly SniffedTable[];
  /** The tables of a zip archive or a folder, and the one that is described. */
  members?: readonly string[];
  member?: string;
  fields: readonly SniffedField[];
  /** If not exact: an estimate, or for a stream of unknown size the rows that were seen. */
  rows: number;
  rowsExact: boolean;
  /** In the dialect, from 0 to 1. */
  confidence: number;
  notes: Omit<Notice, 'file'>[];
}
