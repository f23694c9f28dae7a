import { Kind } from '../base/table/batch.js';
import type { ColumnType } from '../base/table/table.js';

const TYPE_OF_KINDS = new Map<number, ColumnType['type']>([
  [0, 'string'],
  [1 << Kind.String, 'string'],
  [1 << Kind.Number, 'number'],
  [1 << Kind.Boolean, 'boolean'],
  [1 << Kind.Json, 'json'],
  [1 << Kind.Date, 'date'],
  [1 << Kind.DateTime, 'datetime'],
  [(1 << Kind.Date) | (1 << Kind.DateTime), 'datetime'],
  [1 << Kind.Time, 'time'],
]);

/** The type of a column, given a bit for each kind among its cells. Nulls do not count. */
export function typeOfKinds(kindBits: number): ColumnType['type'] {
  return TYPE_OF_KINDS.get(kindBits & ~(1 << Kind.Null)) ?? 'any';
}
