import { MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from './limits.js';

const LETTER_A = 0x41;

/** The letters of the column at `position`, from 0: `A`, `Z`, `AA`. */
export function columnLetters(position: number): string {
  const last = String.fromCharCode(LETTER_A + (position % 26));
  return position < 26 ? last : columnLetters(Math.floor(position / 26) - 1) + last;
}

/** The position, from 0, of the column in a reference such as `B7`; -1 if it starts with no letter. */
export function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; at < reference.length; at++) {
    const letter = (reference.charCodeAt(at) & ~0x20) - LETTER_A;
    if (letter < 0 || letter >= 26) break;
    number = number * 26 + letter + 1;
  }
  return number - 1;
}

/** A rectangle of cells, its edges included. Rows count from 1 and columns from 0. */
export interface Area {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

const CORNER = '\\$?([A-Z]{1,3})?\\$?([1-9]\\d*)?';
const AREA = new RegExp(`^(?=\\$?\\w)${CORNER}(?:(:)${CORNER})?$`, 'i');

/** Reads `B2:F90` or `B2`. An edge that is left out, as in `B:F`, `2:90` and `B2:`, is the sheet's own. */
export function parseArea(text: string): Area | undefined {
  const match = AREA.exec(text);
  if (!match) return undefined;
  const [, firstLetters = 'A', firstRow = '1'] = match;
  const [lastLetters, lastRow] = match[3] ? match.slice(4) : match.slice(1);
  const rows = [Number(firstRow), lastRow ? Number(lastRow) : MAX_SHEET_ROWS];
  const columns = [columnOf(firstLetters), lastLetters ? columnOf(lastLetters) : MAX_SHEET_COLUMNS - 1];
  const [top, left] = [Math.min(...rows), Math.min(...columns)];
  if (top > MAX_SHEET_ROWS || Math.max(...columns) >= MAX_SHEET_COLUMNS) return undefined;
  return { top, left, bottom: Math.min(Math.max(...rows), MAX_SHEET_ROWS), right: Math.max(...columns) };
}

export function areaText({ top, left, bottom, right }: Area): string {
  return `${columnLetters(left)}${top}:${columnLetters(right)}${bottom}`;
}
