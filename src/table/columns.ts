import type { Context } from '../context.js';
import { usageError } from '../errors.js';
import { MAX_COLUMNS, tooManyColumns } from '../limits.js';
import type { SelectOptions } from '../options.js';
import { quoted } from '../text.js';
import { uniqueNames } from './names.js';
import { FILE_NAME, readWithExtras } from './project.js';
import { ColumnFinder, resolveSelector } from './selector.js';
import { deriveTable, type Table } from './table.js';

function pickColumns(table: Table, names: readonly string[], options: SelectOptions): number[] {
  const { columns: selector, ignoreMissing, sourceColumn: added } = options;
  if (added !== undefined && names.includes(added)) {
    throw usageError(`--source-column: there is a column named ${quoted(added)} already`);
  }
  const picked =
    selector === undefined
      ? names.map((_, position) => position)
      : resolveSelector(selector, names, { file: table.file, ignoreMissing, added });
  if (picked.length > MAX_COLUMNS) throw tooManyColumns({ file: table.file });
  const columns = picked.map((column) => (column === names.length ? FILE_NAME : column));
  return added === undefined || columns.includes(FILE_NAME) ? columns : [FILE_NAME, ...columns];
}

/** The new names, by position. All renames see the old names, so two columns can swap theirs. */
function resolveRenames(table: Table, names: readonly string[], options: SelectOptions): Map<number, string> {
  const finder = new ColumnFinder(names);
  const renames = new Map<number, string>();
  for (const [oldName, newName] of options.rename ?? []) {
    const position = finder.one(oldName);
    if (position !== undefined) renames.set(position, newName);
    else if (!options.ignoreMissing) throw finder.unknown(oldName, table.file);
  }
  return renames;
}

/** Applies `--columns`, `--rename` and `--source-column`, which all go by the input's names. */
export function shapeColumns(table: Table, { options }: Pick<Context, 'options'>): Table {
  const picks = options.columns !== undefined || options.sourceColumn !== undefined;
  if (table.header.length === 0 || (!picks && !options.rename?.length)) return table;
  const names = uniqueNames(table.header);
  const renames = resolveRenames(table, names, options);
  const columns = pickColumns(table, names, options);
  const { types, headerQuoted } = table;
  const header = columns.map((column) =>
    column === FILE_NAME ? (options.sourceColumn ?? '') : (renames.get(column) ?? table.header[column]),
  );
  const hasHeader = table.hasHeader || renames.size > 0;
  if (!picks) return deriveTable(table, { header, hasHeader, csv: table.csv });
  return deriveTable(table, {
    header,
    hasHeader,
    ragged: false,
    types: types && columns.map((column) => types[column] ?? { type: 'string' }),
    headerQuoted: headerQuoted && Uint8Array.from(columns, (column) => headerQuoted[column] ?? 0),
    csv: columns.includes(FILE_NAME) || columns.length === 0 ? undefined : table.csv,
    read: (request = {}) =>
      readWithExtras(table, {
        limit: columns.length === 0 ? 0 : request.limit,
        columns: request.columns?.map((column) => columns[column]) ?? columns,
      }),
  });
}
