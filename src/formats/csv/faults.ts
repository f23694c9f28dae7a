import { CsvjetError } from '../../base/errors.js';
import { recordTooLarge, tooManyColumns } from '../../base/limits.js';
import { plural } from '../../base/text.js';
import type { Cursor } from './cursor.js';
import type { RecordFault } from './record.js';

const WAYS_ON = '--on-error skip drops such rows and --on-error repair mends them';

function strayQuoteError(cursor: Cursor, { field, at, openedAt }: RecordFault): CsvjetError {
  if (openedAt === undefined) {
    return new CsvjetError('stray-quote', 'a quote inside a field that is not quoted', {
      ...cursor.locate(field, at),
      hint: 'quote the field and double its quotes, or leave out --strict to read the quote as text',
    });
  }
  const isSameLine = at < cursor.record.contentEnd;
  const message = isSameLine
    ? 'text follows the quote that closes this field'
    : `the quote that opens this field is not closed: the next quote, on line ${cursor.lineAt(at)}, has text after it`;
  return new CsvjetError('stray-quote', message, {
    ...cursor.locate(field, isSameLine ? at : openedAt),
    hint: `double a quote inside a quoted field, or read it as text with --lazy-quotes; ${WAYS_ON}`,
  });
}

/** The error for the fault in the cursor's record. */
export function syntaxError(cursor: Cursor, fault: RecordFault): CsvjetError {
  const { code, field, at, openedAt } = fault;
  if (code === 'stray-quote') return strayQuoteError(cursor, fault);
  const place = cursor.locate(field, at);
  const error = (message: string, hint: string): CsvjetError => new CsvjetError(code, message, { ...place, hint });
  switch (code) {
    case 'unclosed-quote':
      return error('the quote that opens this field is never closed', `--no-quote reads quotes as text; ${WAYS_ON}`);
    case 'encoding-error':
      return error(
        "these bytes are not valid in the input's encoding",
        'name the right encoding with --encoding; --on-error skip drops such rows',
      );
    case 'record-too-large':
      return error(
        recordTooLarge(cursor.maxRecordSize) + (openedAt === undefined ? '' : ': this quote may never be closed'),
        '--max-record-size raises the limit',
      );
    case 'limit-exceeded':
      return tooManyColumns(place);
  }
}

/** The error for a record with fewer than `min` or more than `max` cells. `expected` ends the message. */
export function widthError(cursor: Cursor, min: number, max: number, expected: string): CsvjetError {
  const { width } = cursor.record;
  const subject = cursor.row === undefined ? 'the header' : `row ${cursor.row + 1}`;
  const message = `${subject} has ${plural(width, 'field')}, ${expected}`;
  const hint = `--fields any keeps rows of any width${cursor.row === undefined ? '' : `; ${WAYS_ON}`}`;
  const otherCauses = cursor.row === 0 ? '; if the header was misread, --skip-lines or --delimiter may help' : '';
  return width < min
    ? cursor.error('missing-cell', message, width, hint)
    : cursor.error('extra-cell', message, max, hint + otherCauses);
}
