// Notices about the top of a table: a header that may be none, and rows that may belong to it.
import { option, together } from '../base/mention.js';
import { plural, quoted } from '../base/text.js';
import { CellKind, countFilled, extentOf, hasTyped, kindOf, TEXT, TYPED } from './cells.js';
import { contrastOf, countDescriptions, countHeaderRows, hasRule, isUnit, startsWithData } from './header.js';
import type { Scene } from './notices.js';
import { looksAbove } from './preamble.js';
import type { Row } from './row.js';

export const ruleHint = (): string => `${option('skip', 1)} drops it`;
const MOST_PAIRS = 40;
const MOST_TITLES = 12;

function tellOfData({ rows, isTitled, tell }: Scene): void {
  const { cells, line } = rows[0];
  const message = `the first row looks like data, but is read as the header: ${quoted(cells.find((cell) => hasTyped([cell])) ?? cells[0])}`;
  // No title is looked for under --no-header.
  const hint = isTitled
    ? `${option('header', 'infer')} reads it as data, as does ${option('header', false)} with ${option('skipLines', line)}`
    : `${option('header', false)} reads it as data`;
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

/** The first row that fills most of the table's columns, and twice as many as the header does, if it starts a table. */
function findFullerHeader(rows: readonly Row[]): Row | undefined {
  const names = countFilled(rows[0].cells);
  if (2 * names > rows[0].cells.length) return undefined;
  const counts = rows.slice(0, MOST_PAIRS).map(({ cells }) => countFilled(cells));
  const least = Math.max(2 * names, 2, Math.floor(Math.max(...counts) / 2) + 1);
  const index = counts.findIndex((count) => count >= least);
  // Far below a header of several names, it heads another table.
  if (index < 1 || (names > 2 && index > MOST_TITLES)) return undefined;
  const { named, alike, recurring } = contrastOf(rows, index);
  const isBelowLoneName = index === 1 && extentOf(rows[0].cells) === 1 && !hasTyped(rows[1].cells);
  const isBelowNotes = index > 1 && counts.slice(0, index).every((count) => count < 2) && counts[index] > 2;
  return isBelowLoneName || isBelowNotes || named > alike || alike + recurring === 0 ? rows[index] : undefined;
}

/** Returns how many of the first rows may belong to the header. */
export function tellOfHeader(scene: Scene): number {
  const { rows, headerRows, options, tell } = scene;
  const [first, second] = rows;
  if (headerRows !== 1 || options.headerRows !== undefined) return headerRows;
  const below = looksAbove(options) ? findHeaderBelowPairs(rows) : -1;
  if (below > 0) {
    const { cells, line } = rows[below];
    const message = `took a row for the header that may be a setting, above ${quoted(cells.join(', '))}`;
    tell({ code: 'possible-title', message, hint: `${option('skipLines', line)} skips the settings` }, first.line);
    return 1;
  }
  const header = options.skipLines === undefined ? findFullerHeader(rows) : undefined;
  const isData = !header && options.header === undefined && startsWithData(rows);
  if (isData) tellOfData(scene);
  if (isData || !second || scene.isRepaired) return 1;

  if (hasRule(rows)) {
    const message = 'kept a row of dashes under the header';
    if (!options.skip) tell({ code: 'rule-row', message, hint: ruleHint() }, second.line);
    return 2;
  }
  const count = countHeaderRows(rows);
  const described = countDescriptions(rows);
  if (described >= count && !header) {
    const message = `kept ${plural(described, 'row')} that describe the columns, from ${quoted(second.cells[0])}`;
    if (!options.skip)
      tell({ code: 'second-header', message, hint: `${option('skip', described)} drops them` }, second.line);
    return 1 + described;
  }
  if (count > 1) {
    const { cells, line } = rows[count - 1];
    const [code, what] = cells.some(isUnit) ? ['units-row', 'units'] : ['second-header', 'a second header row'];
    const hint = `${option('headerRows', count)} joins it to the header`;
    tell({ code, message: `kept a row that looks like ${what}`, hint }, line);
    return count;
  }
  if (header) {
    const message = `took a row with ${plural(countFilled(first.cells), 'name')} for the header, though it may be a title`;
    const lacksHeader = startsWithData(rows.slice(rows.indexOf(header)));
    const flags = together(option('skipLines', header.line), lacksHeader && option('header', false));
    tell({ code: 'possible-title', message, hint: `${flags} skips it` }, first.line);
  }
  return 1;
}
