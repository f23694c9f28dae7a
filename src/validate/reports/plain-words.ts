// The HTML report's words. Its reader has a spreadsheet open, and no command line.
import { quoted } from '../../base/text.js';
import type { FileReport, Finding } from '../report.js';

type Fault = Pick<Finding, 'code' | 'line' | 'row' | 'message' | 'hint' | 'options' | 'repeats' | 'excerpt'>;

/** The messages of these count rows or lines in other ways than a spreadsheet does. */
const ROW_MESSAGES: Record<string, string | undefined> = {
  'missing-cell': 'the row ends before its last column',
  'extra-cell': 'the row goes on after its last column',
  'stray-quote': 'a quote stands in the middle of a cell',
};

/** A hint that names a flag, or a property of a schema, is for whoever runs the check. */
const FOR_PROGRAMMERS = /(?:^|\s)--\w|"\w+":|csvjet\./;

/** The row's number in a spreadsheet. In a format that none opens, such as JSON, it is that of the record. */
export function rowNumber({ cells }: FileReport, { line, row }: Pick<Fault, 'line' | 'row'>): number | undefined {
  const sheet = cells?.sheetRows;
  if (!sheet) return row;
  return line === undefined ? row && sheet.ofRecord(row) : sheet.ofLine(line);
}

/** What is wrong, with every row under the number that a spreadsheet gives it. `files` are all those of the report. */
export function plainMessage(fault: Fault, file: FileReport, files: readonly FileReport[]): string {
  const { code, message, hint, options, repeats, excerpt } = fault;
  if (repeats) {
    const other = repeats.file === undefined ? file : files.find((each) => each.file === repeats.file);
    // A part that was read only for its keys is not in the report, and its rows were not followed.
    const row = other ? `row ${rowNumber(other, repeats)}` : 'a row';
    const what = code === 'duplicate-row' ? 'is the same' : `has the same ${code === 'primary-key' ? 'key' : 'value'}`;
    return `${row}${repeats.file === undefined ? '' : ` of ${repeats.file}`} ${what}`;
  }
  const own = ROW_MESSAGES[code];
  if (own) return excerpt ? `${own}; it is written as ${excerpt.text}` : own;
  const clauses =
    hint
      ?.split('; ')
      .filter((clause) => !FOR_PROGRAMMERS.test(clause) && !options?.some((key) => clause.includes(key))) ?? [];
  return [message, ...clauses].join('; ');
}

export const subjectOf = ({ field, rule }: Pick<Finding, 'field' | 'rule'>): string =>
  rule === undefined ? (field === undefined ? '' : ` in ${quoted(field)}`) : `: ${rule}`;
