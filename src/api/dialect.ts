import { checkRules, checkValue, type Rule } from '../base/rules.js';
import { loadDialectFile, savedOptions } from '../sniff/saved-dialect.js';
import type { DialectOptions } from './options.js';

/** What a Table Dialect can say, though the caller has no option for it. */
const DIALECT_ONLY = ['headerJoin', 'commentRows', 'columns'];

/** Checks the options of a function that reads, and puts in place of `dialect` the options that it stands for. */
export function readingOptions<Options extends DialectOptions>(
  caller: string,
  options: Options,
  rules: Readonly<Record<string, Rule>>,
): Options {
  checkRules(caller, options, rules);
  const { dialect, ...given } = options;
  if (dialect === undefined) return options;
  const saved = typeof dialect === 'string' ? loadDialectFile(dialect, given) : savedOptions(dialect, given);
  const all: Record<string, unknown> = given;
  for (const [name, value] of Object.entries(saved)) {
    if (!(Object.hasOwn(rules, name) || DIALECT_ONLY.includes(name)) || all[name] !== undefined) continue;
    // A saved dialect counts sheets and tables from 1.
    all[name] = (name === 'sheet' || name === 'table') && typeof value === 'number' ? value - 1 : value;
  }
  if (all.from !== undefined) checkValue(`the dialect's format, for ${caller},`, all.from, rules.from);
  return all as Options;
}
