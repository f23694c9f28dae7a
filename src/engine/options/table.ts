// Gathers all the groups of options into the one table, from which come the flags, the library's checks and the steps.
import { NOTICE_OPTIONS, THREAD_OPTIONS } from './general.js';
import { BAD_ROW_OPTIONS, FORMAT_OPTIONS, LAYOUT_OPTIONS, SYNTAX_OPTIONS } from './input.js';
import type { Option } from './option.js';
import { OUTPUT_OPTIONS, SCREEN_OPTIONS } from './output.js';
import { SELECT_OPTIONS } from './rows.js';
import { TYPE_OPTIONS } from './types.js';
import { JOIN_OPTIONS, WHOLE_TABLE_OPTIONS } from './whole-table.js';

export type OptionTable = Readonly<Record<string, Option<unknown>>>;

export const READING_OPTIONS: OptionTable = {
  ...FORMAT_OPTIONS,
  ...SYNTAX_OPTIONS,
  ...LAYOUT_OPTIONS,
  ...BAD_ROW_OPTIONS,
};
export const WRITING_OPTIONS: OptionTable = { ...OUTPUT_OPTIONS, ...SCREEN_OPTIONS };

/** The option table. */
export const OPTIONS: OptionTable = {
  ...READING_OPTIONS,
  ...TYPE_OPTIONS,
  ...WRITING_OPTIONS,
  ...SELECT_OPTIONS,
  ...JOIN_OPTIONS,
  ...WHOLE_TABLE_OPTIONS,
  ...NOTICE_OPTIONS,
  ...THREAD_OPTIONS,
};

/** Whether an option asks for something. `false` does so only where it turns quoting off. */
export function isGiven(options: object, key: string): boolean {
  const value: unknown = Reflect.get(options, key);
  return value !== undefined && (value !== false || key === 'quote');
}
