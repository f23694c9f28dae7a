import type { ColumnType, Table } from '../table/table.js';

/**
 * A column's type after the type options, which can leave a table half typed. A `declared` column keeps its kinds
 * even under `--no-infer`. A `text` one comes from a source without types, and is yet to be inferred.
 */
export interface MarkedType extends ColumnType {
  origin?: 'declared' | 'text';
}

/** Where a column's kinds come from. */
export function originOf(table: Table, column: number): 'declared' | 'text' | 'source' {
  if (!table.typed) return 'text';
  return (table.types?.[column] as MarkedType | undefined)?.origin ?? 'source';
}
