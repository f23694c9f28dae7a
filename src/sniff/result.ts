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

/** A Table Schema field. */
export interface SniffedField {
  name: string;
  type: string;
  format?: string;
  decimalChar?: string;
  groupChar?: string;
}

/** What `sniff` says of one input. People save it for `--dialect`, so a property never changes its meaning. */
export interface SniffResult {
  file: string;
  format: InputFormat;
  compression: 'gzip' | 'zstd' | 'bzip2' | 'xz' | 'zip' | null;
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
  /** Every sheet of a workbook, or table of a page. */
  tables?: readonly TableSummary[];
  fields: readonly SniffedField[];
  /** If not exact: an estimate, or for a stream of unknown size the rows that were seen. */
  rows: number;
  rowsExact: boolean;
  /** In the dialect, from 0 to 1. */
  confidence: number;
  notes: Omit<Notice, 'file'>[];
}
