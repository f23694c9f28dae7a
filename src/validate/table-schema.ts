import type { Events } from '../base/events.js';
import type { Descriptor } from '../values/schema/descriptor.js';
import { matchLabels } from '../values/schema/labels.js';
import { readTableSchema } from '../values/schema/load.js';
import type { Field, TableSchema } from '../values/schema/schema.js';
import type { Planner } from './checker.js';
import { KeyReader } from './keys/key-reader.js';
import type { KeySet } from './keys/key-set.js';
import { keyCheck, keyCollector, type Reference, uniqueKeysOf } from './keys/keys.js';

/** Reads a Table Schema, and checks its patterns and JSON Schemas too, so that no fault in it waits for the data. */
export async function readWholeSchema(
  node: Descriptor,
  events: Events,
  nulls: readonly string[] = [],
): Promise<TableSchema> {
  const schema = readTableSchema(node, events);
  for (const field of schema.fields) field.missingValues = field.missingValues.concat(nulls);
  for (const [index, { constraints }] of schema.fields.entries()) {
    const written = node.get('fields').get(index).get('constraints');
    if (constraints.pattern !== undefined) (await import('./rules/pattern.js')).checkPattern(written.get('pattern'));
    if (constraints.jsonSchema !== undefined) {
      (await import('./json-schema/compile.js')).compileJsonSchema(written.get('jsonSchema'), events);
    }
  }
  return schema;
}

function hasCellRules({ type, format = 'default', constraints }: Field): boolean {
  const isText = (type === 'string' || type === 'any') && format === 'default';
  const { unique: _, ...rules } = constraints;
  return !isText || Object.values(rules).some((rule) => rule !== undefined && rule !== false);
}

/** Plans the checks of one table. Each input that it is used for is a part of that table, with the same keys. */
export function schemaPlanner(schema: TableSchema, references: readonly Reference[]): Planner {
  const uniqueKeys = uniqueKeysOf(schema);
  const keyed = new Set([...uniqueKeys, ...references].flatMap(({ fields }) => fields));
  const plan: Planner['plan'] = (table) => {
    const { columns, faults } = matchLabels(table, schema);
    const read = schema.fields
      .flatMap((field, position) => {
        const column = columns[position];
        return column !== undefined && (keyed.has(position) || hasCellRules(field))
          ? [{ field, position, column }]
          : [];
      })
      .sort((a, b) => a.column - b.column);
    const readerFor = (positions: readonly number[]): KeyReader | undefined => {
      const places = positions.map((wanted) => read.findIndex(({ position }) => position === wanted));
      const fields = positions.map((position) => schema.fields[position]);
      return places.includes(-1) ? undefined : new KeyReader(fields, places);
    };
    return {
      labelFaults: faults,
      columns: read.map(({ column }) => column),
      settings: read.length > 0 ? { fields: read.map(({ field }) => field) } : undefined,
      keys: keyCheck(uniqueKeys, references, readerFor),
    };
  };
  return { names: schema.fields.map(({ name }) => name), plan };
}

/** Plans a pass that only gathers the values of some fields. `onLack` is told if a label fault hides one of them. */
export function targetPlanner(schema: TableSchema, positions: number[], targets: KeySet, onLack: () => void): Planner {
  const plan: Planner['plan'] = (table) => {
    const { columns, faults } = matchLabels(table, schema);
    const places = positions.flatMap((position) => columns[position] ?? []);
    if (places.length < positions.length) {
      if (faults.length > 0) onLack();
      return { labelFaults: [], columns: [] };
    }
    const reader = new KeyReader(
      positions.map((position) => schema.fields[position]),
      places,
    );
    return { labelFaults: [], columns: [...table.header.keys()], keys: keyCollector(reader, targets) };
  };
  return { names: schema.fields.map(({ name }) => name), plan };
}
