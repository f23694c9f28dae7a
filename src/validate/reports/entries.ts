import { plural, printable } from '../../base/text.js';
import type { FileReport, ValidationWarning } from '../report.js';

/** An error or a warning, as the reports for CI show it. `text` is on one line, and free of control characters. */
export interface Entry {
  level: 'error' | 'warning';
  code: string;
  line?: number;
  row?: number;
  column?: number;
  text: string;
}

const withHint = (message: string, hint?: string): string => printable(hint ? `${message}; ${hint}` : message);

export function warningText({ message, hint, count }: ValidationWarning): string {
  return withHint(count > 1 ? `${message} (the first of ${count})` : message, hint);
}

/** How many errors a file has beyond those that are listed, in words; undefined if none. */
export function unlisted({ errorCount, errors }: FileReport): string | undefined {
  const more = errorCount - errors.length;
  return more > 0 ? `${plural(more, 'more error')} not listed; --max-errors raises the limit` : undefined;
}

/** A file's errors, a note on those that are not listed, and its warnings, which are errors if `strict`. */
export function* entriesOf(file: FileReport, strict: boolean): Generator<Entry> {
  for (const { code, line, row, column, message, hint } of file.errors) {
    const place = line === undefined && row !== undefined ? ` (row ${row})` : '';
    yield { level: 'error', code, line, row, column, text: withHint(message + place, hint) };
  }
  const rest = unlisted(file);
  if (rest) yield { level: 'error', code: 'more-errors', text: rest };
  for (const warning of file.warnings) {
    yield { level: strict ? 'error' : 'warning', code: warning.code, line: warning.line, text: warningText(warning) };
  }
}

/** JSON text in which no character can upset a terminal or a tool that splits lines. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
