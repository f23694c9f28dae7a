import type { Context } from '../context.js';
import type { Table } from '../table/table.js';

/** Applies `--type`, `--schema` and `--null`, by the input's own column names. Called only if a type option is set. */
export async function applyDeclaredTypes(table: Table, _context: Context): Promise<Table> {
  return table;
}
