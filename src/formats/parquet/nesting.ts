// What the reader tells the writer, so that lists, maps and structs stay so from Parquet to Parquet. It is plain data.
import { Kind } from '../../base/table/batch.js';
import type { StoredType } from './stored-type.js';

/** The type of a value whose cell is JSON text, or of a part of one. */
export type Shape =
  | StoredType
  | { name: 'list'; item: Shape }
  | { name: 'map'; key: Shape; value: Shape }
  | { name: 'struct'; fields: [name: string, shape: Shape][] };

export const isScalar = (shape: Shape): shape is StoredType => !['list', 'map', 'struct'].includes(shape.name);

export interface Nesting {
  /** Of a list or a map. */
  shape?: Shape;
  /** Of a struct's field: the names of the structs around it, the outermost first. */
  structs?: string[];
}

/**
 * A null struct and a struct of nulls have the same cells. On the way to Parquet, and only then, a null cell's kind
 * holds in its upper bits how many of the structs around it are null.
 */
export const KIND_BITS = 3;
export const MOST_STRUCTS = 255 >> KIND_BITS;

export const nullKind = (nullStructs: number): Kind => (Kind.Null | (nullStructs << KIND_BITS)) as Kind;
export const isNullKind = (kind: number): boolean => kind % (1 << KIND_BITS) === Kind.Null;
