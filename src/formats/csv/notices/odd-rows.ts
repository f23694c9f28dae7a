// Notices about rows that are kept, though they may not be data.
import { quoted } from '../../../base/text.js';
import { CellKind, isFilled, kindOf } from '../detect/cells.js';
import { isHeader } from '../detect/header.js';
import { type Row, splitRows } from '../detect/split.js';
import { tellOfCells } from './cells.js';
import { tellOfHeader } from './header.js';
import type { Scene, Tell } from './scene.js';

export const EMPTY_ROW = {
  code: 'empty-row',
  message: 'kept a row of bare delimiters',
  hint: '--skip-empty-rows drops such rows',
};

const TOTALS =
  ' total totals subtotal grandtotal sum summe gesamt gesamtsumme totaal totale totalt suma итого 合計 合计 ';
const LAST_LINES_BYTES = 1024;

function saysTotal(cell: string): boolean {
  return cell.length < 20 && TOTALS.includes(` ${cell.toLowerCase().replaceAll(' ', '').replace(':', '')} `);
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
  if (table.rows.length === 0) return;
  tellOfCells(scene);
  const top = tellOfHeader(scene);
  if (table.rows.length <= headerRows || table.rows[0].cells.length < 2) return;

  const source = frame.head.isWhole || !mayHoldOddRow(scene) ? frame.head : frame.all();
  const rows = source === frame.head ? table.rows : splitRows({ ...source, from: table.start }, table.dialect);
  const footer = source.isWhole ? (options.skipFooter ?? 0) : 0;
  const body = rows.slice(top, Math.max(0, rows.length - footer));
  tellOfFillers(scene, body);
  if (source.isWhole && footer === 0) tellOfTotals(body, scene.tell);
}
