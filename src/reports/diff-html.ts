import {
  type ChangeGroup,
  changedColumns,
  changeGroups,
  diffVerdict,
  keyColumns,
  latestOf,
  leftOut,
  remarks,
  rowCounts,
} from './diff-facts.js';
import type { DiffSummary } from './diff-summary.js';
import { escapeMarkup } from './markup.js';
import { cellHtml, leftOutBox, messageHtml, page, ROW_LEGEND } from './page.js';
import { rowTable } from './row-table.js';

/** For each table that a spreadsheet opens: the number that it shows beside the row on a line. */
export type RowNumbers = Partial<Record<'old' | 'new', { ofLine(line: number): number }>>;

function* summaryTable(summary: DiffSummary, groups: readonly ChangeGroup[]): Generator<string> {
  yield '<table class="summary"><thead><tr><th>Change<th>Column<th class="number">Rows</thead><tbody>\n';
  for (const { change, count } of groups) {
    yield `<tr><td><a href="#${change}">${change}</a><td><td class="number">${count}\n`;
    for (const [name, rows] of change === 'changed' ? changedColumns(summary) : [])
      yield `<tr><td><td>${cellHtml(name)}<td class="number">${rows}\n`;
  }
  yield '</tbody></table>\n';
}

function* groupSection(
  summary: DiffSummary,
  { change, title, examples }: ChangeGroup,
  numbers: RowNumbers,
): Generator<string> {
  const side = change === 'removed' ? 'old' : 'new';
  const rows = examples.map((example) => {
    const { cells, line } = latestOf(example);
    const place = line === undefined ? '' : String(numbers[side]?.ofLine(line) ?? line);
    const { before, changedColumns: marked } = example;
    return { place, cells, ...(change === 'changed' ? { marked, before } : { marked: [] }) };
  });
  yield `<section id="${change}"><h2>${title}</h2>\n`;
  if (change === 'changed') yield '<p class="quiet">− is the old value, and + the new one.</p>\n';
  const placeLabel = numbers[side] ? 'Row' : 'Line';
  const table = { title: `${summary[side]}: ${change} rows`, placeLabel, header: summary.columns };
  if (rows.length > 0)
    yield* rowTable({ ...table, rows, key: keyColumns(summary), showsWholeRows: change !== 'changed' });
  yield '</section>\n';
}

function* body(summary: DiffSummary, numbers: RowNumbers): Generator<string> {
  const groups = changeGroups(summary);
  yield `<p>Old: <b>${escapeMarkup(summary.old)}</b><br>New: <b>${escapeMarkup(summary.new)}</b></p>\n`;
  yield `<p>${[rowCounts(summary), ...remarks(summary)].map(messageHtml).join('<br>')}</p>\n`;
  const rest = leftOut(groups);
  if (rest) yield leftOutBox(rest);
  if (numbers.old ?? numbers.new) yield ROW_LEGEND;
  if (groups.length > 0) yield* summaryTable(summary, groups);
  for (const group of groups) yield* groupSection(summary, group, numbers);
}

export const diffHtml = (summary: DiffSummary, numbers: RowNumbers = {}): Iterable<string> =>
  page(`csvjet diff: ${diffVerdict(summary)}`, summary.same, body(summary, numbers));
