// What spreadsheets wrap around text: a formula around a value, and quotes around a line that they did not split.

import type { Row } from '../../../layout/row.js';
import { USUAL_DELIMITERS } from './choose.js';
import { splitRows } from './split.js';

/** The text that a formula such as `="007"` stands for. Any other cell is returned as it is. */
export function unwrapFormula(cell: string): string {
  return cell[0] === '=' && /^="(?:[^"]|"")*"$/.test(cell) ? cell.slice(2, -1).replaceAll('""', '"') : cell;
}

/** If each row is one quoted cell, and a delimiter splits those alike: that delimiter, and the rows as it splits them. */
export function findWrapping(rows: readonly Row[]): { delimiter: string; rows: Row[] } | undefined {
  if (rows.length < 2 || !rows.every(({ cells, quoted }) => cells.length === 1 && quoted?.[0])) return undefined;
  const lines = rows.map(({ cells }) => cells[0]);
  for (const delimiter of USUAL_DELIMITERS) {
    const inner = splitRows({ lines, from: 0, to: lines.length, isWhole: true }, { delimiter, quote: '"' });
    const names = inner[0]?.cells ?? [];
    // Two parts may be one name, as in "Last, first".
    const isDoubtful = names.length === 2 && (names[1][0] === ' ' || rows.length < 3);
    if (names.length < 2 || isDoubtful || inner.length < rows.length) continue;
    if (inner.some(({ cells, isFaulty }) => isFaulty || cells.length !== names.length)) continue;
    return { delimiter, rows: inner.map((row, index) => ({ ...row, line: rows[index].line })) };
  }
  return undefined;
}
