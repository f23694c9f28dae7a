import type { ErrorObject } from 'ajv';
import type { Events } from '../../base/events.js';
import type { Kind } from '../../base/table/batch.js';
import { uniqueNames } from '../../base/table/names.js';
import { quoted } from '../../base/text.js';
import { hasTrait } from '../../engine/registry.js';
import { type Descriptor, parseJsonDescriptor } from '../../values/schema/descriptor.js';
import { extraLabel, missingLabel, unusableLabels } from '../../values/schema/labels.js';
import type { BatchCheck, JsonSchemaSettings, RowFault } from '../check.js';
import { withTimeLimit } from '../patterns/time-limit.js';
import type { Planner } from '../table-plan.js';
import { columnReader, namedSchemas } from './columns.js';
import { compileJsonSchema } from './compile.js';
import { atPointer, members, pointerKey, schemasInPlace } from './walk.js';

const CHOICES = ['anyOf', 'oneOf'];

const nameComplaint = (name: string): string =>
  `the column's name ${quoted(name)} is not one that propertyNames allows`;

/** The name of the row's property that an error of `propertyNames` is about. */
const refusedName = ({ instancePath, propertyName, params }: ErrorObject): string | undefined =>
  instancePath === '' ? (propertyName ?? params.propertyName) : undefined;

/** A column that the schema requires or forbids is one fault of the header, and not one of each row. */
export function jsonSchemaPlanner(root: Descriptor, events: Events, nulls: readonly string[] = []): Planner {
  const check = compileJsonSchema(root, events);
  const certain = schemasInPlace([root], root, true);
  const required = new Set(certain.flatMap((object) => (object.get('required').value ?? []) as string[]));
  const isClosedTo = (name: string, object: Descriptor): boolean => {
    if (object.get('additionalProperties').value === false) return namedSchemas(object, name).length === 0;
    const isNamedIn = (other: Descriptor): boolean =>
      namedSchemas(other, name).length > 0 || other.get('additionalProperties').isPresent;
    return object.get('unevaluatedProperties').value === false && !schemasInPlace([object], root).some(isNamedIn);
  };
  const limitsNames = certain.some((object) => object.get('propertyNames').isPresent);
  /** Whether `propertyNames` refuses a name whatever else the row holds. */
  const isMisnamed = (name: string): boolean =>
    (limitsNames ? check({ [name]: null }, () => undefined) : []).some(
      ({ keyword, instancePath, schemaPath }) =>
        keyword === 'propertyNames' &&
        instancePath === '' &&
        !/\/(?:anyOf|oneOf|then|else|depend\w+)\//.test(schemaPath),
    );
  const plan: Planner['plan'] = ({ header, format }) => {
    const names = uniqueNames(header);
    const labelFaults = unusableLabels(header);
    const unusable = new Set(labelFaults.map(({ column }) => column));
    const columns: number[] = [];
    for (const [column, name] of names.entries()) {
      if (unusable.has(column)) continue;
      if (certain.some((object) => isClosedTo(name, object))) labelFaults.push(extraLabel(name, column));
      else columns.push(column);
    }
    const misnamed = columns.filter((column) => isMisnamed(names[column]));
    for (const column of misnamed) {
      const [field, value] = [names[column], header[column]];
      labelFaults.push({ code: 'incorrect-label', column, field, value, message: nameComplaint(field) });
    }
    const lacking = [...required].filter((name) => !names.includes(name));
    const hasJsonTypes = hasTrait(format, 'keyed');
    const row = {
      jsonSchema: root.json(),
      names: columns.map((column) => names[column]),
      lacking,
      misnamed: misnamed.map((column) => names[column]),
      nulls,
      hasJsonTypes,
    };
    return { labelFaults: labelFaults.concat(lacking.map(missingLabel)), columns, settings: { row } };
  };
  const properties = schemasInPlace([root], root).flatMap((object) => members(object.get('properties')));
  return { names: [...required, ...properties.map(([name]) => name)], plan };
}

/** The property of the row that a JSON Pointer starts with, and the pointer within that. */
function splitPointer(pointer: string): [name: string, rest: string] {
  const slash = pointer.indexOf('/', 1);
  const end = slash < 0 ? pointer.length : slash;
  return [pointerKey(pointer.slice(1, end)), pointer.slice(end)];
}

