import { option } from '../base/mention.js';
import type { KnownCode } from './report.js';

/** A code in words for someone who does not program: a short title, what it means, and what to do about it. */
export type Explanation = readonly [title: string, meaning: string, help: string];

const CHANGE_A_ROW = 'Change or remove one of the rows.';

export const CODES: Record<KnownCode, Explanation> = {
  'extra-cell': [
    'Too many cells',
    'A row has more cells than there are columns.',
    'Often a value holds a comma or another separator, and needs quotes around it.',
  ],
  'missing-cell': [
    'Too few cells',
    'A row has fewer cells than there are columns.',
    'Add the missing cells; an empty one still needs its separator.',
  ],
  'blank-label': ['Column without a name', 'A column has no name.', 'Name the column, or remove it.'],
  'duplicate-label': [
    'Repeated column name',
    'A column has the name of an earlier one.',
    'Give each column its own name.',
  ],
  'missing-label': ['Missing column', 'A column that the table must have is not there.', 'Add the column.'],
  'extra-label': [
    'Unexpected column',
    'The table has a column that its schema does not list.',
    'Remove the column, or have it added to the schema.',
  ],
  'incorrect-label': [
    'Wrong column name',
    'A column does not have the name or the place that is expected.',
    'Rename or move the column.',
  ],
  'type-error': [
    'Wrong kind of value',
    'A cell does not hold the kind of value that its column is for.',
    'Correct the cell.',
  ],
  'constraint-error': [
    'Value missing or not allowed',
    'A cell is empty though it must be filled, or its value is not allowed.',
    'Correct the cell.',
  ],
  'unique-error': ['Repeated value', 'A value that may occur only once is also in an earlier row.', CHANGE_A_ROW],
  'primary-key': ['Repeated key', 'A row has the same identifier as an earlier one.', CHANGE_A_ROW],
  'foreign-key': [
    'Unknown reference',
    'A value is not found in the table that it refers to.',
    'Correct the value, or add the row that it names.',
  ],
  'rule-error': [
    'Broken rule',
    'The data does not follow a rule that was set for it.',
    'Correct the cells that the rule names.',
  ],
  'encoding-error': [
    'Unreadable characters',
    "Some bytes are not valid in the file's encoding.",
    'Save the file as UTF-8.',
  ],
  'source-error': [
    'Unreadable file',
    'The input is empty, damaged or not the table that is expected.',
    'Fetch or export the file again.',
  ],
  'unclosed-quote': [
    'Unclosed quote',
    'A quote opens a cell and is never closed.',
    'Close the cell, or double the quote.',
  ],
  'stray-quote': [
    'Stray quote',
    'A quote stands in the middle of a cell.',
    'Put the whole cell in quotes, and double each quote in it.',
  ],
  'record-too-large': ['Row too long', 'A row passes the size limit.', 'Look for a quote that is never closed.'],
  'limit-exceeded': [
    'Limit passed',
    'The input passes a limit, so the rest of it was not checked.',
    'The message names the limit.',
  ],
  'conflict-marker': [
    'Merge conflict',
    'The file holds the marks of a merge conflict.',
    'Resolve the conflict, and remove its marks.',
  ],
  'byte-count': [
    'Wrong size',
    "The file's size is not the one that its package declares.",
    'Restore the file, or update "bytes".',
  ],
  'hash-count': [
    'Wrong hash',
    "The file's hash is not the one that its package declares.",
    'Restore the file, or update "hash".',
  ],
  'blank-row': ['Empty row', 'A row has no values.', 'Remove the row.'],
  'mixed-line-ends': [
    'Mixed line ends',
    'The rows of a file end in different ways.',
    'Save the file with one kind of line end.',
  ],
  'duplicate-row': ['Repeated row', 'A row is the same as an earlier one in every cell.', 'Remove one of the rows.'],
  'padded-cell': ['Spaces around a value', 'A cell starts or ends with a space.', 'Remove the space.'],
  bom: [
    'Byte order mark',
    'The file starts with an invisible mark of its encoding.',
    'Save it as UTF-8 without a BOM.',
  ],
  crlf: ['Windows line ends', 'Some lines of the file end with CRLF.', 'Save the file with LF line ends.'],
};

export const explanationOf = (code: string): Explanation | undefined =>
  Object.hasOwn(CODES, code) ? CODES[code as KnownCode] : undefined;

/** The meaning and the help for any code, that of a notice too. */
export function explain(code: string): readonly string[] {
  const known = explanationOf(code);
  if (known) return known.slice(1);
  if (code === 'more-errors')
    return ['The file has more errors than are listed.', `Raise ${option('maxErrors')} to see them.`];
  return [
    `csvjet gives the notice ${code}.`,
    `Follow the hint in the message, or silence it with ${option('ignore', [code])}.`,
  ];
}
