import type { Options } from '../../../base/options.js';
import { extentOf, isFilled } from '../../../layout/cells.js';
import { countPreamble, looksAbove } from '../../../layout/preamble.js';
import { commonWidth, type Row } from '../../../layout/row.js';
import { isRagged } from '../widths.js';
import type { Frame } from './frame.js';
import { countRemarks } from './remarks.js';
import type { Reading } from './score.js';
import { splitRows } from './split.js';

/** The table in the sample. */
export interface Located extends Pick<Reading, 'dialect' | 'rows'> {
  /** The index of its first line. */
  start: number;
  /** The first of the `#` lines among its rows, if they are comments. */
  firstComment?: number;
}

/** The `#` lines among the rows are comments if none has the table's width, and they read like remarks. */
function findComments(rows: readonly Row[], followsRemarks: boolean): Row[] {
  const isHashed = (row: Row): boolean => row.cells[0][0] === '#' && !row.quoted?.[0];
  const hashed = rows.filter(isHashed);
  if (hashed.length === 0 || hashed[0] === rows[0]) return [];
  const { length } = rows[0].cells;
  const isRemark = ({ cells }: Row): boolean => cells.length !== length && (followsRemarks || /^#+ \D/.test(cells[0]));
  const others = rows.filter((row) => !isHashed(row));
  return length > 1 && commonWidth(others, () => 1) === length && hashed.every(isRemark) ? hashed : [];
}

/** Whether a space follows every delimiter. At the end of a line it may have been stripped. */
function isSpaced(rows: readonly Row[]): boolean {
  const hasSpaces = ({ cells }: Row): boolean =>
    cells.every((cell, at) => at === 0 || cell[0] === ' ' || (cell === '' && at === cells.length - 1));
  return rows[0]?.cells[1]?.[0] === ' ' && rows.every((row) => hasSpaces(row) || !row.cells.some(isFilled));
}

/** Finds where the table starts, and the parts of the dialect that only its own rows can tell. */
export function locateTable(frame: Frame, reading: Reading, options: Options): Located {
  const { head, hashEnd } = frame;
  const dialect = { ...reading.dialect };

  let { rows } = reading;
  let skipped = 0;
  if (hashEnd > head.from && !(rows[0]?.line < hashEnd)) {
    // A remark's quotes need not pair up, so each line is split on its own.
    const hashed = head.lines
      .slice(head.from, hashEnd)
      .flatMap((_, at) => splitRows({ ...head, from: head.from + at, to: head.from + at + 1 }, dialect));
    skipped = looksAbove(options) ? countRemarks(hashed, rows, dialect.delimiter) : 0;
    if (skipped < hashed.length) rows = splitRows({ ...head, from: hashed[skipped].line }, dialect);
  }
  const followsRemarks = skipped > 0;
  const titles = looksAbove(options) ? countPreamble(rows, options) : 0;
  if (titles > 0) rows = rows.slice(titles);
  const start = skipped + titles > 0 ? rows[0].line : head.from;

  const mayComment =
    dialect.comment === undefined &&
    !options.declared &&
    !isRagged(options) &&
    !`${dialect.delimiter}${dialect.quote}`.includes('#');
  const comments = mayComment ? findComments(rows, followsRemarks || head.lines[0][0] === '#') : [];
  if (comments.length > 0) {
    dialect.comment = '#';
    rows = splitRows({ ...head, from: start }, dialect);
  }
  // The spaces inside `"a"," b"` belong to the values.
  const isBare = (): boolean =>
    !head.lines.slice(start, head.to).some((line) => line.includes(`${dialect.delimiter}${dialect.quote} `));
  if (dialect.skipInitialSpace === undefined && !dialect.delimiter.endsWith(' ') && isSpaced(rows) && isBare()) {
    dialect.skipInitialSpace = true;
  }
  return { dialect, rows, start, firstComment: comments[0]?.line };
}

/** The number of last columns that have no name, and no value anywhere in the sample. */
export function countSpareColumns(frame: Frame, table: Located, headerRows: number, options: Options): number {
  const { rows, dialect, start } = table;
  if (headerRows === 0 || rows.length === 0 || options.fields !== undefined || options.declared) return 0;
  // With no row below it, the header itself may be cut.
  if (rows.length <= headerRows && !frame.head.isWhole) return 0;
  const width = Math.max(...rows.slice(0, headerRows).map((row) => row.cells.length));
  const unused = (some: readonly Row[]): number => {
    let used = Math.max(1, options.names?.length ?? 0);
    for (let index = 0; index < some.length && used < width; index++) {
      const { cells } = some[index];
      const extent =
        dialect.skipInitialSpace || options.trim ? extentOf(cells) : cells.findLastIndex((cell) => cell !== '') + 1;
      // A row that is too long may be mended or left out.
      if (cells.length <= width || (options.onError ?? 'fail') === 'fail') used = Math.max(used, extent);
    }
    return Math.max(0, width - used);
  };
  if (unused(rows) === 0 || !rows[0].cells.some(isFilled)) return 0;
  return unused(frame.head.isWhole ? rows : splitRows({ ...frame.all(), from: start }, dialect));
}
