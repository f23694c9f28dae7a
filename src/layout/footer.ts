// What stands below the last row of a table: totals, a count of the rows, and notes.
import { CellKind, countFilled, countWords, isFilled, isTyped, kindOf, TEXT } from './cells.js';
import { holdsTypedValues, learnProfile } from './profile.js';
import { isEmpty, type Row } from './row.js';

/** The last line of psql, sqlcmd, mysql and the like. */
export const ROW_COUNT = /^\s*(?:\(\d+ [\p{L} ()]+\)|\d+ (?:rows?|records?|row\(s\))(?: [^,;|\t]*)?)\s*$/iu;

const TOTALS =
  ' total totals subtotal grandtotal sum summe gesamt gesamtsumme insgesamt totaal totale totalt suma итого 合計 合计 ';
const MOST_LABEL_WORDS = 5;
const LONGEST_FOOTER = 100;
const LONGEST_SUMMARY = 8;
/** This many first rows show what a row of data is like. */
const USUAL_ROWS = 40;

/** After so many rows with a first cell, one without it is unlikely to be data. */
const KEYED_ROWS = 16;

const isTotalWord = (word: string): boolean => TOTALS.includes(` ${word.toLowerCase().replace(':', '')} `);

/** Whether a short cell has a word for a total in it. That alone proves nothing: `Total Recall` is a film. */
export function mentionsTotal(cell: string): boolean {
  const words = cell.trim().split(' ', MOST_LABEL_WORDS + 1);
  return words.length <= MOST_LABEL_WORDS && words.some(isTotalWord);
}

