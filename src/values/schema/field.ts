import type { Events } from '../../base/events.js';
import { Kind } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { FIELD_TYPES, FormatFault, type ValueFormat, type ValueParser } from '../parsers/field.js';
import { isObject } from '../parsers/json.js';
import { choiceHint, createValueParser } from '../parsers/parser.js';
import type { Descriptor } from './descriptor.js';
import { BOUNDS, type Constraints, type Field } from './schema.js';
import { readChoice, refuseMisspeltKeys, tellUnchecked } from './spelling.js';

export const CONSTRAINTS = ['required', 'unique', 'minLength', 'maxLength', ...BOUNDS, 'pattern', 'enum', 'jsonSchema'];
const PROPERTIES = [
  ...['name', 'type', 'format', 'constraints', 'missingValues', 'categories', 'trueValues', 'falseValues'],
  ...['decimalChar', 'groupChar', 'bareNumber', 'delimiter', 'itemType'],
];

/** Published schemas have these as properties of their own, which the standard allows. With one text, they may be slips. */
const OWN_PLURALS = ['formats', 'types', 'names'];

/** Rules that belong to the schema, or to JSON Schema. */
const FOREIGN_RULES = ['primaryKey', 'uniqueKeys', 'foreignKey', 'foreignKeys', 'multipleOf', 'const'];

/** Whether a constraint is marked as another tool's, as `x-check` and `qsv:check` are. */
const isExtension = (key: string): boolean => /^x-|:/.test(key);

const text = (node: Descriptor): string => node.text();
const texts = (node: Descriptor): string[] => node.items().map(text);

/** The values of a list whose items are bare, or objects with a `value` and a `label`. */
function labelledValues(node: Descriptor): Descriptor[] {
  return node.items().map((item) => (isObject(item.value) ? item.get('value') : item));
}

export const readMissingValues = (node: Descriptor): string[] => labelledValues(node).map(text);

function readFormat(node: Descriptor): ValueFormat {
  const readType = (type: Descriptor) => readChoice(type, FIELD_TYPES, 'a type');
  return {
    type: node.optional('type', readType) ?? 'any',
    format: node.optional('format', text)?.replace(/^fmt:/, ''),
    decimalChar: node.optional('decimalChar', text),
    groupChar: node.optional('groupChar', text),
    bareNumber: node.optional('bareNumber', (flag) => flag.boolean()),
    trueValues: node.optional('trueValues', texts),
    falseValues: node.optional('falseValues', texts),
    delimiter: node.optional('delimiter', text),
    itemType: node.optional('itemType', readType),
  };
}

function parserFor(node: Descriptor, format: ValueFormat): ValueParser {
  try {
    return createValueParser(format);
  } catch (error) {
    throw error instanceof FormatFault ? node.get(error.property).error(error.message, error.hint) : error;
  }
}

/** A value in a constraint: a JSON value of the field's type, or a string in its format or in the default one. */
function readValue(node: Descriptor, format: ValueFormat, parser: ValueParser): string {
  const { value } = node;
  const { type } = format;
  if (type === 'year' && Number.isSafeInteger(value)) return String(value);
  const parse = (candidate: ValueParser) => {
    if (typeof value === 'object' && value !== null) return candidate.parse(node.json(), Kind.Json);
    if (typeof value === 'boolean' && type === 'boolean') return candidate.parse(String(value), Kind.Boolean);
    if (typeof value === 'string' || (type !== 'number' && type !== 'integer')) return candidate.parse(node.text());
    if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
    const digits = node.digits();
    return /\d/.test(digits) ? candidate.parse(digits, Kind.Number) : candidate.parse(digits.replace('inity', ''));
  };
  const plain = type === 'geopoint' && Array.isArray(value) ? { type, format: 'array' } : { type };
  const parsed = parse(parser) ?? (type === 'list' ? undefined : parse(createValueParser(plain)));
  if (!parsed) throw node.mustBe(parser.expected);
  return parsed.text;
}

