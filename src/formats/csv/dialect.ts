import { usageError } from '../../base/errors.js';
import { type OptionKey, option } from '../../base/mention.js';
import type { InputOptions } from '../../base/options.js';
import { isWellFormed } from '../../base/rules.js';
import { quoted } from '../../base/text.js';

/** The syntax of a delimited file. It is plain data, so it can be stored and sent to a worker. */
export interface Dialect {
  delimiter: string;
  /** Absent if quotes are text. */
  quote?: string;
  /** Escapes a quote or itself, and outside quotes a delimiter or a line end. A doubled quote is always understood. */
  escape?: string;
  /** Absent if LF, CRLF and CR all end a record. */
  newline?: string;
  comment?: string;
  skipInitialSpace?: boolean;
  lazyQuotes?: boolean;
  trim?: { chars: string; ends: 'both' | 'start' };
  /** Whether a quote inside an unquoted field is a fault. With a tab as delimiter it never is. */
  strictQuotes?: boolean;
}

/** The parts of a dialect that can be detected. */
export type DialectGuess = Pick<Dialect, 'delimiter'> &
  Partial<Pick<Dialect, 'quote' | 'escape' | 'newline' | 'comment' | 'skipInitialSpace'>>;

/** The dialect that the options ask for, with `guess` wherever they are silent. */
export function resolveDialect(options: InputOptions, guess: DialectGuess): Dialect {
  const delimiter = options.delimiter ?? guess.delimiter;
  const quote = options.quote === false ? undefined : (options.quote ?? guess.quote ?? '"');
  const escapeChar = options.escape ?? guess.escape;
  const chars = options.trimChars ?? [' ', '\t'].filter((blank) => !delimiter.includes(blank)).join('');
  const trims = options.trim || options.trimChars !== undefined;
  return {
    delimiter,
    quote,
    escape: escapeChar === quote ? undefined : escapeChar,
    newline: options.newline ?? guess.newline,
    comment: options.comment ?? guess.comment,
    skipInitialSpace: options.skipInitialSpace ?? guess.skipInitialSpace,
    lazyQuotes: options.lazyQuotes,
    trim: trims ? { chars, ends: options.trim === 'start' ? 'start' : 'both' } : undefined,
    strictQuotes: options.strict,
  };
}

type Token = 'delimiter' | 'quote' | 'escape' | 'newline' | 'comment';

/** Pairs of tokens of which the first must not hold the second. */
const CLASHES: readonly (readonly [Token, Token])[] = [
  ['delimiter', 'quote'],
  ['delimiter', 'escape'],
  ['newline', 'quote'],
  ['newline', 'escape'],
  ['comment', 'quote'],
];

/** Refuses tokens that could not be told apart. `keys` has the options that set them, where their names differ. */
export function checkTokens(
  tokens: Partial<Record<Token, string>>,
  keys: Partial<Record<Token, OptionKey>> = {},
): void {
  const optionOf = (name: Token): string => option(keys[name] ?? name);
  for (const [name, token] of Object.entries(tokens) as [Token, string | undefined][]) {
    if (token === undefined) continue;
    if (token === '') throw usageError(`${optionOf(name)} is empty`);
    if (token.includes('\ufffd') || !isWellFormed(token))
      throw usageError(`${optionOf(name)} holds U+FFFD or is not valid text`);
    if (name !== 'newline' && /[\r\n]/.test(token)) {
      throw usageError(`${optionOf(name)} holds CR or LF, which end a line (${optionOf('newline')})`);
    }
    if ((name === 'quote' || name === 'escape') && [...token].length > 1) {
      throw usageError(`${optionOf(name)} must be one character, not ${quoted(token)}`);
    }
  }
  const clash = (first: Token, second: Token): never => {
    throw usageError(`${optionOf(first)} and ${optionOf(second)} cannot both use ${quoted(tokens[second] ?? '')}`);
  };
  for (const [outer, inner] of CLASHES) {
    const token = tokens[inner];
    if (token !== undefined && tokens[outer]?.includes(token)) clash(outer, inner);
  }
  for (const other of ['newline', 'comment'] as const) {
    if (tokens.delimiter !== undefined && tokens.delimiter === tokens[other]) clash('delimiter', other);
  }
}

/** Refuses a dialect, or the part of one that the options fix, that contradicts itself. */
export function checkDialect({ delimiter, quote, escape: escapeChar, newline, comment, trim }: Partial<Dialect>): void {
  checkTokens({ delimiter, quote, escape: escapeChar, newline, comment });
  for (const [name, token] of [
    ['delimiter', delimiter],
    ['quote', quote],
  ] as const) {
    if (token !== undefined && trim?.chars.includes(token)) {
      throw usageError(`${option('trimChars')} includes ${quoted(token)}, which is the ${name} (${option(name)})`);
    }
  }
}
