import type { SchemaElement } from 'hyparquet';
import { CsvjetError } from '../../../base/errors.js';
import { MOST_STRUCTS } from '../nesting.js';
import { type StoredType, storedTypeOf, type UnitType, valueWidth } from '../stored-type.js';

export const MAX_DEPTH = 256;

/** Something about a file or a column that its values do not show. It is told when they are read. */
export interface Remark {
  code: 'unknown-unit' | 'dropped-time-zone' | 'dropped-index' | 'unread-metadata';
  message: string;
}

/** A node of the schema. Its levels count the optional and repeated nodes from the root down to itself. */
export interface Field {
  readonly element: SchemaElement;
  /** The names from the root down, joined with dots. */
  readonly path: string;
  readonly definition: number;
  readonly repetition: number;
  readonly children: readonly Field[];
  /** Of a field with no children: what it holds, and its position in each row group. */
  readonly leaf?: { stored: StoredType | UnitType; readonly position: number; remark?: Remark };
  /** Of a column on its way to Parquet: the structs around it, the outermost first. */
  readonly structs?: readonly { name: string; definition: number }[];
  /** Of a column that is not stored, but counted. */
  readonly range?: { start: number; step: number };
}

export type LeafField = Field & Required<Pick<Field, 'leaf'>>;

export const isLeaf = (field: Field): field is LeafField => field.leaf !== undefined;
export const isRepeated = (field: Field): boolean => field.element.repetition_type === 'REPEATED';
export const isVariant = (field: Field): boolean => !field.leaf && field.element.logical_type?.type === 'VARIANT';
export const leavesOf = (field: Field): LeafField[] => (isLeaf(field) ? [field] : field.children.flatMap(leavesOf));

/** Whether a group is marked as a list or a map, and has the one repeated child that goes with that. */
export function collectionOf({ element, children }: Field): 'list' | 'map' | undefined {
  if (children.length !== 1 || !isRepeated(children[0])) return undefined;
  const mark = element.logical_type?.type ?? element.converted_type;
  if (mark === 'LIST') return 'list';
  if (mark !== 'MAP' && mark !== 'MAP_KEY_VALUE') return undefined;
  // A map without values is a list of its keys.
  return children[0].children.length === 2 ? 'map' : 'list';
}

/** In the older layouts of a list, the repeated field is the item, and not a wrapper around it. */
export function listItem({ element, children: [entry] }: Field): Field {
  const isItem = entry.children.length !== 1 || ['array', `${element.name}_tuple`].includes(entry.element.name);
  return isItem ? entry : entry.children[0];
}

/** How many of the structs around a column are null, in a slot of this definition level. */
export function countNullStructs({ structs = [] }: Field, definition: number): number {
  return structs.reduce((count, struct) => count + (struct.definition > definition ? 1 : 0), 0);
}

/** The fields that become columns: structs are opened up, and lists, maps and variants stay whole. */
export function columnFields(schema: readonly SchemaElement[], file: string, notesStructs: boolean): Field[] {
  let next = 1;
  let leaves = 0;

  function readChildren(parent: Omit<Field, 'children'>, depth: number): Field[] {
    if (depth > MAX_DEPTH) {
      throw new CsvjetError('limit-exceeded', `values are nested more than ${MAX_DEPTH} deep, the limit`, { file });
    }
    const children: Field[] = [];
    for (let left = parent.element.num_children ?? 0; left > 0; left--) {
      const element = schema[next++];
      if (!element) throw new Error('the schema lacks fields that it counts');
      if (typeof element.name !== 'string') throw new Error('a field has no name');
      const field = {
        element,
        path: depth === 0 ? element.name : `${parent.path}.${element.name}`,
        definition: parent.definition + (element.repetition_type === 'REQUIRED' ? 0 : 1),
        repetition: parent.repetition + (element.repetition_type === 'REPEATED' ? 1 : 0),
      };
      if (element.type && !element.num_children) {
        if (element.type !== 'BYTE_ARRAY' && !(valueWidth(element) > 0)) throw new Error('a column has no width');
        children.push({ ...field, children: [], leaf: { stored: storedTypeOf(element), position: leaves++ } });
      } else {
        const group = { ...field, children: readChildren(field, depth + 1) };
        if (group.children.length === 0) throw new Error('a field has neither a type nor fields');
        children.push(group);
      }
    }
    return children;
  }

  function open(field: Field, structs: NonNullable<Field['structs']>): Field[] {
    if (isLeaf(field) || isRepeated(field) || isVariant(field) || collectionOf(field)) {
      return [notesStructs && structs.length > 0 && structs.length <= MOST_STRUCTS ? { ...field, structs } : field];
    }
    const inner = [...structs, { name: field.element.name, definition: field.definition }];
    return field.children.flatMap((child) => open(child, inner));
  }
  const fields = readChildren({ element: schema[0], path: '', definition: 0, repetition: 0 }, 0);
  if (next !== schema.length) throw new Error('the schema has fields that it does not count');
  return fields.flatMap((field) => open(field, []));
}
