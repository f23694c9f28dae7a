// How objects become rows.
import { CsvjetError, usageError } from '../base/errors.js';
import { isObject, isPlainObject, shown } from '../base/rules.js';
import { uniqueNames } from '../base/table/names.js';
import { quoted } from '../base/text.js';
import type { RowSpec } from './spec.js';
import { type Leaf, leavesOf } from './spec-column.js';

/** The columns that objects are written under. */
export interface ObjectLayout {
  header: readonly string[];
  /** For each column, its place in a row spec, if there is one. */
  leaves?: readonly (Leaf | undefined)[];
  values(object: object): unknown[];
}

/** Whether a row is an object whose properties name its columns. */
export const isRecord = (row: unknown): row is object =>
  isObject(row) && !Array.isArray(row) && !ArrayBuffer.isView(row);

type Visitor = (name: string, value: unknown) => void;

/** Visits an object's values under dotted names. One that `isColumn` is taken whole, even if it is an object. */
function flatten(
  object: object,
  visit: Visitor,
  isColumn: (name: string) => boolean,
  above: object[] = [],
  prefix = '',
): void {
  const holder = object instanceof Map ? Object.fromEntries(object) : object;
  for (const key of Object.keys(holder)) {
    const value = holder[key];
    const name = prefix + key;
    if (!isPlainObject(value) || isColumn(name) || Object.keys(value).length === 0) visit(name, value);
    else if (!above.includes(value)) flatten(value, visit, isColumn, [...above, value], `${name}.`);
    else throw new CsvjetError('unwritable-value', `the object at ${quoted(name)} holds itself`);
  }
}

/** The names of the getters that an object has from its classes, the base class's first. */
function gettersOf(object: object): string[] {
  const parent: object | null = Object.getPrototypeOf(object);
  if (!parent || Object.getPrototypeOf(parent) === null) return [];
  const members = Object.entries(Object.getOwnPropertyDescriptors(parent));
  return [...gettersOf(parent), ...members.filter(([, { get }]) => get).map(([name]) => name)];
}

/** What a model shows of itself: the result of its `toJSON`, or else its getters. */
function viewOf(model: object): object {
  if (!('toJSON' in model) || typeof model.toJSON !== 'function') {
    return Object.fromEntries(gettersOf(model).map((name) => [name, Reflect.get(model, name)]));
  }
  const view: unknown = model.toJSON();
  if (isObject(view) && !Array.isArray(view)) return view;
  throw usageError(`toJSON of a row must give an object, not ${shown(view)}`);
}

/** The object whose properties are a row's values. An object's own properties come first, and else its view. */
function fieldsOf(object: object, header?: readonly string[]): object {
  if (object instanceof Map) return object;
  if (Object.hasOwn(object, 'toJSON') && typeof Reflect.get(object, 'toJSON') === 'function') return viewOf(object);
  if (isPlainObject(object)) return object;
  if (!header) return Object.keys(object).length > 0 ? object : viewOf(object);
  const isLacking = (key: string): boolean =>
    !Object.hasOwn(object, key) && header.some((name) => name === key || name.startsWith(`${key}.`));
  if (header.every((name) => Object.hasOwn(object, name))) return object;
  const getters = gettersOf(object)
    .filter(isLacking)
    .map((name) => [name, Reflect.get(object, name)]);
  return { ...Object.fromEntries(getters), ...('toJSON' in object && viewOf(object)), ...object };
}

/** The dotted names of all the objects' values, in order of first sight. */
export function namesOf(objects: Iterable<object>): string[] {
  const hasValue = new Map<string, boolean>();
  const visit: Visitor = (name, value) =>
    hasValue.get(name) || hasValue.set(name, value !== null && value !== undefined);
  for (const object of objects) flatten(fieldsOf(object), visit, () => false);
  const names = [...hasValue.keys()];
  // A null in place of a nested object needs no column of its own.
  return names.filter((name) => hasValue.get(name) || !names.some((other) => other.startsWith(`${name}.`)));
}

/** Unless the caller `chose` the header, a value that has no column is an error, since it would be lost. */
export function headerLayout(header: readonly string[], chose: boolean): ObjectLayout {
  const positions = new Map((chose ? uniqueNames(header) : header).map((name, position) => [name, position]));
  const isColumn = (name: string): boolean => chose && positions.has(name);
  return {
    header,
    values(object) {
      const values = new Array<unknown>(header.length);
      function visit(name: string, value: unknown): void {
        const position = positions.get(name);
        if (value === null || value === undefined || (position === undefined && chose)) return;
        if (position === undefined) {
          const hint = 'the option header names the columns to write';
          throw new CsvjetError('extra-cell', `${quoted(name)} is not among the first row's properties`, { hint });
        }
        if (position in values) throw new CsvjetError('unwritable-value', `two values have the name ${quoted(name)}`);
        values[position] = value;
      }
      flatten(fieldsOf(object, chose ? header : undefined), visit, isColumn);
      return values;
    },
  };
}

/** 1 for each of the `chosen` columns, which are names or positions. A table without columns lacks none. */
export function markColumns(header: readonly string[], chosen: readonly (string | number)[]): Uint8Array {
  const names = uniqueNames(header);
  const unknown = chosen.find((column) =>
    typeof column === 'string' ? !names.includes(column) : column >= names.length,
  );
  if (unknown !== undefined && names.length > 0)
    throw new CsvjetError('unknown-column', `quoteColumns: there is no column ${shown(unknown)}`);
  return Uint8Array.from(names, (name, column) => Number(chosen.includes(name) || chosen.includes(column)));
}

const leafName = ({ place, path }: Leaf): string => (typeof place === 'string' ? place : path.join('.'));

/** A spec's leaves in column order: those that name a position are there, and the others fill the gaps. */
function arrange(leaves: readonly Leaf[]): (Leaf | undefined)[] {
  const columns: (Leaf | undefined)[] = [];
  for (const leaf of leaves) {
    if (typeof leaf.place === 'string') continue;
    if (columns[leaf.place]) throw usageError(`two columns of the row spec are at position ${leaf.place}`);
    columns[leaf.place] = leaf;
  }
  let next = 0;
  for (const leaf of leaves.filter(({ place }) => typeof place === 'string')) {
    while (columns[next]) next++;
    columns[next] = leaf;
  }
  return Array.from(columns);
}

export function specLayout(spec: RowSpec, header?: readonly string[]): ObjectLayout {
  const all = leavesOf(spec);
  const leaves = header
    ? uniqueNames(header).map((name, position) => {
        const leaf = all.find(({ place }) => place === name || place === position);
        if (leaf) return leaf;
        throw new CsvjetError('unknown-column', `the row spec has no column ${quoted(name)}`);
      })
    : arrange(all);
  const step = (holder: unknown, key: string): unknown => (isObject(holder) ? holder[key] : undefined);
  return {
    header: header ?? leaves.map((leaf) => (leaf ? leafName(leaf) : '')),
    leaves,
    values: (object) => leaves.map((leaf) => leaf?.path.reduce(step, object)),
  };
}
