import { type Header, matchLabels } from '../values/schema/labels.js';
import type { Field, TableSchema } from '../values/schema/schema.js';
import { KeyReader } from './keys/key-reader.js';
import type { KeySet } from './keys/key-set.js';
import { keyCollector, type Reference, TableKeys } from './keys/keys.js';
import { joinKeyChecks, type ListReference, listKeyCheck } from './list-keys.js';
import type { Planner } from './table-plan.js';

/** A Table Schema, and how its fields find their columns. */
export interface SchemaUse {
  schema: TableSchema;
  ignoresCase?: boolean;
  /** Whether a column under a wrong label is checked as the field in its place: so it is if that fault is no error. */
  takesMisnamed?: boolean;
}

/** In a table with types, an object or an array is no string. */
function hasCellRules({ type, format = 'default', constraints }: Field, isTyped: boolean): boolean {
  const isText = ((type === 'string' && !isTyped) || type === 'any') && format === 'default';
  const { unique: _, ...rules } = constraints;
  return !isText || Object.values(rules).some((rule) => rule !== undefined && rule !== false);
}

function matchFields(table: Header, { schema, ignoresCase, takesMisnamed }: SchemaUse) {
  const { columns, faults, misnamed } = matchLabels(table, schema, ignoresCase);
  for (const [column, field] of (takesMisnamed && misnamed) || []) columns[field] = column;
  return { columns, faults };
}

/** Plans the checks of one table. Each input that it is used for is a part of that table, with the same keys. */
export function schemaPlanner(
  use: SchemaUse,
  references: readonly Reference[],
  lists: readonly ListReference[],
): Planner {
  const { schema } = use;
  const keys = new TableKeys(schema, references);
  const keyFields = new Set([...keys.fields, ...lists.flatMap(({ fields }) => fields)]);
  const plan: Planner['plan'] = (table) => {
    const { columns, faults } = matchFields(table, use);
    const fields: Field[] = [];
    const read = schema.fields
      .flatMap((field, position) => {
        const column = columns[position];
        if (column === undefined) return [];
        fields[column] = field;
        return keyFields.has(position) || hasCellRules(field, table.typed) ? { field, position, column } : [];
      })
      .sort((a, b) => a.column - b.column);
    const readerFor = (positions: readonly number[]): KeyReader | undefined => {
      const places = positions.map((wanted) => read.findIndex(({ position }) => position === wanted));
      const parts = positions.map((position) => schema.fields[position]);
      return places.includes(-1) ? undefined : new KeyReader(parts, places);
    };
    const listChecks = lists.flatMap((list) => {
      const reader = readerFor(list.fields);
      return reader ? listKeyCheck(schema, list, reader.columns) : [];
    });
    return {
      labelFaults: faults,
      columns: read.map(({ column }) => column),
      settings: read.length > 0 ? { fields: read.map(({ field }) => field) } : {},
      keys: joinKeyChecks(keys.checkOfPart(table.file, readerFor), listChecks),
      fields,
    };
  };
  return { names: schema.fields.map(({ name }) => name), plan };
}

/** Plans a pass that only gathers the values of some fields. `onLack` is told if a label fault hides one of them. */
export function targetPlanner(use: SchemaUse, names: readonly string[], targets: KeySet, onLack: () => void): Planner {
  const { fields } = use.schema;
  const positions = names.map((wanted) => fields.findIndex(({ name }) => name === wanted));
  const plan: Planner['plan'] = (table) => {
    const { columns, faults } = matchFields(table, use);
    const places = positions.flatMap((position) => columns[position] ?? []);
    if (places.length < positions.length) {
      if (faults.length > 0) onLack();
      return { labelFaults: [], columns: [], settings: {} };
    }
    const reader = new KeyReader(
      positions.map((position) => fields[position]),
      places,
    );
    return { labelFaults: [], columns: [...table.header.keys()], settings: {}, keys: keyCollector(reader, targets) };
  };
  return { names: fields.map(({ name }) => name), plan };
}
