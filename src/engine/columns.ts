import { usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { MAX_COLUMNS, tooManyColumns } from '../base/limits.js';
import type { Options, SelectOptions } from '../base/options.js';
import { uniqueNames, writesKeys } from '../base/table/names.js';
import { FILE_NAME, readWithExtras } from '../base/table/project.js';
import { ColumnFinder, isOpenEnded, resolveSelector } from '../base/table/selector.js';
import { readWithSurplus } from '../base/table/surplus.js';
import { deriveTable, type Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';

/** The new names, by position. */
type Renames = ReadonlyMap<number, string>;

function pickColumns(table: Table, names: readonly string[], renames: Renames, options: SelectOptions): number[] {
  const { columns: selector, ignoreMissing, sourceColumn: added } = options;
  if (added !== undefined && names.includes(added)) {
    throw usageError(`--source-column: there is a column named ${quoted(added)} already`);
  }
  const aliases = new Map(Array.from(renames, ([position, name]) => [name, position]));
  const picked =
    selector === undefined
      ? names.map((_, position) => position)
      : resolveSelector(selector, names, { file: table.file, ignoreMissing, added, aliases });
  if (picked.length === 0 && !ignoreMissing) {
    throw usageError(`the selector leaves no column of ${table.file}`, 'the items with ! remove them all');
  }
  if (picked.length > MAX_COLUMNS) throw tooManyColumns({ file: table.file });
  const columns = picked.map((column) => (column === names.length ? FILE_NAME : column));
  return added === undefined || columns.includes(FILE_NAME) ? columns : [FILE_NAME, ...columns];
}

/** All renames see the old names, so two columns can swap theirs. */
function resolveRenames(table: Table, names: readonly string[], options: SelectOptions): Renames {
  const finder = new ColumnFinder(names);
  const renames = new Map<number, string>();
  for (const [oldName, newName] of options.rename ?? []) {
    const position = finder.one(oldName);
    if (position !== undefined) renames.set(position, newName);
    else if (!options.ignoreMissing) throw finder.unknown(oldName, table.file);
  }
  return renames;
}

/** Tells of a new name that another of the picked columns has too. */
function noteClash(
  file: string,
  names: readonly string[],
  columns: readonly number[],
  renames: Renames,
  events: Events,
): void {
  const seen = new Set<string>();
  for (const column of new Set(columns)) {
    const name = renames.get(column) ?? names[column];
    if (seen.has(name)) {
      const message = `--rename leaves two columns named ${quoted(name)}: as a key, the second gets a number`;
      events.tell({ code: 'rename-clash', file, message, hint: '--rename or --columns can deal with the other' });
    }
    seen.add(name);
  }
}

/** Applies `--columns`, `--rename` and `--source-column`, which all go by the input's names. */
export function shapeColumns(table: Table, options: Options, events: Events): Table {
  const picks = options.columns !== undefined || options.sourceColumn !== undefined;
  if (table.header.length === 0 || (!picks && !options.rename?.length)) return table;
  const names = uniqueNames(table.header);
  const renames = resolveRenames(table, names, options);
  const columns = pickColumns(table, names, renames, options);
  noteClash(table.file, names, columns, renames, events);
  const labels = writesKeys(options) ? names : table.header;
  const { types, headerQuoted } = table;
  const header = columns.map((column) =>
    column === FILE_NAME ? (options.sourceColumn ?? '') : (renames.get(column) ?? labels[column]),
  );
  const hasHeader = table.hasHeader || renames.size > 0;
  if (!picks) return deriveTable(table, { header, hasHeader, csv: table.csv });
  const ragged =
    table.ragged && columns.length > 0 && (options.columns === undefined || isOpenEnded(options.columns, names));
  return deriveTable(table, {
    header,
    hasHeader,
    ragged,
    types: types && columns.map((column) => types[column] ?? { type: 'string' }),
    headerQuoted: headerQuoted && Uint8Array.from(columns, (column) => headerQuoted[column] ?? 0),
    csv: ragged || columns.includes(FILE_NAME) || columns.length === 0 ? undefined : table.csv,
    read: (request = {}) =>
      (ragged && !request.columns ? readWithSurplus : readWithExtras)(table, {
        limit: columns.length === 0 ? 0 : request.limit,
        columns: request.columns?.map((column) => columns[column]) ?? columns,
      }),
  });
}
