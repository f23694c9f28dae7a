import type { FieldRepetitionType, ParquetType, SchemaElement } from 'hyparquet';
import { isScalar, type Nesting, type Shape } from '../nesting.js';
import { declare } from '../stored-type.js';

/** A column, by its position in the table, or a struct of several. */
export interface SchemaNode {
  name: string;
  column?: number;
  members?: Map<string, SchemaNode>;
  /** Of a struct: its names in the source. Only fields of one struct agree on when it is null. */
  source?: string;
}

/** The path that a column's name, which may be new, gives it among as many structs as it came from. */
function pathOf(name: string, structs: readonly string[]): string[] | undefined {
  const prefix = `${structs.join('.')}.`;
  if (name.startsWith(prefix)) return [...structs, name.slice(prefix.length)];
  const parts = name.split('.');
  return parts.length === structs.length + 1 ? parts : undefined;
}

/** Adds a struct's field to the tree. False if its path is taken by something else. */
function addField(
  root: SchemaNode[],
  tops: Map<string, SchemaNode>,
  path: string[],
  structs: string[],
  column: number,
): boolean {
  let members = tops;
  for (const [depth, name] of path.slice(0, -1).entries()) {
    const source = JSON.stringify(structs.slice(0, depth + 1));
    const struct = members.get(name) ?? { name, source, members: new Map() };
    if (struct.source !== source || !struct.members) return false;
    if (depth === 0 && !members.has(name)) root.push(struct);
    members.set(name, struct);
    ({ members } = struct);
  }
  const name = path[path.length - 1];
  return !members.has(name) && !!members.set(name, { name, column });
}

/** The top fields of the file. The fields of a struct are put together again, at the place of the first. */
export function arrangeColumns(names: readonly string[], nestings: readonly (Nesting | undefined)[]): SchemaNode[] {
  const root: SchemaNode[] = [];
  const hasStructs = nestings.some((nesting) => nesting?.structs);
  const tops = new Map<string, SchemaNode>(hasStructs ? names.map((name) => [name, { name }]) : []);
  for (const [column, name] of names.entries()) {
    const structs = nestings[column]?.structs;
    const path = structs && pathOf(name, structs);
    if (!path || !addField(root, tops, path, structs, column)) root.push({ name, column });
  }
  return root;
}

/** The columns under some nodes in the order of the file, each with its names from the top down. */
export function* columnsOf(
  nodes: Iterable<SchemaNode>,
  above: string[] = [],
): Generator<[column: number, path: string[]]> {
  for (const { name, column, members } of nodes) {
    if (members) yield* columnsOf(members.values(), [...above, name]);
    else yield [column as number, above.concat(name)];
  }
}

type Placed = [element: SchemaElement, path: string[]];

/** The schema's elements for a value at `path`, in the layouts that the format recommends. */
function* shapeElements(
  shape: Shape,
  path: string[],
  repetition_type: FieldRepetitionType = 'OPTIONAL',
): Generator<Placed> {
  const own = path[path.length - 1];
  if (isScalar(shape)) yield [{ name: own, repetition_type, ...declare(shape) }, path];
  else if (shape.name === 'struct') {
    yield [{ name: own, repetition_type, num_children: shape.fields.length }, path];
    for (const [name, field] of shape.fields) yield* shapeElements(field, [...path, name]);
  } else {
    const [type, name, num_children] =
      shape.name === 'list' ? (['LIST', 'list', 1] as const) : (['MAP', 'key_value', 2] as const);
    yield [{ name: own, repetition_type, num_children: 1, converted_type: type, logical_type: { type } }, path];
    yield [{ name, repetition_type: 'REPEATED', num_children }, [...path, name]];
    if (shape.name === 'map') yield* shapeElements(shape.key, [...path, name, 'key'], 'REQUIRED');
    yield* shape.name === 'map'
      ? shapeElements(shape.value, [...path, name, 'value'])
      : shapeElements(shape.item, [...path, name, 'element']);
  }
}

/** The stored columns of a value at `path`. */
export function leafPaths(shape: Shape, path: string[]): [type: ParquetType, path: string[]][] {
  return [...shapeElements(shape, path)].flatMap(([{ type }, names]) => (type ? [[type, names]] : []));
}

export function* schemaElements(
  nodes: Iterable<SchemaNode>,
  shapeOf: (column: number) => Shape,
): Generator<SchemaElement> {
  for (const { name, column, members } of nodes) {
    if (members) {
      yield { name, repetition_type: 'OPTIONAL', num_children: members.size };
      yield* schemaElements(members.values(), shapeOf);
    } else for (const [element] of shapeElements(shapeOf(column as number), [name])) yield element;
  }
}
