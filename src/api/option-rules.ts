import {
  atLeast,
  BOOLEAN,
  BOUND,
  BYTES,
  either,
  FUNCTION,
  INDEX,
  isObject,
  isPlainObject,
  listOf,
  NAME_OR_INDEX,
  oneOf,
  type Rule,
  type Rules,
  rule,
  STRING,
  STRINGS,
} from '../base/rules.js';
import { FORMATS } from '../engine/registry.js';
import type * as Public from './options.js';

/** An object with two numbers, of which the second is not the smaller. */
function pair(expected: string, first: string, second: string, secondRule: Rule, gap = 0): Rule {
  return rule(expected, (value) => {
    if (!isObject(value) || !Object.keys(value).every((key) => key === first || key === second)) return false;
    const [low, high] = [value[first], value[second] ?? Infinity];
    return INDEX.fits(low) && secondRule.fits(high) && (low as number) + gap <= (high as number);
  });
}

const FORMAT = oneOf(...FORMATS.filter(({ reader }) => reader).map(({ name }) => name));
const DELIMITED = oneOf('csv', 'tsv');
const SIGNAL = rule('an AbortSignal', (value) => isObject(value) && typeof value.throwIfAborted === 'function');
const DESCRIPTOR = rule('a path or an object', (value) => typeof value === 'string' || isPlainObject(value));
const NAMED_STRINGS = rule(
  'an object whose values are strings',
  (value) => isPlainObject(value) && STRINGS.fits(Object.values(value)),
);

const TOKENS = { delimiter: STRING, quote: STRING, escape: STRING, newline: STRING };

const DIALECT: Rules<Public.DialectOptions> = {
  ...TOKENS,
  quote: either(STRING, oneOf(false)),
  comment: STRING,
  skipInitialSpace: BOOLEAN,
  trim: oneOf(true, false, 'start'),
  trimChars: STRING,
  encoding: STRING,
  header: oneOf(true, false, 'infer'),
  headerRows: INDEX,
  names: STRINGS,
  skipLines: INDEX,
  skipFooter: INDEX,
  skipEmptyRows: BOOLEAN,
  fields: either(atLeast(1), pair('{ min, max }', 'min', 'max', BOUND), oneOf('any')),
  lazyQuotes: BOOLEAN,
  onError: oneOf('fail', 'skip', 'repair'),
  strict: BOOLEAN,
  sample: atLeast(1),
  maxRecordSize: atLeast(1),
  dialect: DESCRIPTOR,
  fileName: STRING,
  onNotice: FUNCTION,
};

export const PARSE: Rules<Public.ParseOptions> = {
  ...DIALECT,
  from: DELIMITED,
  columns: either(STRING, listOf('an array of names and positions', NAME_OR_INDEX)),
  ignoreMissing: BOOLEAN,
  skip: INDEX,
  limit: BOUND,
  onReject: FUNCTION,
};

const SOURCE: Rules<Public.SourceOptions> = {
  ...DIALECT,
  from: FORMAT,
  sheet: NAME_OR_INDEX,
  table: NAME_OR_INDEX,
  jsonPath: STRING,
  closeSource: BOOLEAN,
  signal: SIGNAL,
};

export const READ: Rules<Public.ReadOptions> = {
  ...PARSE,
  ...SOURCE,
  rename: NAMED_STRINGS,
  sourceColumn: STRING,
  bytes: pair('{ start, end }, two offsets in order', 'start', 'end', BOUND),
  part: pair('{ index, count }, with an index from 0 that is below the count', 'index', 'count', INDEX, 1),
  index: BOOLEAN,
};

export const DECODE: Rules<Public.DecodeOptions> = { nest: BOOLEAN, omitEmpty: BOOLEAN };

const TEXT_OUTPUT = {
  omitHeader: BOOLEAN,
  bom: oneOf('auto', 'always', 'never'),
  excel: BOOLEAN,
  escapeFormulas: BOOLEAN,
};

export const STRINGIFY: Rules<Public.StringifyOptions & { spec: unknown }> = {
  ...TOKENS,
  ...TEXT_OUTPUT,
  header: STRINGS,
  fields: oneOf('any'),
  quoteStyle: oneOf('minimal', 'all', 'nonnumeric', 'never'),
  spec: rule('an object of columns', isPlainObject),
  onNotice: FUNCTION,
};

export const TO_BYTES: Rules<Public.BytesOptions> = { ...STRINGIFY, encoding: STRING };

const DESTINATION: Rules<Public.DestinationOptions> = {
  to: FORMAT,
  append: BOOLEAN,
  arrays: BOOLEAN,
  nest: BOOLEAN,
  omitEmpty: BOOLEAN,
  closeDestination: BOOLEAN,
  signal: SIGNAL,
};

export const WRITE: Rules<Public.WriteOptions> = { ...TO_BYTES, ...DESTINATION };

export const CONVERT: Rules<Public.ConvertOptions> = {
  ...READ,
  ...DESTINATION,
  ...TEXT_OUTPUT,
  infer: BOOLEAN,
  types: NAMED_STRINGS,
  schema: DESCRIPTOR,
  nulls: STRINGS,
  decimalChar: STRING,
  groupChar: STRING,
  outDelimiter: STRING,
  outQuote: STRING,
  outEscape: STRING,
  outNewline: STRING,
  outEncoding: STRING,
  quoteStyle: oneOf('minimal', 'all', 'nonnumeric', 'original', 'never'),
  threads: atLeast(1),
};

export const INDEXED: Rules<Public.IndexOptions> = {
  ...DIALECT,
  from: DELIMITED,
  index: either(BOOLEAN, BYTES),
  cacheSize: BOUND,
  missingCell: STRING,
  emptyCell: STRING,
  signal: SIGNAL,
};

export function without<Of extends object, Name extends keyof Of>(rules: Of, ...names: Name[]): Omit<Of, Name> {
  return Object.fromEntries(Object.entries(rules).filter(([name]) => !names.includes(name as Name))) as Omit<Of, Name>;
}

export const SNIFF: Rules<Public.SniffOptions> = { ...without(SOURCE, 'onNotice'), count: BOOLEAN };

export const VALIDATE: Rules<Public.ValidateOptions> = {
  ...without(SOURCE, 'onNotice', 'onError'),
  onReject: FUNCTION,
  schema: DESCRIPTOR,
  nulls: STRINGS,
  maxErrors: BOUND,
  failFast: BOOLEAN,
};

export const PACKAGE: Rules<Public.PackageOptions> = without(VALIDATE, 'schema', 'fileName', 'closeSource');
