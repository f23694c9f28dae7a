// Notices about rows that are kept, though they may not be data.
import { isFilled } from '../detect/cells.js';
import { isHeader } from '../detect/header.js';
import { type Row, splitRows } from '../detect/split.js';
import { tellOfCells } from './cells.js';
import { saysTotal, tellOfFooter } from './footer.js';
import { tellOfHeader } from './header.js';
import type { Scene } from './scene.js';
import { tellOfTables } from './tables.js';

export const EMPTY_ROW = {
  code: 'empty-row',
  message: 'kept a row of bare delimiters',
  hint: '--skip-empty-rows drops such rows',
};

const LAST_LINES_BYTES = 1024;

/** Whether a quick search finds that the sample may hold an odd row below its head. */
function mayHoldOddRow({ sample: { bytes, isWhole }, table: { rows, dialect } }: Scene): boolean {
  const end = isWhole ? bytes.toString('utf8', Math.max(0, bytes.length - LAST_LINES_BYTES)) : '';
  const lastLine = end.trimEnd().split('\n').at(-1) ?? '';
  if (/^\(\d/.test(lastLine) || lastLine.replaceAll('"', '').split(dialect.delimiter).some(saysTotal)) return true;
  if (rows[0].cells.length < 2) return false;
  const bare = `\n${dialect.delimiter.repeat(rows[0].cells.length - 1)}`;
  return bytes.includes(bare) && (bytes.includes(`${bare}\n`) || bytes.includes(`${bare}\r`));
}

/** Repair sees every row, and reports these itself. */
function tellOfFillers({ table, tables, headerRows, options, tell }: Scene, body: readonly Row[]): void {
  const names = table.rows[0].cells;
  if (options.onError === 'repair' || names.length < 2) return;
  const bare = body.filter(({ cells }) => cells[0] === '' && cells.length > 1 && !cells.some(isFilled));
  if (bare.length > 0 && !options.skipEmptyRows) tell(EMPTY_ROW, bare[0].line, bare.length);

  const repeats = body.filter(
    ({ cells }) => cells[1] === names[1] && names.every((name, at) => name.trim() === cells[at]?.trim()),
  );
  if (repeats.length === 0 || headerRows === 0 || !names.some(isFilled) || !isHeader(table.rows, 0)) return;
  const hint = `--on-error repair drops such rows${tables.length > 1 ? '; --table 2 reads the second part alone' : ''}`;
  tell(
    { code: 'repeated-header', message: 'kept a row that repeats the header', hint },
    repeats[0].line,
    repeats.length,
  );
}

/** Tells of what is kept in the sample, though it may not be data. */
export function tellOddRows(scene: Scene): void {
  const { frame, table, headerRows, options } = scene;
  if (table.rows.length === 0) return;
  tellOfCells(scene);
  const top = tellOfHeader(scene);
  if (table.rows.length <= headerRows) return;

  if (tellOfTables(scene)) return;
  const source = frame.head.isWhole || !mayHoldOddRow(scene) ? frame.head : frame.all();
  const rows = source === frame.head ? table.rows : splitRows({ ...source, from: table.start }, table.dialect);
  const footer = source.isWhole ? (options.skipFooter ?? 0) : 0;
  const body = rows.slice(top, Math.max(0, rows.length - footer));
  tellOfFillers(scene, body);
  if (source.isWhole && footer === 0) tellOfFooter(body, scene.tell);
}
