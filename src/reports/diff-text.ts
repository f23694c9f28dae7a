import type { ChalkInstance } from 'chalk';
import { optionTaking } from '../base/mention.js';
import { printable } from '../base/text.js';
import {
  changedColumns,
  changeGroups,
  diffVerdict,
  keyColumns,
  latestOf,
  leftOut,
  remarks,
  rowCounts,
} from './diff-facts.js';
import type { DiffExample, DiffSummary } from './diff-summary.js';
import { clip, clipPair, shownColumns } from './excerpts.js';
import type { TextStyle } from './text-style.js';
import { revealCell, revealMessage } from './unseen.js';

const EXAMPLES = 20;
const MOST_COLUMNS = 8;
const CELL_LENGTH = 60;

const show = (text: string): string => (text === '' ? '(empty)' : printable(revealCell(text)));

/** Every line starts with a sign of our own, so that no cell can pass for a command to a CI runner. */
function exampleLines(summary: DiffSummary, example: DiffExample, paint: ChalkInstance): string {
  const { change, before = [], changedColumns: changed } = example;
  const { cells, line } = latestOf(example);
  const [names, key] = [summary.columns, keyColumns(summary)];
  const name = (column: number): string => show(clip(names[column], CELL_LENGTH));
  const pairs = (columns: readonly number[]): string =>
    columns.map((column) => `${paint.dim(`${name(column)}:`)} ${show(clip(cells[column], CELL_LENGTH))}`).join('  ');
  const place = line === undefined ? '' : `line ${line}  `;
  if (change !== 'changed') {
    const columns = shownColumns(names.length, new Set(key), MOST_COLUMNS);
    const sign = change === 'added' ? paint.green('+') : paint.red('-');
    return `${sign} ${place}${pairs(columns)}${columns.length < names.length ? '  …' : ''}\n`;
  }
  const changes = changed.map((column) => {
    const [was, is] = clipPair(before[column], cells[column], CELL_LENGTH).map(show);
    return `${paint.yellow('~')}     ${name(column)}: ${paint.red(was)} → ${paint.green(is)}\n`;
  });
  return `${paint.yellow('~')} ${place}${pairs(key)}\n${changes.join('')}`;
}

/** The report for a terminal. The counts come last, where they stay on the screen. */
export function* diffText(summary: DiffSummary, { paint, drawTable }: Omit<TextStyle, 'widthOf'>): Generator<string> {
  const groups = changeGroups(summary, EXAMPLES);
  for (const { title, examples } of groups) {
    yield `${paint.bold(title)}\n${examples.map((example) => exampleLines(summary, example, paint)).join('')}\n`;
  }
  const counts = changedColumns(summary).map(([name, count]) => [show(clip(name, CELL_LENGTH)), count]);
  const table = drawTable?.(['column', 'changed rows'], counts);
  if (table) yield table;
  const byColumn =
    counts.length > 0 && !table && `Changes by column: ${counts.map((pair) => pair.join(' ')).join(', ')}.`;
  const mayPair = summary.key.length === 0 && summary.added > 0 && summary.removed > 0;
  const advice = mayPair && `${optionTaking('key', 'COLUMN')} pairs the rows, and shows the cells that changed.`;
  const facts = [rowCounts(summary), byColumn || [], ...remarks(summary), leftOut(groups) ?? [], advice || []].flat();
  for (const fact of facts) yield `${printable(revealMessage(fact))}\n`;
  const verdict = (summary.same ? paint.green : paint.red)(diffVerdict(summary));
  yield `From ${printable(summary.old)} to ${printable(summary.new)}: ${verdict}\n`;
}
