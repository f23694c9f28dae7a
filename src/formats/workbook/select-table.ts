// `--table N`: the rows of one table among several on a sheet. Finding them costs a pass.

import { usageError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { plural } from '../../base/text.js';
import { Digest } from '../../layout/digest.js';
import { countRowsAbove } from '../../layout/preamble.js';
import { type Row, withoutMargin } from '../../layout/row.js';
import { tablesIn } from '../../layout/tables.js';
import type { CellReader } from './cell-reader.js';
import type { Area } from './references.js';
import { rowsBeforeFault, TOP_ROWS } from './survey.js';
import { SheetView } from './view.js';
import type { SheetScan } from './workbook.js';

/** The rows that bear on the layout, all of one width. Their `line` is their number on the sheet. */
async function digestSheet(scan: SheetScan, area: Area, reader: CellReader, options: Options): Promise<Row[]> {
  const digest = new Digest();
  let [lastLine, width] = [Infinity, 0];
  let known: SheetView | undefined;
  for await (const stored of rowsBeforeFault(scan)) {
    known ??= new SheetView(area, scan.facts, options);
    const view = known;
    await reader.strings.loadFor(stored);
    const shown: { row: number; line: number; followsGap: boolean }[] = [];
    for (let row = 0; row < stored.rowCount; row++) {
      const [line, own] = [stored.numbers[row], view.rowWidth(stored, row)];
      if (own === 0) continue;
      shown.push({ row, line, followsGap: line > view.rowBelow(lastLine, 1) });
      [lastLine, width] = [line, Math.max(width, own)];
    }
    const isOdd = (at: number): boolean =>
      shown[at].followsGap || stored.rowStarts[shown[at].row + 1] - stored.rowStarts[shown[at].row] < 2;
    digest.add(shown.length, isOdd, (at) => {
      const { row, line, followsGap } = shown[at];
      const cells = new Array<string>(view.rowWidth(stored, row)).fill('');
      for (const cell of stored.cells(row)) {
        if (view.positions[cell.column] >= 0) cells[view.positions[cell.column]] = reader.preview(cell);
      }
      return { cells, line, followsGap };
    });
  }
  const gapOf = (line: number): Row[] => [{ cells: [], line: line - 1 }];
  return digest.rows
    .flatMap((row) => [...(row.followsGap ? gapOf(row.line) : []), row])
    .map(({ cells, line }) => ({ cells: Array.from({ length: width }, (_, at) => cells[at] ?? ''), line }));
}

/** The part of `area` that holds the table which `options.table` asks for, from its header to its last row. */
export async function selectTable(scan: SheetScan, area: Area, reader: CellReader, options: Options): Promise<Area> {
  const { table, skipLines = 0 } = options;
  const rows = withoutMargin(await digestSheet(scan, { ...area, top: area.top + skipLines }, reader, options));
  const header = options.skipLines === undefined ? countRowsAbove(rows.slice(0, TOP_ROWS), options) : 0;
  const tables = tablesIn(rows, header, true);
  const found = /^\d+$/.test(String(table)) ? tables[Number(table) - 1] : undefined;
  if (found) return { ...area, top: found.rows[0].line, bottom: found.end === undefined ? area.bottom : found.end - 1 };
  const message = `${option('table')} takes a position, and the sheet holds ${plural(tables.length, 'table')}`;
  throw usageError(message, `${option('sheet')} picks another sheet, and ${option('range')} any cells`);
}
