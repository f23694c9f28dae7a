// Settles which columns a run writes, and under which labels: `--columns`, `--rename` and `--clean-names`.

import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { MAX_COLUMNS, tooManyColumns } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { cleanNames, uniqueNames } from '../../base/table/names.js';
import { ColumnFinder, isOpenEnded, resolveSelector } from '../../base/table/selector.js';
import { quoted } from '../../base/text.js';
import type { NewColumn, StepScope } from '../../steps/step.js';
import { hasTrait } from '../registry.js';

/** The columns that a run writes, and their labels. */
export interface Choice {
  columns: number[];
  header: string[];
  hasHeader: boolean;
  ragged: boolean | undefined;
}

/** Whether the labels are written as keys. A made-up name such as `v_2` then stays with its column. */
export const isKeyedOutput = ({ to = 'csv', arrays }: Options): boolean => hasTrait(to, 'keyed') && !arrays;

/** The new names, by position. All renames see the old names, so two columns can swap theirs. */
function resolveRenames(
  names: readonly string[],
  finder: ColumnFinder,
  { rename = [] }: Options,
  onUnknown?: (name: string) => void,
): Map<number, string> {
  if (typeof rename === 'function') return new Map(names.map((name, position) => [position, rename(name, position)]));
  const renames = new Map<number, string>();
  for (const [oldName, newName] of rename) {
    const position = finder.one(oldName);
    if (position === undefined) onUnknown?.(oldName);
    else renames.set(position, newName);
  }
  return renames;
}

/** The distinct names by which one input's columns are matched with those of the others. */
export function matchingNames(header: readonly string[], options: Options): string[] {
  const names = uniqueNames(header);
  if (options.rename === undefined && !options.cleanNames) return names;
  const renames = resolveRenames(names, new ColumnFinder(names), options);
  const renamed = (options.cleanNames ? header : names).map((name, column) => renames.get(column) ?? name);
  return options.cleanNames ? cleanNames(renamed) : uniqueNames(renamed);
}

/** Tells of a new name that another of the picked columns has too. */
function noteClash(file: string, names: readonly string[], events: Events): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) {
      const message = `${option('rename')} leaves two columns named ${quoted(name)}: as a key, the second gets a number`;
      events.tell({
        code: 'rename-clash',
        file,
        message,
        hint: `${option('rename')} or ${option('columns')} can deal with the other`,
      });
    }
    seen.add(name);
  }
}

function findKey(name: string, names: readonly string[], aliases: Map<string, number>, file: string): number {
  const finder = new ColumnFinder(names);
  const position = (names.includes(name) ? undefined : aliases.get(name)) ?? finder.one(name);
  if (position === undefined) throw finder.unknown(name, file);
  return position;
}

/** Refuses an added column whose name a written one has, or gets from `--clean-names`. */
function checkAddedNames(added: readonly NewColumn[], written: readonly { name: string; label: string }[]): void {
  for (const [index, { name, written: { flag } = { flag: '' } }] of added.entries()) {
    const other = written.find((column) => column.name === name || column.label === name);
    if (other?.name === name || added.findIndex((each) => each.name === name) < index)
      throw usageError(`${flag}: there is a column named ${quoted(name)} already`);
    if (other)
      throw usageError(
        `${flag}: ${option('cleanNames', true)} gives ${quoted(other.name)} the name ${quoted(name)} already`,
      );
  }
}

/** Picks and names columns, by the names that they have after the steps. `added` are the table's last columns. */
export function chooseColumns(
  {
    table,
    names,
    finder,
    earlierNames,
  }: Pick<StepScope, 'table' | 'names' | 'finder'> & { earlierNames: ReadonlySet<string> },
  added: readonly NewColumn[],
  options: Options,
  events: Events,
): Choice {
  const { file, hasHeader, ragged } = table;
  const { columns: selector, ignoreMissing } = options;
  const header = table.header.slice(0, names.length);
  const changes = selector !== undefined || added.length > 0 || options.rename !== undefined || options.cleanNames;
  if (header.length === 0 || !changes) return { columns: [...header.keys()], header, hasHeader, ragged };

  const renames = resolveRenames(names, finder, options, (name) => {
    // A column that a step has used up may have been renamed for that step's sake, or to match the inputs.
    if (!ignoreMissing && !earlierNames.has(name)) throw finder.unknown(name, file);
  });
  const addedNames = added.map(({ name }) => name);
  const allNames = [...names, ...addedNames];
  const labels = [
    ...(options.cleanNames ? cleanNames(header) : isKeyedOutput(options) ? names : header),
    ...addedNames,
  ];
  const newNames: [number, string][] = [
    ...(options.cleanNames ? labels.slice(0, names.length).entries() : []),
    ...renames,
  ];
  const aliases = new Map(newNames.map(([position, name]) => [name, position]));
  const scope = { file, ignoreMissing, added: addedNames, aliases, events, finder };
  const picked = selector === undefined ? [...names.keys()] : resolveSelector(selector, names, scope);
  const unrenamed = picked.filter((column) => column < names.length && !renames.has(column));
  checkAddedNames(
    added,
    unrenamed.map((column) => ({ name: names[column], label: labels[column] })),
  );
  if (picked.length === 0 && !ignoreMissing && !options.allowsNoColumns) {
    throw usageError(`the selector leaves no column of ${file}`, 'the items with ! remove them all');
  }
  const unplaced = (place: 'first' | 'last'): number[] =>
    added.flatMap(({ written }, index) =>
      written?.place === place && !picked.includes(names.length + index) ? [names.length + index] : [],
    );
  // A selector may leave out the column of `--split-by`, so that comes first once more, and the split takes it off.
  const key =
    selector === undefined || options.splitBy === undefined ? [] : [findKey(options.splitBy, allNames, aliases, file)];
  const columns = [...key, ...unplaced('first'), ...picked, ...unplaced('last')];
  if (columns.length > MAX_COLUMNS) throw tooManyColumns({ file });
  const distinct = options.cleanNames ? labels : allNames;
  if (renames.size > 0)
    noteClash(
      file,
      [...new Set(columns)].map((column) => renames.get(column) ?? distinct[column]),
      events,
    );
  return {
    columns,
    header: columns.map((column) => renames.get(column) ?? labels[column]),
    hasHeader: hasHeader || renames.size > 0,
    ragged: ragged && columns.length > 0 && (selector === undefined || isOpenEnded(selector, names)),
  };
}