function readConstraints(field: Descriptor, format: ValueFormat, missingValues: string[]): Constraints {
  const { type } = format;
  const parser = parserFor(field, format);
  const node = field.get('constraints');
  for (const key of node.isPresent ? node.keys() : []) {
    if (CONSTRAINTS.includes(key) || isExtension(key)) continue;
    throw node.get(key).error(`${quoted(key)} is not a constraint`, choiceHint(key, CONSTRAINTS));
  }
  const read = <T>(key: string, applies: unknown, take: (member: Descriptor) => T): T | undefined =>
    node.optional(key, (member) => {
      if (applies) return take(member);
      throw member.error(`${key} does not apply to the type ${type}`, 'give the field a type that it applies to');
    });
  // A missing value is never compared with a list, so it does no harm to find it in one.
  const isMissing = ({ value }: Descriptor): boolean => value === null || missingValues.includes(value as string);
  const values = (items: Descriptor[]): string[] =>
    items.filter((item) => !isMissing(item)).map((item) => readValue(item, format, parser));
  const constraints: Constraints = {
    required: node.optional('required', (flag) => flag.boolean()),
    unique: node.optional('unique', (flag) => flag.boolean()),
    minLength: read('minLength', parser.length, (length) => length.count()),
    maxLength: read('maxLength', parser.length, (length) => length.count()),
    pattern: read('pattern', type === 'string' || type === 'any', text),
    enum: node.optional('enum', (list) => values(list.items())),
    jsonSchema: read('jsonSchema', type === 'object' || type === 'array', (schema) => schema.json()),
  };
  for (const bound of BOUNDS)
    constraints[bound] = read(bound, parser.compare, (limit) => readValue(limit, format, parser));

  const categories = field.optional('categories', (list) => values(labelledValues(list)));
  if (!categories) return constraints;
  const key = (value: string): string => parser.key?.(value) ?? value;
  const allowed = new Set(categories.map(key));
  const stray = constraints.enum?.find((value) => !allowed.has(key(value)));
  if (stray !== undefined) throw node.get('enum').error(`${quoted(stray)} is not one of the field's categories`);
  return { ...constraints, enum: constraints.enum ?? categories };
}

function tellUncheckedRules(field: Descriptor, events: Events | undefined): void {
  const constraints = field.get('constraints');
  for (const key of field.keys()) {
    const node = field.get(key);
    if (node.value === false || !node.isPresent) continue;
    if (FOREIGN_RULES.includes(key)) tellUnchecked(node, 'misplaced-constraint', 'a field has no such rule', events);
    const isRepeated = constraints.get(key).json() === node.json();
    if (!CONSTRAINTS.includes(key) || isRepeated) continue;
    tellUnchecked(node, 'misplaced-constraint', 'it stands outside "constraints"', events, 'move it there');
  }
  for (const key of constraints.isPresent ? constraints.keys().filter(isExtension) : []) {
    tellUnchecked(constraints.get(key), 'unknown-keyword', 'the constraint is not known', events);
  }
}

export function readField(node: Descriptor, sharedMissingValues: string[], events: Events | undefined): Field {
  refuseMisspeltKeys(node, PROPERTIES, OWN_PLURALS);
  for (const key of OWN_PLURALS) {
    const [singular, member] = [key.slice(0, -1), node.get(key)];
    if (typeof member.value === 'string' && !node.get(singular).isPresent)
      tellUnchecked(
        member,
        'unknown-keyword',
        'the standard has no such property',
        events,
        `did you mean ${singular}?`,
      );
  }
  tellUncheckedRules(node, events);
  const name = node.get('name').text();
  const format = readFormat(node);
  const missingValues = node.optional('missingValues', readMissingValues) ?? sharedMissingValues;
  return { name, ...format, missingValues, constraints: readConstraints(node, format, missingValues) };
}
