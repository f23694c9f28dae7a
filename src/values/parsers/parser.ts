import { Kind } from '../../base/table/batch.js';
import { nearest, quoted } from '../../base/text.js';
import { durationParser } from './duration.js';
import { FIELD_TYPES, type FieldType, FormatFault, type ValueFormat, type ValueParser } from './field.js';
import { geojsonParser, geopointParser } from './geo.js';
import { isObject, jsonKey, jsonLength, jsonParser, readJson } from './json.js';
import { numberParser } from './number.js';
import { characterCount, stringParser } from './string.js';
import { periodParser, temporalParser } from './temporal.js';

export const TRUE_VALUES = ['true', 'True', 'TRUE', '1'];
export const FALSE_VALUES = ['false', 'False', 'FALSE', '0'];
const ITEM_TYPES = ['string', 'integer', 'number', 'boolean', 'date', 'time', 'datetime'];

/** The formats besides `default`. Dates and times take patterns too. */
const FORMATS: Partial<Record<FieldType, readonly string[]>> = {
  string: ['email', 'uri', 'binary', 'uuid'],
  geopoint: ['array', 'object'],
  geojson: ['topojson'],
};

/** What databases and data frames call the types. */
const OTHER_NAMES: [name: RegExp, type: FieldType][] = [
  [/^(?:(?:big|small|tiny|u)?int\d*|[iu]\d+|long)$/i, 'integer'],
  [/^(?:float\d*|f\d+|double|real|decimal|num|numeric)$/i, 'number'],
  [/^(?:str|text|(?:var)?char|utf8)$/i, 'string'],
  [/^(?:bool|logical)$/i, 'boolean'],
  [/^timestamp/i, 'datetime'],
  [/^(?:json|dict)$/i, 'object'],
];

/** A hint for a word that is none of the `choices`. */
export function choiceHint(word: string, choices: readonly string[]): string {
  if (choices.length === 1) return `the only choice is ${choices[0]}`;
  const known = OTHER_NAMES.find(([name, type]) => name.test(word) && choices.includes(type));
  const meant = known?.[1] ?? nearest(word, choices);
  return meant
    ? `did you mean ${meant}? The choices are ${choices.join(', ')}`
    : `the choices are ${choices.join(', ')}`;
}

function checkChoice(property: keyof ValueFormat, word: string, choices: readonly string[], noun: string): void {
  if (choices.includes(word)) return;
  throw new FormatFault(property, `${quoted(word)} is not ${noun}`, choiceHint(word, choices));
}

function booleanParser({ trueValues = TRUE_VALUES, falseValues = FALSE_VALUES }: ValueFormat): ValueParser {
  const values = new Map<string, string>();
  for (const text of falseValues) values.set(text, 'false');
  for (const text of trueValues) {
    // A spelling that is given wins over one that is only a default.
    if (values.get(text) === 'false' && falseValues !== FALSE_VALUES) {
      if (trueValues === TRUE_VALUES) continue;
      throw new FormatFault('trueValues', `${quoted(text)} is both true and false`);
    }
    values.set(text, 'true');
  }
  return {
    expected: `a boolean (${[...trueValues, ...falseValues].map(quoted).join(', ')})`,
    parse(cell, kind) {
      const text = kind === Kind.Boolean ? cell : values.get(cell);
      return text === undefined ? undefined : { kind: Kind.Boolean, text };
    },
  };
}

/** The texts of the items of a JSON array of scalars. */
function jsonItems(json: string): string[] | undefined {
  const items = readJson(json)?.value;
  return Array.isArray(items) && items.every((item) => typeof item !== 'object') ? items.map(String) : undefined;
}

/** A list's value is a JSON array. */
function listParser({ delimiter = ',', itemType = 'string' }: ValueFormat): ValueParser {
  if (delimiter === '') throw new FormatFault('delimiter', 'the delimiter of a list cannot be empty');
  checkChoice('itemType', itemType, ITEM_TYPES, 'a type for the items of a list');
  const item = createValueParser({ type: itemType });
  const itemKey = (text: string): string => item.key?.(text) ?? text;
  return {
    expected: `a list with ${quoted(delimiter)} between its items, each ${item.expected}`,
    parse(text, kind) {
      const texts = kind === Kind.Json ? jsonItems(text) : text === '' ? [] : text.split(delimiter);
      if (!texts) return undefined;
      const items: string[] = [];
      for (const value of texts.map((each) => item.parse(each))) {
        if (!value) return undefined;
        items.push(value.kind === Kind.Number || value.kind === Kind.Boolean ? value.text : JSON.stringify(value.text));
      }
      return { kind: Kind.Json, text: kind === Kind.Json ? text : `[${items.join(',')}]` };
    },
    key: itemType.endsWith('time') ? (json) => JSON.stringify(jsonItems(json)?.map(itemKey)) : jsonKey,
    length: jsonLength,
  };
}

/** The parser for a Table Schema type and format. It throws a `FormatFault` if they make no sense. */
export function createValueParser(field: ValueFormat): ValueParser {
  const { type } = field;
  const format = field.format?.replace(/^fmt:/, '') || 'default';
  checkChoice('type', type, FIELD_TYPES, 'a type');
  if (type === 'date' || type === 'time' || type === 'datetime') return temporalParser(type, format, field.dateOrder);
  // Older tools wrote the format `any` on every type, and it asks for nothing.
  if (format !== 'any') checkChoice('format', format, ['default', ...(FORMATS[type] ?? [])], `a format of ${type}`);
  switch (type) {
    case 'string':
      return stringParser(format);
    case 'number':
    case 'integer':
      return numberParser(field);
    case 'boolean':
      return booleanParser(field);
    case 'object':
      return jsonParser('a JSON object', isObject);
    case 'array':
      return jsonParser('a JSON array', Array.isArray);
    case 'list':
      return listParser(field);
    case 'year':
    case 'yearmonth':
      return periodParser(type);
    case 'duration':
      return durationParser();
    case 'geopoint':
      return geopointParser(format === 'any' ? 'default' : format);
    case 'geojson':
      return geojsonParser(format);
    case 'any':
      return { expected: 'anything', parse: (text, kind = Kind.String) => ({ kind, text }), length: characterCount };
  }
}
