import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { MAX_COLUMNS, tooManyColumns } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import { cleanNames, uniqueNames } from '../../base/table/names.js';
import { type Column, FILE_NAME, isPosition, ROW_NUMBER } from '../../base/table/project.js';
import { ColumnFinder, isOpenEnded, resolveSelector } from '../../base/table/selector.js';
import type { ColumnType, TableShape } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import type { MarkedType } from '../../values/marks.js';

/** The columns that a run writes, and their labels. */
export interface Choice {
  columns: Column[];
  header: string[];
  hasHeader: boolean;
  ragged: boolean | undefined;
}

interface Added {
  flag: string;
  name: string;
  column: Column;
}

/** Those that come first unless the selector places them, and then those that come last. */
function addedColumns({ rowNumber, sourceColumn, add = [] }: Options): [Added[], Added[]] {
  const first = [
    { flag: '--row-number', name: rowNumber, column: ROW_NUMBER },
    { flag: '--source-column', name: sourceColumn, column: FILE_NAME },
  ];
  return [
    first.filter((added): added is Added & { column: number } => added.name !== undefined),
    add.map(([name, column]) => ({ flag: '--add', name, column })),
  ];
}

/** The new names, by position. All renames see the old names, so two columns can swap theirs. */
function resolveRenames(
  file: string,
  names: readonly string[],
  { rename = [], ignoreMissing }: Options,
): Map<number, string> {
  if (typeof rename === 'function') return new Map(names.map((name, position) => [position, rename(name, position)]));
  const finder = new ColumnFinder(names);
  const renames = new Map<number, string>();
  for (const [oldName, newName] of rename) {
    const position = finder.one(oldName);
    if (position !== undefined) renames.set(position, newName);
    else if (!ignoreMissing) throw finder.unknown(oldName, file);
  }
  return renames;
}

/** Tells of a new name that another of the picked columns has too. */
function noteClash(file: string, names: readonly string[], events: Events): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) {
      const message = `--rename leaves two columns named ${quoted(name)}: as a key, the second gets a number`;
      events.tell({ code: 'rename-clash', file, message, hint: '--rename or --columns can deal with the other' });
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

/** Adds, picks and names columns, all by the input's names. With `isKeyed`, made-up names stay with their columns. */
export function chooseColumns(table: TableShape, isKeyed: boolean, options: Options, events: Events): Choice {
  const { file, header, hasHeader, ragged } = table;
  const { columns: selector, ignoreMissing } = options;
  const [first, last] = addedColumns(options);
  const added = [...first, ...last];
  const changes = selector !== undefined || added.length > 0 || options.rename !== undefined || options.cleanNames;
  if (header.length === 0 || !changes) return { columns: [...header.keys()], header: [...header], hasHeader, ragged };

  const names = uniqueNames(header);
  const allNames = [...names, ...added.map(({ name }) => name)];
  for (const [index, { flag, name }] of added.entries()) {
    if (allNames.indexOf(name) < names.length + index)
      throw usageError(`${flag}: there is a column named ${quoted(name)} already`);
  }
  const renames = resolveRenames(file, names, options);
  const labels = [
    ...(options.cleanNames ? cleanNames(header) : isKeyed ? names : header),
    ...allNames.slice(names.length),
  ];
  for (const { flag, name } of options.cleanNames ? added : []) {
    const position = labels.indexOf(name);
    if (position < names.length && !renames.has(position))
      throw usageError(`${flag}: --clean-names gives ${quoted(names[position])} the name ${quoted(name)} already`);
  }
  const newNames: [number, string][] = [
    ...(options.cleanNames ? labels.slice(0, names.length).entries() : []),
    ...renames,
  ];
  const aliases = new Map(newNames.map(([position, name]) => [name, position]));
  const scope = { file, ignoreMissing, added: allNames.slice(names.length), aliases, events };
  const picked = selector === undefined ? [...names.keys()] : resolveSelector(selector, names, scope);
  if (picked.length === 0 && !ignoreMissing && !options.allowsNoColumns) {
    throw usageError(`the selector leaves no column of ${file}`, 'the items with ! remove them all');
  }
  const unplaced = (some: Added[]): number[] =>
    some.map((one) => names.length + added.indexOf(one)).filter((position) => !picked.includes(position));
  // A selector may leave out the column of `--split-by`, so that comes first once more, and the split takes it off.
  const key =
    selector === undefined || options.splitBy === undefined ? [] : [findKey(options.splitBy, allNames, aliases, file)];
  const positions = [...key, ...unplaced(first), ...picked, ...unplaced(last)];
  if (positions.length > MAX_COLUMNS) throw tooManyColumns({ file });
  const distinct = options.cleanNames ? labels : allNames;
  if (renames.size > 0)
    noteClash(
      file,
      [...new Set(positions)].map((at) => renames.get(at) ?? distinct[at]),
      events,
    );
  return {
    columns: positions.map((position) => added[position - names.length]?.column ?? position),
    header: positions.map((position) => renames.get(position) ?? labels[position]),
    hasHeader: hasHeader || renames.size > 0,
    ragged: ragged && positions.length > 0 && (selector === undefined || isOpenEnded(selector, names)),
  };
}

/** A file's name is text. What `--add` gives is inferred as any text is. */
function addedType(column: Column): MarkedType {
  if (column === ROW_NUMBER) return { type: 'integer' };
  return column === FILE_NAME ? { type: 'string' } : { type: 'string', origin: 'text', isOpen: true };
}

/** The table that a choice makes of another. */
export function chosenShape(table: TableShape, { columns, ...labels }: Choice): TableShape {
  const { headerQuoted, typed, types } = table;
  const isAdded = (column: Column): boolean => !isPosition(column);
  const typeOf = (column: Column): ColumnType | MarkedType =>
    isPosition(column) ? (types?.[column] ?? { type: 'any', isOpen: true }) : addedType(column);
  return {
    ...table,
    ...labels,
    types:
      types || (typed && columns.some((column) => isAdded(column) && column !== FILE_NAME))
        ? columns.map(typeOf)
        : undefined,
    headerQuoted:
      headerQuoted && Uint8Array.from(columns, (column) => (isPosition(column) && headerQuoted[column]) || 0),
  };
}
