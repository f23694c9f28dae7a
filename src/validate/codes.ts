// What reports say of a code besides its sentence, in words for someone who does not program.
import { option } from '../base/mention.js';
import { sentenceOf } from '../base/notice-codes.js';
import type { KnownCode } from './report.js';

const CHANGE_A_ROW = 'Change or remove one of the rows.';

const CODES: Record<KnownCode, readonly [title: string, remedy: string]> = {
  'extra-cell': ['Too many cells', 'Often a value holds a comma or another separator, and needs quotes around it.'],
  'missing-cell': ['Too few cells', 'Add the missing cells; an empty one still needs its separator.'],
  'blank-label': ['Column without a name', 'Name the column, or remove it.'],
  'duplicate-label': ['Repeated column name', 'Give each column its own name.'],
  'missing-label': ['Missing column', 'Add the column.'],
  'extra-label': ['Unexpected column', 'Remove the column, or have it added to the schema.'],
  'incorrect-label': ['Wrong column name', 'Rename or move the column.'],
  'type-error': ['Wrong kind of value', 'Correct the cell.'],
  'constraint-error': ['Value missing or not allowed', 'Correct the cell.'],
  'unique-error': ['Repeated value', CHANGE_A_ROW],
  'primary-key': ['Repeated key', CHANGE_A_ROW],
  'foreign-key': ['Unknown reference', 'Correct the value, or add the row that it names.'],
  'rule-error': ['Broken rule', 'Correct the cells that the rule names.'],
  'encoding-error': ['Unreadable characters', 'Save the file as UTF-8.'],
  'source-error': ['Unreadable file', 'Fetch or export the file again.'],
  'unclosed-quote': ['Unclosed quote', 'Close the cell, or double the quote.'],
  'stray-quote': ['Stray quote', 'Put the whole cell in quotes, and double each quote in it.'],
  'record-too-large': ['Row too long', 'Look for a quote that is never closed.'],
  'limit-exceeded': ['Limit passed', 'The message names the limit.'],
  'conflict-marker': ['Merge conflict', 'Resolve the conflict, and remove its marks.'],
  'byte-count': ['Wrong size', 'Restore the file, or update "bytes".'],
  'hash-count': ['Wrong hash', 'Restore the file, or update "hash".'],
  'blank-row': ['Empty row', 'Remove the row.'],
  'mixed-line-ends': ['Mixed line ends', 'Save the file with one kind of line end.'],
  'duplicate-row': ['Repeated row', 'Remove one of the rows.'],
  'padded-cell': ['Spaces around a value', 'Remove the space.'],
  bom: ['Byte order mark', 'Save it as UTF-8 without a BOM.'],
  crlf: ['Windows line ends', 'Save the file with LF line ends.'],
};

const entryOf = (code: string) => (Object.hasOwn(CODES, code) ? CODES[code as KnownCode] : undefined);

/** A code as a title. That of a notice is made from the code's own words. */
export const titleOf = (code: string): string =>
  entryOf(code)?.[0] ?? code[0].toUpperCase() + code.slice(1).replaceAll('-', ' ');

/** What a code means, and what the data's owner can do about it. */
export const plainExplanation = (code: string): string => [sentenceOf(code), entryOf(code)?.[1]].join(' ').trim();

/** The meaning and the remedy for any code, for whoever runs the check. */
export function explain(code: string): readonly string[] {
  const remedy =
    code === 'more-errors'
      ? `Raise ${option('maxErrors')} to see them.`
      : `Follow the hint in the message, or silence it with ${option('ignore', [code])}.`;
  return [sentenceOf(code) ?? code, entryOf(code)?.[1] ?? remedy];
}