const isMisfit = ({ keyword, instancePath }: ErrorObject): boolean =>
  (keyword === 'type' || keyword === 'format') && instancePath !== '' && splitPointer(instancePath)[1] === '';

/** One fault out of the errors about one cell, or about the row as a whole. */
function toFault(errors: ErrorObject[], row: number, name?: string, column?: number, text = ''): RowFault {
  const causes = errors.filter(({ keyword }) => !CHOICES.includes(keyword));
  const isChoice = causes.length < errors.length;
  const isTypeError = causes.length > 0 && (isChoice ? causes.every(isMisfit) : causes.some(isMisfit));
  // Among alternatives, the one of the right type tells most.
  const error = causes.find((cause) => isMisfit(cause) === isTypeError) ?? errors[0];
  const describe = () => {
    if (name === undefined) return { message: `the row ${error.message}` };
    if (refusedName(error) === name) return { field: name, message: nameComplaint(name) };
    if (error.params.missingProperty === name)
      return { field: name, message: `${quoted(name)} is required, and has no value` };
    const inner = splitPointer(error.instancePath)[1];
    return { field: name, message: `${quoted(text)} in ${quoted(name)}${inner && `, at ${inner},`} ${error.message}` };
  };
  return { code: isTypeError ? 'type-error' : 'constraint-error', row, column, field: name, describe };
}

/** The errors by the property that they are about; undefined stands for the whole row. */
function byProperty(
  errors: ErrorObject[],
  { lacking, misnamed }: JsonSchemaSettings,
): Map<string | undefined, ErrorObject[]> {
  // What went wrong in each alternative for the whole row is no fault of its own.
  const choices = errors.filter(({ keyword, instancePath }) => instancePath === '' && CHOICES.includes(keyword));
  const groups = new Map<string | undefined, ErrorObject[]>();
  for (const error of errors) {
    if (error.keyword === 'if' || choices.some(({ schemaPath }) => error.schemaPath.startsWith(`${schemaPath}/`)))
      continue;
    const name: string | undefined = error.instancePath
      ? splitPointer(error.instancePath)[0]
      : (refusedName(error) ?? error.params.missingProperty);
    // The header has these errors, once.
    if (name !== undefined && (refusedName(error) === name ? misnamed : lacking).includes(name)) continue;
    groups.set(name, [...(groups.get(name) ?? []), error]);
  }
  return groups;
}

export function rowCheck(settings: JsonSchemaSettings): Promise<BatchCheck> {
  const { jsonSchema, names, nulls, hasJsonTypes } = settings;
  const root = parseJsonDescriptor(jsonSchema);
  const check = compileJsonSchema(root);
  const readers = names.map((name) => columnReader(root, name, hasJsonTypes));
  const columns = new Map<string | undefined, number>(names.map((name, column) => [name, column]));
  const noPrototype = Object.create(null);
  // The patterns of ajv's formats backtrack, as those of the schema may.
  return withTimeLimit((batch) => {
    const texts = batch.texts();
    const faults: RowFault[] = [];
    let first = 0;
    const digitsAt = (pointer: string): string | undefined => {
      const [name, rest] = splitPointer(pointer);
      const column = columns.get(name) ?? 0;
      const text = texts[first + column];
      return rest === '' ? readers[column].digits(text) : atPointer(parseJsonDescriptor(text), rest).digits();
    };
    for (let row = 0; row < batch.rowCount; row++, first += batch.width) {
      const record: Record<string, unknown> = Object.create(noPrototype);
      for (let column = 0; column < names.length; column++) {
        const text = texts[first + column];
        const kind = batch.kinds?.[first + column] as Kind | undefined;
        const value = nulls.includes(text) ? readers[column].read('', undefined) : readers[column].read(text, kind);
        if (value !== undefined) record[names[column]] = value;
      }
      const errors = check(record, digitsAt);
      for (const [name, group] of errors.length > 0 ? byProperty(errors, settings) : []) {
        const column = columns.get(name);
        faults.push(toFault(group, row, name, column, column === undefined ? undefined : texts[first + column]));
      }
    }
    return faults;
  });
}
