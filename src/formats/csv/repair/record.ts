import { isUtf8 } from 'node:buffer';
import type { Cursor } from '../cursor.js';
import { type LineSpan, linesAhead } from './ahead.js';
import { type Mend, type Model, mendQuotes } from './mend.js';
import { readingsOf } from './readings.js';

/** A quoted cell with a stray quote in it is followed over this many more lines. */
const LONGEST_CELL = 20;

/**
 * Mends the quotes of the cursor's record, which has a fault or the wrong width, and moves the record's end to where
 * the mended row ends. A line that is a row on its own never becomes part of another.
 */
export function mendRecordQuotes(cursor: Cursor, model: Model): Mend | 'wait' | undefined {
  const { record, input } = cursor;
  const textOf = (start: number, end: number): string => input.toString('utf8', start, end);
  const isRow = ({ start, contentEnd }: LineSpan): boolean =>
    readingsOf(textOf(start, contentEnd), model.dialect).some(({ cells }) => cells.length === model.width);
  const endingWith = ({ contentEnd, end }: LineSpan): Mend | undefined => {
    const mend = isUtf8(input.subarray(record.start, contentEnd))
      ? mendQuotes(textOf(record.start, contentEnd), model)
      : undefined;
    if (mend) Object.assign(record, { contentEnd, end });
    return mend;
  };

  if (!record.fault) {
    // Two stray quotes on different lines pair up, and leave no fault but the width.
    if (cursor.lineAt(record.contentEnd) === cursor.line) return undefined;
    const lines = linesAhead(cursor, record.start, 2);
    if (!lines) return 'wait';
    return lines.length > 1 && isRow(lines[1]) ? endingWith(lines[0]) : undefined;
  }

  const text = textOf(record.start, record.contentEnd);
  const exact = mendQuotes(text, model);
  // If the next quote is on a later line, the cell may really go on there.
  if (exact && record.fault.at < record.contentEnd) return exact;
  const lines = linesAhead(cursor, record.end, LONGEST_CELL);
  if (!lines) return 'wait';
  for (const line of lines) {
    if (isRow(line)) break;
    const mend = endingWith(line);
    if (mend) return mend;
  }
  return exact ?? mendQuotes(text, model, true);
}
