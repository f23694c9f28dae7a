// Notices about values that are kept as they are written, though they were probably not meant so.
import { option } from '../../../base/mention.js';
import { quoted } from '../../../base/text.js';
import { isFilled } from '../../../layout/cells.js';
import type { Row } from '../../../layout/row.js';
import { findWrapping, unwrapFormula } from '../detect/wrapping.js';
import type { Findings } from './findings.js';

const PADDED_COLUMNS = 32;
const PADDED_ROWS = 6;

function tellOfPadding({ table: { rows, dialect }, headerRows, options, tell }: Findings): void {
  if (options.trim || options.trimChars !== undefined || rows.length <= headerRows) return;
  const isPadded = ({ cells, quoted: wasQuoted }: Row, column: number): boolean => {
    const cell = cells[column];
    if (!cell || wasQuoted?.[column] || cell.trim().length === cell.length || !isFilled(cell)) return false;
    return cell.trimEnd() !== cell || !(dialect.skipInitialSpace && (column > 0 || dialect.delimiter === ' '));
  };
  const names = rows[0].cells;
  const body = rows.slice(headerRows, headerRows + PADDED_ROWS);
  for (let column = 0; column < Math.min(names.length, PADDED_COLUMNS); column++) {
    const isNamePadded = headerRows > 0 && names[column].endsWith(' ') && isPadded(rows[0], column);
    const padded = body.filter((row) => isPadded(row, column));
    if (!isNamePadded && (padded.length < 2 || 2 * padded.length < body.length)) continue;
    const label = headerRows > 0 ? quoted(names[column]) : column + 1;
    const message = `kept the spaces around ${isNamePadded ? 'the name' : 'the values of column'} ${label}`;
    tell(
      { code: 'padded-cells', message, hint: `${option('trim', true)} strips them` },
      (isNamePadded ? rows[0] : padded[0]).line,
    );
    return;
  }
}

function tellOfFormulas({ frame, table: { rows }, tell }: Findings): void {
  for (const { cells, line } of rows) {
    const cell = frame.head.lines[line]?.includes('="') && cells.find((text) => unwrapFormula(text) !== text);
    if (!cell) continue;
    const message = `kept a spreadsheet's formula for text as it is: ${quoted(cell)}`;
    tell({ code: 'text-formula', message, hint: `${option('onError', 'repair')} reads the text inside` }, line);
    return;
  }
}

export function tellOfCells(found: Findings): void {
  const { table, options, tell } = found;
  tellOfPadding(found);
  if (options.onError === 'repair') return;
  tellOfFormulas(found);
  const inner = options.delimiter === undefined && findWrapping(table.rows);
  if (!inner) return;
  const message = `read one column, since each line is in quotes, though ${quoted(inner.delimiter)} splits them all alike`;
  tell({ code: 'quoted-lines', message, hint: `${option('onError', 'repair')} splits them` }, table.rows[0].line);
}
