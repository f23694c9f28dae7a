import type { KnownCode } from './report.js';

/** For each code of an error: what it means, and what to do about it. */
export const CODES: Record<KnownCode, readonly [meaning: string, help: string]> = {
  'extra-cell': ['A row has more cells than the header.', 'Quote each value that holds the delimiter.'],
  'missing-cell': [
    'A row has fewer cells than the header.',
    'Add the missing cells; an empty one needs its delimiter.',
  ],
  'blank-label': ['A column has no name.', 'Name the column, or remove it.'],
  'duplicate-label': ['A column has the name of an earlier one.', 'Give each column its own name.'],
  'missing-label': ['A field of the schema has no column.', 'Add the column, or remove the field.'],
  'extra-label': ['A column has no field in the schema.', 'Add the field, or remove the column.'],
  'incorrect-label': ['A column has another name or place than in the schema.', 'Rename or move the column.'],
  'type-error': ['A cell does not fit the type and format of its field.', 'Correct the cell, or the field.'],
  'constraint-error': ['A value is missing though required, or breaks a constraint.', 'Correct the cell.'],
  'unique-error': ['A value that must be unique repeats that of an earlier row.', 'Change or remove one of the rows.'],
  'primary-key': ['A row repeats the primary key of an earlier one.', 'Change or remove one of the rows.'],
  'foreign-key': [
    'A key is not found in the table that it refers to.',
    'Correct the key, or add the row that it names.',
  ],
  'rule-error': ['A rule is false for a row.', 'Correct the cells that the rule names.'],
  'encoding-error': [
    "Some bytes are not valid in the file's encoding.",
    'Save the file as UTF-8, or declare its encoding.',
  ],
  'source-error': ['The input is empty, damaged or not a table.', 'Fetch or export the file again.'],
  'unclosed-quote': ['A quote opens a field and is never closed.', 'Close the field, or double the quote.'],
  'stray-quote': ['A quote stands in the middle of a field.', 'Quote the whole field, and double each quote in it.'],
  'record-too-large': ['A record passes the size limit.', 'Look for an unclosed quote, or raise --max-record-size.'],
  'limit-exceeded': ['The input passes a limit, so the rest of it was not checked.', 'The message names the limit.'],
  'conflict-marker': ['The file holds the marks of a merge conflict.', 'Resolve the conflict, and remove its marks.'],
  'byte-count': ["The file's size is not the one that its package declares.", 'Restore the file, or update "bytes".'],
  'hash-count': ["The file's hash is not the one that its package declares.", 'Restore the file, or update "hash".'],
  'blank-row': ['A row has no values.', 'Remove the row.'],
  'mixed-line-ends': ['The records of a file end in different ways.', 'Save the file with one kind of line end.'],
};

/** The same for any code, that of a notice too. */
export function explain(code: string): readonly [meaning: string, help: string] {
  if (Object.hasOwn(CODES, code)) return CODES[code as KnownCode];
  if (code === 'more-errors') return ['The file has more errors than are listed.', 'Raise --max-errors to see them.'];
  return [`csvjet gives the notice ${code}.`, `Follow the hint in the message, or silence it with --ignore ${code}.`];
}
