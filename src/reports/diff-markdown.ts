import { plural } from '../base/text.js';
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
import type { DiffExample, DiffSummary } from './diff-summary.js';
import { clip, clipPair, shownColumns } from './excerpts.js';
import { COMMENT_ROOM, escapeMarkdown, fitting } from './markup.js';
import { revealCell, revealMessage } from './unseen.js';

const EXAMPLES = 20;
const MOST_COLUMNS = 8;
const COUNTED_COLUMNS = 30;
const CELL_LENGTH = 80;
/** For each kind of change. What is left of a comment holds the counts. */
const TABLE_ROOM = COMMENT_ROOM / 4;

const cell = (text: string): string => escapeMarkdown(revealCell(text));
const tableRow = (cells: readonly (string | number)[]): string => `| ${cells.join(' | ')} |\n`;

function exampleRow(example: DiffExample, columns: readonly number[]): string {
  const { cells, line = '' } = latestOf(example);
  const shown = columns.map((column) => {
    if (example.change !== 'changed' || !example.changedColumns.includes(column))
      return cell(clip(cells[column], CELL_LENGTH));
    const [was, is] = clipPair(example.before?.[column] ?? '', cells[column], CELL_LENGTH).map(cell);
    return `${was ? `<del>${was}</del>` : '*empty*'} → ${is ? `<b>${is}</b>` : '*empty*'}`;
  });
  return tableRow([line, ...shown]);
}

/** A kind's section, and the kind with just the examples that fit into it. */
function section(summary: DiffSummary, group: ChangeGroup): ChangeGroup & { text: string } {
  const { columns: names } = summary;
  const wanted = new Set([...keyColumns(summary), ...group.examples.flatMap((example) => example.changedColumns)]);
  const columns = shownColumns(names.length, wanted, MOST_COLUMNS);
  const labels = ['Line', ...columns.map((column) => cell(clip(names[column], CELL_LENGTH)))];
  const head = `${tableRow(labels)}|--:|${'---|'.repeat(columns.length)}\n`;
  const lines = group.examples.map((example) => exampleRow(example, columns));
  const rows = fitting(lines, TABLE_ROOM - head.length);
  const part = columns.length < names.length ? ` (${columns.length} of ${names.length} columns)` : '';
  const text = rows.length > 0 ? `\n### ${group.title}${part}\n\n${head}${rows.join('')}` : '';
  return { ...group, examples: group.examples.slice(0, rows.length), text };
}

/** For a pull request: the counts, and as many examples as a comment holds. */
export function* diffMarkdown(summary: DiffSummary): Generator<string> {
  const sections = changeGroups(summary, EXAMPLES).map((group) => section(summary, group));
  const facts = [rowCounts(summary), ...remarks(summary), leftOut(sections) ?? []].flat();
  yield `## csvjet diff: ${diffVerdict(summary)}\n\nFrom ${cell(summary.old)} to ${cell(summary.new)}:\n\n`;
  for (const fact of facts) yield `- ${escapeMarkdown(revealMessage(fact))}\n`;
  const counts = changedColumns(summary);
  if (counts.length > 0) yield '\n| Column | Changed rows |\n|---|--:|\n';
  for (const [name, count] of counts.slice(0, COUNTED_COLUMNS)) yield tableRow([cell(clip(name, CELL_LENGTH)), count]);
  if (counts.length > COUNTED_COLUMNS)
    yield tableRow([`*${plural(counts.length - COUNTED_COLUMNS, 'more column')}*`, '']);
  for (const { text } of sections) yield text;
}
