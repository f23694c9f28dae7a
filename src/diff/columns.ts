// Matches the columns of two tables by name, and says which are compared and which make the key.

import { CsvjetError, usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { option, optionTaking, together } from '../base/mention.js';
import type { DiffOptions, Options, Selector } from '../base/options.js';
import { cleanNames, uniqueNames } from '../base/table/names.js';
import { resolveSelector } from '../base/table/selector.js';
import { nearest, quoted } from '../base/text.js';
import type { PlannedTable } from '../engine/open.js';
import type { DiffSummary } from '../reports/diff-summary.js';

export interface MatchedColumns
  extends Pick<DiffSummary, 'columns' | 'key' | 'columnsAdded' | 'columnsRemoved' | 'renames'> {
  /** Where each table has the compared columns. */
  inOld: number[];
  inNew: number[];
}

/** A removed and an added column are taken for one if they share this much of their first values. */
const LEAST_OVERLAP = 0.8;
/** With more pairs of them than this, nobody is helped by a guess. */
const MOST_PAIRS = 2500;

export function firstValues({ header, sources: [{ shape }] }: PlannedTable, name: string): Set<string> {
  const column = uniqueNames(header).indexOf(name);
  const texts = shape.sample?.flatMap((batch) =>
    Array.from({ length: batch.rowCount }, (_, row) => batch.text(row, column)),
  );
  return new Set(texts?.filter((text) => text !== ''));
}

function findRenames(
  old: PlannedTable,
  current: PlannedTable,
  removed: string[],
  added: string[],
): DiffSummary['renames'] {
  if (removed.length * added.length > MOST_PAIRS) return [];
  const left = new Map(added.map((name) => [name, firstValues(current, name)]));
  return removed.flatMap((from) => {
    const [values, names] = [firstValues(old, from), [...left.keys()]];
    const overlaps = (others: Set<string>): boolean =>
      values.size > 0 &&
      [...values].filter((text) => others.has(text)).length >= LEAST_OVERLAP * Math.max(values.size, others.size);
    const to =
      names.find((name) => cleanNames([name])[0] === cleanNames([from])[0]) ??
      names.find((name) => overlaps(left.get(name) as Set<string>)) ??
      (from.length > 3 ? nearest(from, names) : undefined);
    return to !== undefined && left.delete(to) ? [{ from, to }] : [];
  });
}

export function matchColumns(
  old: PlannedTable,
  current: PlannedTable,
  options: Options & DiffOptions,
  events: Events,
): MatchedColumns {
  const [oldNames, newNames] = [old, current].map(
    ({ header }) => new Map(uniqueNames(header).map((name, column) => [name, column])),
  );
  const all = [...new Set([...newNames.keys(), ...oldNames.keys()])];
  const named = (selector: Selector, ignoreMissing?: boolean): string[] =>
    resolveSelector(selector, all, { file: current.file, ignoreMissing, events }).map((column) => all[column]);
  // An empty input is a table without rows, whatever columns the other has.
  const has = (names: Map<string, number>, name: string): boolean => names.size === 0 || names.has(name);
  const [, oldName, newName] = /^([^,=]+)=([^,=]+)$/.exec(String(options.key)) ?? [];
  if (oldNames.has(oldName) && newNames.has(newName) && !all.includes(String(options.key))) {
    const hint = `${together(option('rename', [[oldName, newName]]), option('key', newName))} gives it one name in both`;
    throw usageError(`${option('key')} takes names that both tables have`, hint);
  }
  const key = options.key === undefined || all.length === 0 ? [] : [...new Set(named(options.key))];
  if (options.key !== undefined && key.length === 0 && all.length > 0)
    throw usageError(`${option('key')} names no column`);
  for (const [{ file }, names] of [
    [old, oldNames],
    [current, newNames],
  ] as const) {
    const lacking = key.find((name) => !has(names, name));
    if (lacking === undefined) continue;
    const hint = `both tables must have the key; ${optionTaking('rename', 'OLD=NEW')} gives a column the same name in both`;
    throw new CsvjetError('unknown-column', `${option('key')}: there is no column ${quoted(lacking)}`, { file, hint });
  }
  const picked =
    options.columns === undefined || all.length === 0 ? all : named(options.columns, options.ignoreMissing);
  const chosen = [...new Set([...key.filter((name) => !picked.includes(name)), ...picked])];
  const columns = chosen.filter((name) => has(oldNames, name) && has(newNames, name));
  if (columns.length === 0 && all.length > 0) {
    const hint = `${optionTaking('rename', 'OLD=NEW')} or ${option('cleanNames', true)} matches names that differ, and ${option('header', false)} compares by position`;
    throw usageError(`${old.file} and ${current.file} have no column in common to compare`, hint);
  }
  const [columnsAdded, columnsRemoved] = [oldNames, newNames].map((names) =>
    chosen.filter((name) => !has(names, name)),
  );
  const [inOld, inNew] = [oldNames, newNames].map((names) => columns.flatMap((name) => names.get(name) ?? []));
  return {
    columns,
    key,
    columnsAdded,
    columnsRemoved,
    renames: findRenames(old, current, columnsRemoved, columnsAdded),
    inOld,
    inNew,
  };
}
