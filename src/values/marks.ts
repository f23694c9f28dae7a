import type { ColumnType, Table } from '../base/table/table.js';

/**
 * Where a column's kinds come from. A `declared` column keeps them even under `--no-infer`, a `source` one has those
 * of its input, and a `text` one is yet to be inferred.
 */
export type Origin = 'declared' | 'source' | 'text';

/** A column's type after the type options, which can leave a table half typed. */
export interface MarkedType extends ColumnType {
  origin?: Origin;
  /** Set if `type` only holds the column's place. */
  isOpen?: boolean;
}

export function originOf({ typed, types }: Table, column: number): Origin {
  const type: MarkedType | undefined = types?.[column];
  return typed ? (type?.origin ?? 'source') : 'text';
}

/** A column's type, if it is settled. */
export function knownType({ types }: Table, column: number): ColumnType | undefined {
  const type: MarkedType | undefined = types?.[column];
  return type?.isOpen ? undefined : type;
}