/** Whether a cell of the row is the sum of its column. If `above` are only some of the rows, a larger value counts too. */
function holdsSum({ cells }: Row, above: readonly Row[], isComplete: boolean): boolean {
  return ['.', ','].some((mark) => {
    const amountOf = (cell = ''): number => {
      if (kindOf(cell) !== CellKind.Number) return 0;
      const digits = cell.replace(mark === '.' ? /[^\d.]/g : /[^\d,]/g, '').replace(',', '.');
      return Number(digits) * (/[-(]/.test(cell) ? -1 : 1);
    };
    return cells.some((cell, column) => {
      const [own, sum] = [amountOf(cell), above.reduce((total, row) => total + amountOf(row.cells[column]), 0)];
      return sum !== 0 && (isComplete ? Math.abs(own - sum) < Math.abs(sum) / 1e4 : own / sum >= 1);
    });
  });
}

/**
 * The label of a row of totals, if `row` is one. A label that says nothing but `Total` is believed. A longer one, or
 * none, must be borne out: by the sum, or by cells that the rows above fill with something else.
 */
function totalsLabel(row: Row, above: readonly Row[], isComplete: boolean): string | undefined {
  const { cells } = row;
  if (above.length === 0 || !cells.some((cell) => kindOf(cell) === CellKind.Number)) return undefined;
  const column = cells.findIndex((cell) => kindOf(cell) & TEXT);
  if (column < 0) {
    // Sums and means come without a label too. They show by lacking the first cell, which all rows of data have.
    const keyed = above.findLastIndex((other) => isFilled(other.cells[0])) + 1;
    const lacksKey = !isFilled(cells[0]) && above.slice(0, keyed).every((other) => isFilled(other.cells[0]));
    const isRare = keyed >= KEYED_ROWS * (above.length - keyed + 1);
    const isSum = keyed > 2 && isComplete && holdsSum(row, above.slice(0, keyed), true);
    return lacksKey && (isRare || isSum) ? cells.find(isFilled) : undefined;
  }
  const label = cells[column];
  if (!mentionsTotal(label) || above.some((other) => other.cells[column] === label)) return undefined;
  const isFirst = cells.findIndex(isFilled) === column;
  if (isFirst && isTotalWord(label.replaceAll(' ', ''))) return label;
  const usual = above.slice(0, USUAL_ROWS);
  const isOutOfPlace = (cell: string, at: number): boolean =>
    at === column
      ? usual.every((other) => !(kindOf(other.cells[at] ?? '') & TEXT))
      : !isFilled(cell) && usual.every((other) => kindOf(other.cells[at] ?? '') & (TEXT | CellKind.Moment));
  return cells.some(isOutOfPlace) || holdsSum(row, above, isComplete) ? label : undefined;
}

/**
 * The index of a few last rows that a gap sets off, and whose first cells are unlike those of the table: figures that
 * were worked out from it. It is the length of `body` if there are none.
 */
function findSummary(body: readonly Row[]): number {
  const isGap = (row: Row, index: number): boolean =>
    index > 0 && (row.followsGap === true || isEmpty(body[index - 1]));
  const start = body.findLastIndex((row, index) => isGap(row, index) && !isEmpty(row));
  if (start < 3 || body.length - start > Math.min(start, LONGEST_SUMMARY) || body[1].followsGap) return body.length;
  const firstKind = ({ cells }: Row): number => (kindOf(cells[0]) & TEXT ? TEXT : kindOf(cells[0]));
  const kinds = new Set(body.slice(0, start).flatMap((row) => (isEmpty(row) ? [] : firstKind(row))));
  return body.slice(start).every((row) => isEmpty(row) || !kinds.has(firstKind(row))) ? start : body.length;
}

export interface Footer {
  /** The number of last rows that are not data, including the empty rows among and above them. */
  rows: number;
  /** The footer's first row with text, which the notice quotes. */
  sign: { kind: 'totals' | 'count' | 'note'; text: string; row: Row };
}

/** The footer below the rows of a table. `isComplete` says whether `body` has all of those, or only the first and last. */
export function findFooter(body: readonly Row[], width: number, isComplete: boolean): Footer | undefined {
  const usual = body.slice(0, Math.min(USUAL_ROWS, Math.max(body.length - 1, 1))).filter((row) => !isEmpty(row));
  const fill = usual.map(({ cells }) => countFilled(cells)).sort((a, b) => b - a)[Math.floor(usual.length / 4)] ?? 0;
  const isSlight = ({ cells }: Row): boolean =>
    (countFilled(cells) < 2 && fill > 1) ||
    2 * countFilled(cells) < fill ||
    (cells.length !== width && usual.some((row) => row.cells.length === width));
  let start = body.length;
  while (start > 0 && (isSlight(body[start - 1]) || isEmpty(body[start - 1]))) start--;
  const profile = start < body.length ? learnProfile(body.slice(0, start), width) : [];

  const noteIn = (index: number): Footer['sign'] | undefined => {
    const row = body[index];
    const column = row.cells.findIndex(isFilled);
    const text = row.cells[column];
    if (ROW_COUNT.test(text) && !body.slice(0, index).some(({ cells }) => ROW_COUNT.test(cells[column] ?? '')))
      return { kind: 'count', text, row };
    if (index < start || (isTyped(text) && countFilled(row.cells) > 1)) return undefined;
    const isApart = body.slice(start, index + 1).some((one) => one.followsGap || isEmpty(one)) && !body[1].followsGap;
    const holdsValues = row.cells.some((cell, at) => isTyped(cell) && holdsTypedValues(profile[at]));
    // A row of full width may be data whose other cells are empty, so its text must be longer to count as a sentence.
    const isSentence = countWords(text) > (row.cells.length === width ? 4 : 2) && !(profile[0] & CellKind.Phrase);
    const isMisplaced = column === 0 && (holdsTypedValues(profile[0]) || isSentence);
    const isRemark =
      /^[-=_*]+$|:(?:\s|$)/.test(text) || isTotalWord(text) || ((isApart || isMisplaced) && !holdsValues);
    return (isTyped(text) ? isApart && !holdsValues : isRemark) ? { kind: 'note', text, row } : undefined;
  };
  const summary = findSummary(body);
  let footer: Footer | undefined;
  for (let index = body.length - 1; index > 0; index--) {
    if (index < body.length - LONGEST_FOOTER) return undefined;
    const row = body[index];
    if (isEmpty(row)) {
      if (footer) footer.rows++;
      continue;
    }
    const mayBeTotals = !isFilled(row.cells[0]) || row.cells.some(mentionsTotal);
    const above = mayBeTotals ? body.slice(0, index).filter((other) => !isEmpty(other)) : [];
    const isFigure = index >= summary && row.cells.some((cell) => kindOf(cell) === CellKind.Number);
    const text = totalsLabel(row, above, isComplete) ?? (isFigure ? row.cells.find(isFilled) : undefined);
    const mayBeNote = index >= start || countFilled(row.cells) === 1;
    const sign = text === undefined ? mayBeNote && noteIn(index) : ({ kind: 'totals', text, row } as const);
    if (!sign) break;
    footer = { rows: body.length - index, sign };
  }
  return footer;
}
