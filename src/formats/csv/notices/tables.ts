import type { Sample } from '../../../base/io/sample.js';
import type { Options } from '../../../base/options.js';
import { quoted } from '../../../base/text.js';
import { countFilled } from '../detect/cells.js';
import type { Frame } from '../detect/frame.js';
import type { Row } from '../detect/split.js';
import type { Located } from '../detect/table.js';
import { positionAt, tableHint } from '../detect/tables.js';
import { isRagged } from '../widths.js';
import type { Scene } from './scene.js';

/** Whether a blank line has more text after it. */
function holdsGap({ bytes }: Sample, from: number): boolean {
  const isCrLf = bytes[bytes.indexOf(0x0a, from) - 1] === 0x0d;
  const at = bytes.indexOf(isCrLf ? '\n\r' : '\n\n', from);
  return at >= 0 && bytes.toString('latin1', at, at + 64).trim() !== '';
}

/** How much of the sample is worth searching for more tables. A plain table is spared the search. */
export function mayHoldTables(
  sample: Sample,
  frame: Frame,
  table: Located,
  options: Options,
): 'head' | 'all' | undefined {
  const { rows, start } = table;
  if (rows.length === 0 || options.table !== undefined || options.declared || isRagged(options)) return undefined;
  const { length } = rows[0].cells;
  const isOdd = ({ cells, followsGap }: Row, index: number): boolean =>
    index > 0 &&
    (cells.length !== length ||
      (followsGap === true && !rows[index - 1].followsGap) ||
      (cells[1] === '' && countFilled(cells) < 2));
  if (rows.some(isOdd)) return 'all';
  // Cells of several lines, and rows with a blank line after each, have gaps that mean nothing.
  const { line } = rows[rows.length - 1];
  if (!frame.head.isWhole && length > 1 && line - rows[0].line < rows.length) {
    const passed = frame.head.lines.slice(0, line).reduce((size, text) => size + text.length + 1, 0);
    if (holdsGap(sample, passed)) return 'all';
  }
  return start > 1 ? 'head' : undefined;
}

/** Tells of a table below the one that is read. Returns whether there is one, since its rows are then no odd ones of this. */
export function tellOfTables({ table: { start }, tables, options, tell }: Scene): boolean {
  const later = tables.slice(positionAt(tables, start));
  // A table that only goes on under its header again has a notice of its own.
  if (later.every(({ boundary, title }) => boundary === 'repeat' && title === undefined)) return false;
  // Repair stops there, and says so.
  if (options.onError === 'repair' && later[0].boundary === 'sure') return true;
  const [{ cells, line }] = later[0].rows;
  const message = `another table starts here, under ${quoted(later[0].title ?? cells.join(', '))}, but is read as rows of the one above`;
  tell({ code: 'second-table', message, hint: tableHint(tables, start, line) }, line);
  return true;
}
