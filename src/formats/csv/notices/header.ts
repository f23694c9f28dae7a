// Notices about the top of a table: a header that may be none, and rows that may belong to it.
import { quoted } from '../../../base/text.js';
import { CellKind, extentOf, hasTyped, kindOf, TEXT, TYPED } from '../detect/cells.js';
import { countHeaderRows, hasRule, isUnit, startsWithData } from '../detect/header.js';
import type { Row } from '../detect/split.js';
import { looksAbove } from '../detect/table.js';
import type { Scene } from './scene.js';

export const RULE_HINT = '--skip 1 drops it';
const MOST_PAIRS = 40;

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

/** The index of a row that names a column of values, below `key,value` rows whose values are of other kinds; else -1. */
function findHeaderBelowPairs(rows: readonly Row[]): number {
  if (
    rows[0].cells.length !== 2 ||
    rows.length < 5 ||
    kindOf(rows[1].cells[1] ?? '') === kindOf(rows.at(-1)?.cells[1] ?? '')
  )
    return -1;
  const kinds = rows.slice(0, MOST_PAIRS).map(({ cells }) => kindOf(cells[1] ?? ''));
  const kind = kinds[kinds.length - 1];
  const index = kinds.findLastIndex((other) => other !== kind && other !== CellKind.Empty);
  const isNamed =
    index > 0 && index < kinds.length - 3 && kind & TYPED && kinds[index] & TEXT && !hasTyped(rows[index].cells);
  // Words that stand for missing values come again, and are of one kind.
  const values = rows.slice(0, index + 1).map(({ cells }) => cells[1]);
  return isNamed && new Set(values).size === values.length && (index > 3 || hasTyped(values.slice(0, index)))
    ? index
    : -1;
}

/** Returns how many of the first rows may belong to the header. */
export function tellOfHeader(scene: Scene): number {
  const { table, headerRows, options, tell } = scene;
  const [first, second] = table.rows;
  if (headerRows !== 1 || options.headerRows !== undefined) return headerRows;
  const below = looksAbove(options) ? findHeaderBelowPairs(table.rows) : -1;
  if (below > 0) {
    const { cells, line } = table.rows[below];
    const message = `took a row for the header that may be a setting, above ${quoted(cells.join(', '))}`;
    tell({ code: 'possible-title', message, hint: `--skip-lines ${line} skips the settings` }, first.line);
    return 1;
  }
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
