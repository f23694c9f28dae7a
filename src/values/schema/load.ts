import type { Events } from '../../base/events.js';
import { byHost } from '../../base/mention.js';
import { nearest, plural, quoted } from '../../base/text.js';
import { isObject } from '../parsers/json.js';
import { type Descriptor, loadDescriptor } from './descriptor.js';
import { CONSTRAINTS, readField, readMissingValues } from './field.js';
import { FIELDS_MATCH, type Field, type ForeignKey, type TableSchema } from './schema.js';
import { readChoice, refuseMisspeltKeys, tellUnchecked } from './spelling.js';

const PROPERTIES = ['fields', 'fieldsMatch', 'missingValues', 'primaryKey', 'uniqueKeys', 'foreignKeys'];

/** Version 1 lets one name stand for a list of it. */
const keyNames = (node: Descriptor): Descriptor[] => (Array.isArray(node.value) ? node.items() : [node]);

/** The positions in `fields` of the names in `node`. */
export function fieldPositions(node: Descriptor, fields: readonly Field[]): number[] {
  const names = fields.map(({ name }) => name);
  return keyNames(node).map((item) => {
    const name = item.text();
    if (names.includes(name)) return names.indexOf(name);
    const guess = nearest(name, names);
    throw item.error(`there is no field ${quoted(name)}`, guess && `did you mean ${quoted(guess)}?`);
  });
}

function readKey(node: Descriptor, fields: readonly Field[]): number[] {
  const positions = fieldPositions(node, fields);
  if (positions.length === 0) throw node.error('a key needs at least one field');
  return positions;
}

function readForeignKey(node: Descriptor, fields: readonly Field[]): ForeignKey {
  refuseMisspeltKeys(node, ['fields', 'reference']);
  const reference = node.get('reference');
  refuseMisspeltKeys(reference, ['fields', 'resource']);
  const own = readKey(node.get('fields'), fields);
  const target = reference.get('fields');
  const names = keyNames(target).map((name) => name.text());
  if (names.length !== own.length) throw target.error(`this must name ${plural(own.length, 'field')}, as the key does`);
  const resource = reference.optional('resource', (name) => name.text()) || undefined;
  if (resource === undefined) fieldPositions(target, fields);
  return { fields: own, reference: { resource, fields: names } };
}

/** Whether a descriptor is a JSON Schema rather than a Table Schema. */
export function isJsonSchema({ value }: Descriptor): boolean {
  if (!isObject(value) || 'fields' in value) return false;
  const keywords = ['properties', 'patternProperties', 'required', '$ref', 'allOf', 'anyOf', 'oneOf', 'if'];
  return (
    value.type === 'object' || /json-schema\.org/.test(String(value.$schema)) || keywords.some((key) => key in value)
  );
}

/** Checks and normalises a Table Schema. The syntax of patterns and of `jsonSchema` is left to those who use them. */
export function readTableSchema(node: Descriptor, events?: Events): TableSchema {
  if (!isObject(node.value)) throw node.mustBe('a Table Schema: an object with a list of "fields"');
  if (isJsonSchema(node)) throw node.error('this is a JSON Schema, and a Table Schema is needed here');
  if (!('fields' in node.value) && 'resources' in node.value) {
    throw node.error(
      'this is a Data Package, not a Table Schema',
      byHost('validate takes a package with --package', 'validatePackage takes a package'),
    );
  }
  refuseMisspeltKeys(node, PROPERTIES);
  for (const key of node.keys().filter((each) => each === 'constraints' || CONSTRAINTS.includes(each))) {
    tellUnchecked(node.get(key), 'misplaced-constraint', 'constraints belong to a field', events, 'move it there');
  }
  const missingValues = node.optional('missingValues', readMissingValues) ?? [''];
  const fields = node
    .get('fields')
    .items()
    .map((field) => readField(field, missingValues, events));
  const primaryKey = node.optional('primaryKey', (key) => fieldPositions(key, fields)) ?? [];
  for (const position of primaryKey) fields[position].constraints.required = true;
  // The standard's own JSON Schema has `fieldsMatch` as a list, so files with a list of one exist.
  const readMatch = (match: Descriptor) =>
    readChoice(keyNames(match).length === 1 ? keyNames(match)[0] : match, FIELDS_MATCH, 'a way to match fields');
  return {
    fields,
    fieldsMatch: node.optional('fieldsMatch', readMatch) ?? 'exact',
    primaryKey,
    uniqueKeys: node.optional('uniqueKeys', (keys) => keys.items().map((key) => readKey(key, fields))) ?? [],
    foreignKeys: node.optional('foreignKeys', (keys) => keys.items().map((key) => readForeignKey(key, fields))) ?? [],
  };
}

/** A Table Schema from a JSON or YAML file, or from an object. A faulty one is a `schema-error` that names the place. */
export function loadTableSchema(pathOrSchema: string | object, events?: Events): TableSchema {
  return readTableSchema(loadDescriptor(pathOrSchema), events);
}
