import type { Position } from '../../base/decoder.js';
import type { DecimalMarks } from '../../base/table/table.js';
import type { Row } from '../../layout/row.js';
import type { Dialect } from './dialect.js';

/** What is known of a delimited input before its first byte is looked at. */
export interface CsvOrigin extends Omit<Position, 'row'> {
  file: string;
  format: 'csv' | 'tsv';
}

/** What the options and detection say about a delimited input, before its header is read. */
export interface Layout {
  dialect: Dialect;
  /** Physical lines above the header, a `sep=` line included. */
  skipLines: number;
  /** 0 if the first row is data. */
  headerRows: number;
  /** The header as repair has mended it. It stands for the `headerRows` records, whose faults are then passed over. */
  labels?: string[];
  /** Last columns with no name and no values, which are dropped. */
  spareColumns: number;
  /** A line that ends the table where it is met: the end of a Markdown code fence. */
  closingLine?: string;
}

/** What later records are compared with, for signs of damage. */
export interface Marks {
  /** How the first line that has an LF ends. */
  lineEnd?: 'LF' | 'CRLF';
  /** The header's line as it was written, unless a row might equal it by chance. */
  header?: string;
  /** Whether a quote is likelier to be a stray one than the writer's own: between tabs, or where there are hardly any. */
  doubtsQuotes: boolean;
  /** If a pipe paused before any line had a delimiter: the last line that is looked at for one. */
  doubtsDelimiterTo?: number;
  /** If the sample holds one table and the text goes on: the offset where the sample ends, and the table's first rows. */
  soleTable?: { end: number; rows: readonly Row[] };
}

/** All that it takes to decode an input's rows from any record on. It is plain data. */
export interface CsvPlan {
  file: string;
  layout: Layout;
  /** As many labels as a regular row has cells, spare columns aside. */
  header: string[];
  hasHeader: boolean;
  headerQuoted?: Uint8Array;
  /** The line on which the header starts. */
  headerLine: number;
  /** The first record after the header. */
  start: Position;
  marks: Marks;
  decimalMarks?: DecimalMarks;
}
