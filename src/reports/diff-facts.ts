// What every report of `diff` says, in sentences that are not yet escaped for any output.
import { plural, quoted } from '../base/text.js';
import type { DiffExample, DiffSummary } from './diff-summary.js';

const NAMED_COLUMNS = 30;

/** The rows of one kind of change. */
export interface ChangeGroup {
  change: DiffExample['change'];
  /** As in `3 changed rows`. */
  title: string;
  count: number;
  examples: DiffExample[];
}

export const diffVerdict = ({ same }: DiffSummary): string => (same ? 'the tables are the same' : 'the tables differ');

export function rowCounts({ changed, added, removed, unchanged, key }: DiffSummary): string {
  const counts = `${added} added, ${removed} removed, ${unchanged} unchanged`;
  if (key.length === 0) return `Rows, matched whole: ${counts}.`;
  return `Rows, matched by ${listed(key)}: ${changed} changed, ${counts}.`;
}

function listed(names: readonly string[], show = quoted): string {
  const more = names.length > NAMED_COLUMNS ? ` and ${names.length - NAMED_COLUMNS} more` : '';
  return names.slice(0, NAMED_COLUMNS).map(show).join(', ') + more;
}

/** The differences that are told once, and not on each row. */
export function remarks({ columnsAdded, columnsRemoved, renames, respelt }: DiffSummary): string[] {
  const pairs = renames.map(({ from, to }) => `${quoted(from)} to ${quoted(to)}`);
  return [
    columnsAdded.length > 0 && `${plural(columnsAdded.length, 'column')} added: ${listed(columnsAdded)}.`,
    columnsRemoved.length > 0 && `${plural(columnsRemoved.length, 'column')} removed: ${listed(columnsRemoved)}.`,
    pairs.length > 0 && `Probably renamed: ${listed(pairs, String)}.`,
    respelt > 0 && `${plural(respelt, 'cell')} with the same value in another spelling, which is no change.`,
  ].filter((remark) => remark !== false);
}

/** The columns in which cells changed, with their counts, the most changed first. */
export function changedColumns({ changedByColumn }: DiffSummary): [name: string, count: number][] {
  return Object.entries(changedByColumn)
    .filter(([, count]) => count > 0)
    .sort(([, a], [, b]) => b - a);
}

/** The kinds of change that occur, each with up to `most` examples. */
export function changeGroups(summary: DiffSummary, most = Infinity): ChangeGroup[] {
  return (['changed', 'added', 'removed'] as const).flatMap((change) => {
    const count = summary[change];
    const examples = summary.examples.filter((example) => example.change === change).slice(0, most);
    return count > 0 ? { change, title: plural(count, `${change} row`), count, examples } : [];
  });
}

/** What the examples leave out; undefined if they are all the rows that differ. */
export function leftOut(groups: readonly ChangeGroup[]): string | undefined {
  const parts = groups.flatMap(({ change, count, examples }) =>
    count > examples.length ? `${count - examples.length} of the ${plural(count, `${change} row`)}` : [],
  );
  return parts.length > 0 ? `Not shown: ${parts.join(', ')}. The counts are of all rows.` : undefined;
}

/** A row's cells and its line: those in the new table, unless it was removed. */
export function latestOf({ before, after, oldLine, newLine }: DiffExample): { cells: string[]; line?: number } {
  return after ? { cells: after, line: newLine } : { cells: before ?? [], line: oldLine };
}

export const keyColumns = ({ key, columns }: DiffSummary): number[] =>
  key.map((name) => columns.indexOf(name)).filter((column) => column >= 0);
