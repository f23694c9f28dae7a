import {
  BOOLEAN,
  BOUND,
  BYTES,
  DESCRIPTOR,
  either,
  FUNCTION,
  isObject,
  isPlainObject,
  listOf,
  NAME_OR_INDEX,
  oneOf,
  type Rules,
  rule,
  STRING,
  STRINGS,
} from '../base/rules.js';
import { NOTICE_OPTIONS, THREAD_OPTIONS } from '../engine/options/general.js';
import { BAD_ROW_OPTIONS, FORMAT_OPTIONS, LAYOUT_OPTIONS, SYNTAX_OPTIONS } from '../engine/options/input.js';
import { rulesOf } from '../engine/options/option.js';
import { OUTPUT_OPTIONS } from '../engine/options/output.js';
import { COLUMN_OPTIONS, ROW_OPTIONS, SELECT_OPTIONS } from '../engine/options/rows.js';
import { TYPE_OPTIONS } from '../engine/options/types.js';
import { JOIN_OPTIONS, WHOLE_TABLE_OPTIONS } from '../engine/options/whole-table.js';
import { hasTrait, OUTPUT_FORMATS } from '../engine/registry.js';
import type * as Public from './options.js';

const DELIMITED = oneOf('csv', 'tsv');
const SIGNAL = rule('an AbortSignal', (value) => isObject(value) && typeof value.throwIfAborted === 'function');
const SELECT = rulesOf(SELECT_OPTIONS);
const OUTPUT = rulesOf(OUTPUT_OPTIONS);
const NOTICES: Rules<Public.NoticeOptions> = { ...rulesOf(NOTICE_OPTIONS), onNotice: FUNCTION };

const DIALECT: Rules<Public.DialectOptions> = {
  ...rulesOf(SYNTAX_OPTIONS),
  ...rulesOf(LAYOUT_OPTIONS),
  ...rulesOf(BAD_ROW_OPTIONS),
  ...NOTICES,
  dialect: DESCRIPTOR,
  fileName: STRING,
};

export const PARSE: Rules<Public.ParseOptions> = {
  ...DIALECT,
  ...rulesOf(ROW_OPTIONS),
  ...rulesOf(COLUMN_OPTIONS),
  ...rulesOf(WHOLE_TABLE_OPTIONS),
  ...rulesOf(JOIN_OPTIONS),
  // Each is checked as the input is.
  join: rule('text or bytes', () => true),
  from: DELIMITED,
  ...rulesOf(TYPE_OPTIONS),
  onReject: FUNCTION,
  onBadRow: FUNCTION,
  transform: FUNCTION,
};

export const SOURCE: Rules<Public.SourceOptions> = {
  ...DIALECT,
  ...rulesOf(FORMAT_OPTIONS),
  closeSource: BOOLEAN,
  onProgress: FUNCTION,
  signal: SIGNAL,
};

export const READ: Rules<Public.ReadOptions> = {
  ...SOURCE,
  ...SELECT,
  ...rulesOf(WHOLE_TABLE_OPTIONS),
  ...rulesOf(JOIN_OPTIONS),
  ...rulesOf(TYPE_OPTIONS),
  onReject: FUNCTION,
  onBadRow: FUNCTION,
  transform: FUNCTION,
};

export const DECODE: Rules<Public.DecodeOptions> = { nest: BOOLEAN, omitEmpty: BOOLEAN };

export const STRINGIFY: Rules<Public.StringifyOptions & { spec: unknown }> = {
  ...only(OUTPUT, 'omitHeader', 'bom', 'excel', 'escapeFormulas'),
  ...NOTICES,
  delimiter: STRING,
  quote: STRING,
  escape: STRING,
  newline: STRING,
  header: either(STRINGS, oneOf(true)),
  fields: oneOf('any'),
  to: oneOf('csv', 'tsv', 'markdown'),
  quoteColumns: listOf('an array of names and positions', NAME_OR_INDEX),
  quoteStyle: oneOf('minimal', 'all', 'nonnumeric', 'never'),
  spec: rule('an object of columns', isPlainObject),
};

export const TO_BYTES: Rules<Public.BytesOptions> = { ...STRINGIFY, encoding: STRING };

const DESTINATION: Rules<Public.DestinationOptions> = {
  ...only(OUTPUT, 'append', 'arrays', 'nest', 'omitEmpty', 'outSheet', 'sqlDialect', 'outTable', 'compression'),
  to: oneOf(...OUTPUT_FORMATS.filter((name) => !hasTrait(name, 'screen'))),
  closeDestination: BOOLEAN,
  signal: SIGNAL,
};

export const WRITE: Rules<Public.WriteOptions> = { ...TO_BYTES, ...DESTINATION };

export const CONVERT: Rules<Public.ConvertOptions> = {
  ...without(READ, 'transform'),
  ...OUTPUT,
  ...DESTINATION,
  ...rulesOf(THREAD_OPTIONS),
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

function only<Of extends object, Name extends keyof Of>(rules: Of, ...names: Name[]): Pick<Of, Name> {
  return Object.fromEntries(names.map((name) => [name, rules[name]])) as Pick<Of, Name>;
}
