// What stands below the last row of a table: totals, a count of the rows, and notes.
import { quoted } from '../../../base/text.js';
import { isEmpty } from '../detect/blocks.js';
import { CellKind, countFilled, countWords, isFilled, isTyped, kindOf } from '../detect/cells.js';
import { holdsTypedValues, type Profile } from '../detect/profile.js';
import type { Row } from '../detect/split.js';
import type { Tell } from './scene.js';

/** The last line of psql, sqlcmd, mysql and the like. */
export const ROW_COUNT = /^\s*(?:\(\d+ [\p{L} ()]+\)|\d+ (?:rows?|records?|row\(s\))(?: [^,;|\t]*)?)\s*$/iu;

const TOTALS =
  ' total totals subtotal grandtotal sum summe gesamt gesamtsumme totaal totale totalt suma итого 合計 合计 ';
const LONGEST_FOOTER = 20;

export function saysTotal(cell: string): boolean {
  return cell.length < 20 && TOTALS.includes(` ${cell.toLowerCase().replaceAll(' ', '').replace(':', '')} `);
}

/** The number of last rows that are notes, and not rows that were cut short. */
export function countFooter(rows: readonly Row[], width: number, profile: Profile): number {
  const isFull = (row: Row): boolean => row.cells.length === width && countFilled(row.cells) > 1;
  const tail = rows.slice(rows.findLastIndex(isFull) + 1);
  const isNote = (row: Row, index: number): boolean => {
    const [first] = row.cells;
    if (isEmpty(row) || saysTotal(first) || ROW_COUNT.test(first) || /^[-=_*]+$/.test(first)) return true;
    if (isTyped(first) || !isFilled(first)) return false;
    const isApart = tail.slice(0, index + 1).some((one) => one.followsGap || isEmpty(one));
    return (
      isApart ||
      holdsTypedValues(profile[0]) ||
      first.includes(':') ||
      (countWords(first) > 2 && !(profile[0] & CellKind.Phrase))
    );
  };
  return tail.length < rows.length && tail.length <= LONGEST_FOOTER && tail.every(isNote) ? tail.length : 0;
}

/**
 * Tells of a last row that has the table's width, and so no notice of its own. It counts as totals if it says so, holds
 * a number, and is the only one with that label.
 */
export function tellOfFooter(body: readonly Row[], tell: Tell): void {
  const last = body.findLastIndex((row) => !isEmpty(row));
  if (last < 1) return;
  const { cells, line } = body[last];
  const column = cells.findIndex(isFilled);
  const hint = `--skip-footer ${body.length - last} drops it`;
  const isFirst = (isLike: (cell?: string) => boolean): boolean =>
    body.findIndex((row) => isLike(row.cells[column])) === last;
  if (
    cells.length === body[0].cells.length &&
    countFilled(cells) === 1 &&
    /\d /.test(cells[column]) &&
    isFirst((cell = '') => ROW_COUNT.test(cell))
  ) {
    tell(
      { code: 'row-count', message: `kept a last row that counts the others: ${quoted(cells[column])}`, hint },
      line,
    );
  }
  if (last < 2 || !saysTotal(cells[column]) || !cells.some((cell) => kindOf(cell) === CellKind.Number)) return;
  if (!isFirst((cell) => cell === cells[column])) return;
  tell({ code: 'totals-row', message: `kept a last row that looks like totals: ${quoted(cells[column])}`, hint }, line);
}
