import { ROWS_TO_JUDGE } from '../../../layout/next-table.js';
import type { Row } from '../../../layout/row.js';
import type { Cursor } from '../cursor.js';
import { splitRows } from '../detect/split.js';
import { Tokens, UNDECIDED } from '../tokens.js';

/** Repair looks no further than this past a record. */
const REACH = 1024 * 1024;

/** A physical line, as offsets into the cursor's input. */
export interface LineSpan {
  start: number;
  contentEnd: number;
  end: number;
}

/**
 * Up to `count` lines from offset `from` on; undefined if that takes more input. The answer does not depend on how
 * much input is at hand.
 */
export function linesAhead(cursor: Cursor, from: number, count: number): LineSpan[] | undefined {
  const { input } = cursor;
  const isClipped = input.length > from + REACH;
  const tokens = new Tokens(cursor.parser.dialect);
  Object.assign(tokens, { input, end: isClipped ? from + REACH : input.length, isLast: cursor.isLast && !isClipped });
  const lines: LineSpan[] = [];
  for (let start = from; lines.length < count && !(tokens.isLast && start >= input.length); ) {
    const contentEnd = tokens.findNewline(start);
    if (contentEnd === UNDECIDED) return isClipped ? lines : undefined;
    const end = contentEnd + tokens.matchNewline(contentEnd);
    lines.push({ start, contentEnd, end });
    start = end;
  }
  return lines;
}

/** The rows from the cursor's record on, enough to judge whether a table ends there; undefined if that takes more input. */
export function rowsAhead(cursor: Cursor): Row[] | undefined {
  const spans = linesAhead(cursor, cursor.record.start, ROWS_TO_JUDGE);
  const lines = spans?.map(({ start, contentEnd }) => cursor.input.toString('utf8', start, contentEnd));
  return lines && splitRows({ lines, from: 0, to: lines.length, isWhole: false }, cursor.parser.dialect);
}
