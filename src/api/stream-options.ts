// What the streams of Node and those of the web have in common.
import { either, FUNCTION, isPlainObject, oneOf, type Rules, rule } from '../base/rules.js';
import type { RowRecord } from './names.js';
import { DECODE, READ, WRITE, without } from './option-rules.js';
import type { DecodeOptions, ReadOptions, WriteOptions } from './options.js';
import { type Entry, openReader } from './reader.js';
import type { Source } from './source.js';
import type { Decoded, RowDecoder } from './spec.js';
import { isStandardSchema } from './spec-column.js';

/** What a parse stream gives for each row. */
export type RowForm = 'rows' | 'records' | 'entries' | RowDecoder;

export type ItemOf<Form> = Form extends 'rows'
  ? string[]
  : Form extends 'records'
    ? RowRecord
    : Form extends 'entries'
      ? Entry
      : Decoded<Form>;

export interface ParseStreamOptions<Form extends RowForm = RowForm>
  extends Omit<ReadOptions, 'closeSource' | 'part' | 'index'>,
    DecodeOptions {
  /** Arrays (the default), records, entries, records with inferred types, or what a row spec or a validator makes. */
  as?: Form;
  /** Receives the header, before the first row. */
  onHeader?: (header: readonly string[]) => void;
}

export type StringifyStreamOptions = Omit<WriteOptions, 'append' | 'closeDestination'>;

const DECODER = rule('a row spec or a validator', (value) => isStandardSchema(value) || isPlainObject(value));

export const PARSE_STREAM: Rules<ParseStreamOptions> = {
  ...without(READ, 'closeSource', 'part', 'index'),
  ...DECODE,
  as: either(oneOf('rows', 'records', 'entries', 'infer'), DECODER),
  onHeader: FUNCTION,
};

export const STRINGIFY_STREAM: Rules<StringifyStreamOptions> = without(WRITE, 'append', 'closeDestination');

/** Opens a source, and gives its rows in the form that a parse stream's options ask for. */
export async function openItems(source: Source, options: ParseStreamOptions): Promise<AsyncIterableIterator<unknown>> {
  const { as: form = 'rows', onHeader, nest, omitEmpty, ...rest } = options;
  const reader = await openReader(source, rest);
  try {
    onHeader?.(reader.header);
  } catch (error) {
    await reader.close();
    throw error;
  }
  return typeof form === 'string' && form !== 'infer' ? reader[form]() : reader.decode(form, { nest, omitEmpty });
}
