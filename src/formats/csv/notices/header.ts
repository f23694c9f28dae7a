// Notices about the top of a table: a header that may be none, and rows that may belong to it.
import { quoted } from '../../../base/text.js';
import { extentOf, hasTyped } from '../detect/cells.js';
import { countHeaderRows, hasRule, isUnit, startsWithData } from '../detect/header.js';
import type { Scene } from './scene.js';

export const RULE_HINT = '--skip 1 drops it';

function tellOfData({ frame, table: { rows, start }, tell }: Scene): void {
  const { cells, line } = rows[0];
  const message = `the first row looks like data, but is read as the header: ${quoted(cells.find((cell) => hasTyped([cell])) ?? cells[0])}`;
  // No title is looked for under --no-header.
  const hint =
    start > frame.head.from
      ? `--infer-header reads it as data, as does --no-header with --skip-lines ${start}`
      : '--no-header reads it as data';
  tell({ code: 'doubtful-header', message, hint }, line);
}

/** Returns how many of the first rows may belong to the header. */
export function tellOfHeader(scene: Scene): number {
  const { table, headerRows, options, tell } = scene;
  const [first, second] = table.rows;
  if (headerRows !== 1 || options.headerRows !== undefined) return headerRows;
  const isData = options.header === undefined && startsWithData(table.rows);
  if (isData) tellOfData(scene);
  if (isData || !second || options.onError === 'repair') return 1;

  if (hasRule(table.rows)) {
    const message = 'kept a row of dashes under the header';
    if (!options.skip) tell({ code: 'rule-row', message, hint: RULE_HINT }, second.line);
    return 2;
  }
  const count = countHeaderRows(table.rows);
  if (count > 1) {
    const { cells, line } = table.rows[count - 1];
    const [code, what] = cells.some(isUnit) ? ['units-row', 'units'] : ['second-header', 'a second header row'];
    const hint = `--header-rows ${count} joins it to the header`;
    tell({ code, message: `kept a row that looks like ${what}`, hint }, line);
  } else if (options.skipLines === undefined && first.cells.length > 1 && extentOf(first.cells) === 1) {
    if (extentOf(second.cells) < 2 || hasTyped(second.cells)) return count;
    const message = 'took a row with one name for the header, though it may be a title';
    tell({ code: 'possible-title', message, hint: `--skip-lines ${second.line} skips it` }, first.line);
  }
  return count;
}
