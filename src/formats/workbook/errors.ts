import { CsvjetError } from '../../base/errors.js';
import { DEFAULT_MAX_RECORD_SIZE, recordTooLarge } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { MAX_SHARED_STRINGS_SIZE, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS, MIB } from './limits.js';

// `line` is always a worksheet row.

/** The error for a workbook that breaks its format's rules. */
export function damaged(file: string, cause: string, line?: number): CsvjetError {
  return new CsvjetError('source-error', `the workbook is damaged: ${cause}`, { file, line });
}

export function encrypted(file: string): CsvjetError {
  const hint = 'open it in a spreadsheet program, and save it with no password';
  return new CsvjetError('source-error', 'the workbook is encrypted with a password', { file, hint });
}

export function overLimit(file: string, what: string, line?: number, hint?: string): CsvjetError {
  return new CsvjetError('limit-exceeded', `${what}, which is the limit`, { file, line, hint });
}

export function tooLarge(file: string, limit: number, line?: number): CsvjetError {
  const hint = `${option('maxRecordSize')} raises the limit`;
  return new CsvjetError('record-too-large', recordTooLarge(limit), { file, line, hint });
}

export function checkStringsSize(file: string, size: number): void {
  if (size <= MAX_SHARED_STRINGS_SIZE) return;
  throw overLimit(file, `the shared strings unpack to more than ${MAX_SHARED_STRINGS_SIZE / MIB} MiB`);
}

/** Refuses a place past the edges of a worksheet. `row` counts from 1, and `column` from 0. */
export function checkOnSheet(file: string, row: number, column: number, line: number | undefined): void {
  if (row <= MAX_SHEET_ROWS && column < MAX_SHEET_COLUMNS) return;
  const edge = row > MAX_SHEET_ROWS ? 'row 1,048,576' : 'column 16,384 (XFD)';
  throw new CsvjetError('limit-exceeded', `the sheet goes on past ${edge}, which is a worksheet's limit`, {
    file,
    line,
  });
}

/** Stops a row that is still being gathered from taking all memory. A lower limit is left to whoever sees its values. */
export function checkRowSize(file: string, size: number, { maxRecordSize = 0 }: Options, line?: number): void {
  const limit = Math.max(maxRecordSize, DEFAULT_MAX_RECORD_SIZE);
  if (size > limit) throw tooLarge(file, maxRecordSize || limit, line);
}
