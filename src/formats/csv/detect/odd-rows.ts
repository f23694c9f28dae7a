import type { Sample } from '../../../base/io/sample.js';
import type { InputOptions } from '../../../base/options.js';
import { quoted } from '../../../base/text.js';
import { CellKind, extentOf, hasTyped, isFilled, kindOf } from './cells.js';
import type { Frame } from './frame.js';
import type { Tell } from './guesses.js';
import { countHeaderRows, isHeader, isUnit } from './header.js';
import { type Row, splitRows } from './split.js';
import type { Located } from './table.js';

interface Scene {
  sample: Sample;
  frame: Frame;
  table: Located;
  headerRows: number;
  options: InputOptions;
  tell: Tell;
}

export const EMPTY_ROW = {
  code: 'empty-row',
  message: 'kept a row of bare delimiters',
  hint: '--skip-empty-rows drops such rows',
};

const TOTALS =
  ' total totals subtotal grandtotal sum summe gesamt gesamtsumme totaal totale totalt suma итого 合計 合计 ';
const PADDED_COLUMNS = 32;
const PADDED_ROWS = 6;
const LAST_LINES_BYTES = 1024;

function saysTotal(cell: string): boolean {
  return cell.length < 20 && TOTALS.includes(` ${cell.toLowerCase().replaceAll(' ', '').replace(':', '')} `);
}

function tellPadding({ table: { rows, dialect }, headerRows, options, tell }: Scene): void {
  if (options.trim || options.trimChars !== undefined) return;
  const isPadded = ({ cells, quoted: wasQuoted }: Row, column: number): boolean => {
    const cell = cells[column];
    if (!cell || wasQuoted?.[column] || cell.trim().length === cell.length || !isFilled(cell)) return false;
    return cell.trimEnd() !== cell || !(dialect.skipInitialSpace && (column > 0 || dialect.delimiter === ' '));
  };
  const body = rows.slice(headerRows, headerRows + PADDED_ROWS);
  for (let column = 0; column < Math.min(rows[0].cells.length, PADDED_COLUMNS); column++) {
    const isNamePadded = headerRows > 0 && rows[0].cells[column].endsWith(' ') && isPadded(rows[0], column);
    const padded = body.filter((row) => isPadded(row, column));
    if (!isNamePadded && (padded.length < 2 || 2 * padded.length < body.length)) continue;
    const notice = {
      code: 'padded-cells',
      message: 'kept the spaces around names or values',
      hint: '--trim strips them',
    };
    tell(notice, (isNamePadded ? rows[0] : padded[0]).line);
    return;
  }
}

/** Tells of rows at the top that may belong to the header. Returns how many rows that would have. */
function tellOfHeader({ table: { rows }, headerRows, options, tell }: Scene): number {
  if (headerRows !== 1 || options.headerRows !== undefined || options.onError === 'repair') return headerRows;
  const count = countHeaderRows(rows);
  const [first, second] = rows;
  if (count > 1) {
    const { cells, line } = rows[count - 1];
    const [code, what] = cells.some(isUnit) ? ['units-row', 'units'] : ['second-header', 'a second header row'];
    tell(
      { code, message: `kept a row that looks like ${what}`, hint: `--header-rows ${count} joins it to the header` },
      line,
    );
  } else if (options.skipLines === undefined && first.cells.length > 1 && extentOf(first.cells) === 1) {
    if (extentOf(second.cells) < 2 || hasTyped(second.cells)) return count;
    const message = 'took a row with one name for the header, though it may be a title';
    tell({ code: 'possible-title', message, hint: `--skip-lines ${second.line} skips it` }, first.line);
  }
  return count;
}

/** Whether a quick search finds that the sample may hold an odd row below its head. */
function mayHoldOddRow({ sample: { bytes, isWhole }, frame, table: { rows, dialect } }: Scene): boolean {
  const header = frame.head.lines[rows[0].line];
  if (bytes.includes(header, bytes.indexOf(header) + 1)) return true;
  const bare = `\n${dialect.delimiter.repeat(rows[0].cells.length - 1)}`;
  if (bytes.includes(bare) && (bytes.includes(`${bare}\n`) || bytes.includes(`${bare}\r`))) return true;
  const end = isWhole ? bytes.toString('utf8', Math.max(0, bytes.length - LAST_LINES_BYTES)) : '';
  const lastLine = end.trimEnd().split('\n').at(-1) ?? '';
  return lastLine.replaceAll('"', '').split(dialect.delimiter).some(saysTotal);
}

/** Repair sees every row, and reports these itself. */
function tellOfFillers({ table, headerRows, options, tell }: Scene, body: readonly Row[]): void {
  if (options.onError === 'repair') return;
  const names = table.rows[0].cells;
  const bare = body.filter(({ cells }) => cells[0] === '' && cells.length > 1 && !cells.some(isFilled));
  if (bare.length > 0 && !options.skipEmptyRows) tell(EMPTY_ROW, bare[0].line, bare.length);

  const repeats = body.filter(
    ({ cells }) => cells[1] === names[1] && names.every((name, at) => name.trim() === cells[at]?.trim()),
  );
  if (repeats.length === 0 || headerRows === 0 || !names.some(isFilled) || !isHeader(table.rows, 0)) return;
  const hint = '--on-error repair drops such rows';
  tell(
    { code: 'repeated-header', message: 'kept a row that repeats the header', hint },
    repeats[0].line,
    repeats.length,
  );
}

/** A last row counts as totals if it says so, holds a number, and is the only one with that label. */
export function tellOfTotals(body: readonly Row[], tell: Tell): void {
  const last = body.findLastIndex(({ cells }) => cells.some(isFilled));
  if (last < 2) return;
  const { cells, line } = body[last];
  const column = cells.findIndex(isFilled);
  if (!saysTotal(cells[column]) || !cells.some((cell) => kindOf(cell) === CellKind.Number)) return;
  if (body.findIndex((row) => row.cells[column] === cells[column]) < last) return;
  const message = `kept a last row that looks like totals: ${quoted(cells[column])}`;
  tell({ code: 'totals-row', message, hint: `--skip-footer ${body.length - last} drops it` }, line);
}

/** Tells of what is kept in the sample, though it may not be data. */
export function tellOddRows(scene: Scene): void {
  const { frame, table, headerRows, options } = scene;
  if (table.rows.length <= headerRows) return;
  tellPadding(scene);
  const top = tellOfHeader(scene);
  if (table.rows[0].cells.length < 2) return;

  const source = frame.head.isWhole || !mayHoldOddRow(scene) ? frame.head : frame.all();
  const rows = source === frame.head ? table.rows : splitRows({ ...source, from: table.start }, table.dialect);
  const footer = source.isWhole ? (options.skipFooter ?? 0) : 0;
  const body = rows.slice(top, Math.max(0, rows.length - footer));
  tellOfFillers(scene, body);
  if (source.isWhole && footer === 0) tellOfTotals(body, scene.tell);
}
