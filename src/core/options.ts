import type { StringifyOptions as AllStringifyOptions } from '../api/options.js';
import { usageError } from '../base/errors.js';
import type { BadRow } from '../base/events.js';
import type { LayoutOptions, SyntaxOptions } from '../base/options.js';
import {
  atLeast,
  BOOLEAN,
  BOUND,
  checkRules,
  either,
  FUNCTION,
  INDEX,
  listOf,
  NAME_OR_INDEX,
  numberPair,
  oneOf,
  type Rule,
  type Rules,
  STRING,
  STRINGS,
} from '../base/rules.js';

/** These mean what they do for the main entry point. Of the dialect, only the delimiter is detected. */
export interface ParseOptions
  extends Omit<SyntaxOptions, 'sample' | 'encoding'>,
    Omit<LayoutOptions, 'header' | 'skipFooter'> {
  header?: boolean;
  encoding?: 'utf-8';
  onError?: 'fail' | 'skip';
  /** Hears of each row that is skipped, padded or cut. By default it makes `onError` `'skip'`. */
  onBadRow?: (row: BadRow) => void;
  /** Stops after this many rows. */
  limit?: number;
  /** The name of the input in errors. */
  fileName?: string;
}

export interface ParseStreamOptions<Form = 'rows' | 'records'> extends ParseOptions {
  /** Arrays (the default) or records. */
  as?: Form;
  /** Receives the header, before the first row. */
  onHeader?: (header: readonly string[]) => void;
}

export type StringifyOptions = Omit<AllStringifyOptions, 'to' | 'onNotice' | 'ignore' | 'error'>;

const TOKENS = { delimiter: STRING, escape: STRING, newline: STRING };

export const PARSE: Rules<ParseOptions> = {
  ...TOKENS,
  quote: either(STRING, oneOf(false)),
  comment: STRING,
  skipInitialSpace: BOOLEAN,
  trim: oneOf(true, false, 'start'),
  trimChars: STRING,
  encoding: oneOf('utf-8'),
  lazyQuotes: BOOLEAN,
  strict: BOOLEAN,
  maxRecordSize: atLeast(1),
  header: BOOLEAN,
  headerRows: INDEX,
  names: STRINGS,
  skipLines: INDEX,
  skipEmptyRows: BOOLEAN,
  fields: either(atLeast(1), numberPair('{ min, max }', 'min', 'max', BOUND), oneOf('any')),
  onError: oneOf('fail', 'skip'),
  onBadRow: FUNCTION,
  limit: BOUND,
  fileName: STRING,
};

export const PARSE_STREAM: Rules<ParseStreamOptions> = { ...PARSE, as: oneOf('rows', 'records'), onHeader: FUNCTION };

export const STRINGIFY: Rules<StringifyOptions> = {
  ...TOKENS,
  quote: STRING,
  header: either(STRINGS, oneOf(true)),
  omitHeader: BOOLEAN,
  fields: oneOf('any'),
  quoteStyle: oneOf('minimal', 'all', 'nonnumeric', 'never'),
  quoteColumns: listOf('an array of names and positions', NAME_OR_INDEX),
  bom: oneOf('auto', 'always', 'never'),
  excel: BOOLEAN,
  escapeFormulas: BOOLEAN,
};

/** Refuses what this entry point lacks, and says where to find it. */
export function checkOptions(caller: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  try {
    checkRules(`${caller} of csvjet/core`, options, rules);
  } catch (error) {
    const { message, hint } = error as Error & { hint?: string };
    throw usageError(message, `${hint ? `${hint}; ` : ''}import from 'csvjet' for repair, code pages, types and steps`);
  }
}
