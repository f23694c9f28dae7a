import type { Excerpt } from '../base/errors.js';
import type { Notice } from '../base/events.js';

export type FindingCode =
  | 'extra-cell'
  | 'missing-cell'
  | 'blank-label'
  | 'duplicate-label'
  | 'missing-label'
  | 'extra-label'
  | 'incorrect-label'
  | 'type-error'
  | 'constraint-error'
  | 'unique-error'
  | 'primary-key'
  | 'foreign-key'
  | 'encoding-error'
  | 'source-error'
  | 'unclosed-quote'
  | 'stray-quote'
  | 'record-too-large'
  | 'limit-exceeded';

/** One fault in the data. Each part of its place is there only where it applies, and counts from 1. */
export interface Finding {
  code: FindingCode;
  /** The physical line, or a worksheet's row. */
  line?: number;
  /** Counted without the header. */
  row?: number;
  column?: number;
  /** The column's name. */
  field?: string;
  /** The cell or the label, cut after 1,000 characters. */
  value?: string;
  message: string;
  hint?: string;
  excerpt?: Excerpt;
}

/** A notice about a file. It makes the file invalid only under `strict`. */
export type ValidationWarning = Omit<Notice, 'file'>;

export interface FileReport {
  file: string;
  valid: boolean;
  rows: number;
  /** Of all errors, listed or not. */
  errorCount: number;
  /** The same, for each code that occurred. */
  errorCounts: Partial<Record<FindingCode, number>>;
  /** The first errors, in the order of the input. */
  errors: Finding[];
  warnings: ValidationWarning[];
}

export interface ValidationReport {
  valid: boolean;
  files: FileReport[];
}

export interface ValidationSettings {
  /** A Table Schema, or a JSON Schema for one row; or the path of either, in JSON or YAML. */
  schema?: string | object;
  /** The errors to list for each file; all are counted. Default: 100. */
  maxErrors?: number;
  /** Ends the whole run at the first error. */
  failFast?: boolean;
}
