import { Kind } from '../../base/table/batch.js';
import { numberKey } from '../../values/parsers/decimal.js';
import { readJson } from '../../values/parsers/json.js';
import { numberParser } from '../../values/parsers/number.js';
import { createValueParser } from '../../values/parsers/parser.js';
import type { Descriptor } from '../../values/schema/descriptor.js';
import { compilePattern } from '../patterns/pattern.js';
import { members, schemasInPlace } from './walk.js';

/** Reads the cells of one column as JSON values. */
export interface ColumnReader {
  /** Undefined leaves the property out. */
  read(text: string, kind: Kind | undefined): unknown;
  /** The digits of a cell that was read as a number. */
  digits(text: string): string | undefined;
}

/** The subschemas that one object schema has for the property `name`, apart from `additionalProperties`. */
export function namedSchemas(object: Descriptor, name: string): Descriptor[] {
  const matching = members(object.get('patternProperties')).filter(([pattern]) =>
    compilePattern(pattern, 'ecma').test(name),
  );
  return [object.get('properties').get(name), ...matching.map(([, node]) => node)].filter((node) => node.isPresent);
}

const typeOf = (value: unknown): string => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

function typesIn(schema: Descriptor): string[] {
  const { type, enum: choices = [], const: only, nullable } = schema.value as Record<string, unknown>;
  if (type !== undefined) return [type, nullable === true ? 'null' : []].flat().map(String);
  const isNumeric = schema.keys().some((keyword) => /^(?:multipleOf|minimum|maximum|exclusiveM\w+)$/.test(keyword));
  return [...(choices as unknown[]), ...(only === undefined ? [] : [only])]
    .map(typeOf)
    .concat(isNumeric ? 'number' : []);
}

/**
 * A cell becomes the first of the types named for it that it fits; text if it fits none, so that it fails as such.
 * With `hasJsonTypes` the input says what each cell is, and nothing is converted.
 */
export function columnReader(root: Descriptor, name: string, hasJsonTypes: boolean): ColumnReader {
  const own = schemasInPlace([root], root).flatMap((object) => {
    const named = namedSchemas(object, name);
    return named.length > 0 ? named : [object.get('additionalProperties')];
  });
  const schemas = schemasInPlace(own, root);
  const types = new Set(schemas.flatMap(typesIn));
  const number = numberParser({ type: 'number' });
  const boolean = createValueParser({ type: 'boolean' });
  const digits = (text: string): string | undefined => {
    const value = number.parse(text);
    return value?.kind === Kind.Number ? value.text : undefined;
  };
  // An empty cell has no value. But `minLength: 1` is how a schema says "not empty", and must have something to refuse.
  const refusesEmpty = schemas.some((schema) => schema.get('minLength').value === 1);
  const empty = types.has('null') ? null : refusesEmpty ? '' : undefined;

  function read(text: string, kind: Kind | undefined): unknown {
    if (hasJsonTypes && kind === Kind.String) return text;
    if (hasJsonTypes && (kind === Kind.Boolean || kind === Kind.Json)) return JSON.parse(text);
    if (text === '') return kind === Kind.Null && empty === '' ? undefined : empty;
    const found =
      types.has('number') || types.has('integer') || (kind === Kind.Number && !types.has('string'))
        ? digits(text)
        : undefined;
    // A double would round a large number with a fraction to a whole one.
    if (found && (types.has('number') || !types.has('integer') || !numberKey(found).includes('.')))
      return Number(found);
    if (hasJsonTypes && kind === Kind.Number)
      return Number.isInteger(Number(text)) && found ? Number.NaN : Number(text);
    const flag =
      types.has('boolean') || (kind === Kind.Boolean && !types.has('string')) ? boolean.parse(text) : undefined;
    if (flag) return flag.text === 'true';
    const json = types.has('object') || types.has('array') || kind === Kind.Json ? readJson(text)?.value : undefined;
    return typeof json === 'object' && json !== null ? json : text;
  }
  return { read, digits };
}
