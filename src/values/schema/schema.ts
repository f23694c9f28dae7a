import type { ValueFormat } from '../parsers/field.js';

export const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'] as const;
export type Bound = (typeof BOUNDS)[number];

export const FIELDS_MATCH = ['exact', 'equal', 'subset', 'superset', 'partial'] as const;

/** Bounds and the items of `enum` are values' texts, as the field's parser gives them. */
export interface Constraints extends Partial<Record<Bound, string>> {
  /** Set for the fields of the primary key too. */
  required?: boolean;
  unique?: boolean;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  /** The constraint of that name, or else the field's categories. */
  enum?: string[];
  /** As JSON text. */
  jsonSchema?: string;
}

export interface Field extends ValueFormat {
  name: string;
  /** The field's own, or else the schema's. */
  missingValues: string[];
  constraints: Constraints;
}

export interface ForeignKey {
  /** Positions in the schema's `fields`. */
  fields: number[];
  /** `resource` is absent if the key points into the same table. */
  reference: { resource?: string; fields: string[] };
}

/** A Table Schema of either version, checked and with its defaults filled in. It is plain data. */
export interface TableSchema {
  fields: Field[];
  fieldsMatch: (typeof FIELDS_MATCH)[number];
  /** Positions in `fields`; empty if there is no such key. */
  primaryKey: number[];
  uniqueKeys: number[][];
  foreignKeys: ForeignKey[];
}
