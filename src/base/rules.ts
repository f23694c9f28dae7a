import { usageError } from './errors.js';
import { nearest, quoted } from './text.js';

/** What an argument or an option must be, for callers that no compiler checks. */
export interface Rule {
  expected: string;
  fits(value: unknown): boolean;
}

/** A rule for each option of a type, and for no other. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

export const rule = (expected: string, fits: Rule['fits']): Rule => ({ expected, fits });

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;

export const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';

export const isIterable = (value: unknown): value is Iterable<unknown> => isObject(value) && Symbol.iterator in value;

export const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  isObject(value) && Symbol.asyncIterator in value;

/** Whether text is free of halves of surrogate pairs. */
export const isWellFormed = (text: string): boolean => text.isWellFormed();

export const atLeast = (least: number): Rule =>
  rule(`a whole number from ${least}`, (value) => Number.isSafeInteger(value) && (value as number) >= least);

export const oneOf = (...choices: readonly unknown[]): Rule =>
  rule(choices.map((choice) => JSON.stringify(choice)).join(' or '), (value) => choices.includes(value));

export const either = (...rules: readonly Rule[]): Rule =>
  rule(rules.map(({ expected }) => expected).join(' or '), (value) => rules.some(({ fits }) => fits(value)));

export const listOf = (expected: string, item: Rule): Rule =>
  rule(expected, (value) => Array.isArray(value) && Array.from(value).every((each) => item.fits(each)));

export const STRING: Rule = rule('a string', (value) => typeof value === 'string');
export const STRINGS: Rule = listOf('an array of strings', STRING);
export const BOOLEAN: Rule = oneOf(true, false);
export const FUNCTION: Rule = rule('a function', (value) => typeof value === 'function');
export const BYTES: Rule = rule('a Uint8Array', isBytes);
export const INDEX: Rule = atLeast(0);
export const BOUND: Rule = either(
  INDEX,
  rule('Infinity', (value) => value === Infinity),
);
export const NAME_OR_INDEX: Rule = either(STRING, INDEX);

export const DESCRIPTOR: Rule = rule(
  'a path or an object',
  (value) => typeof value === 'string' || isPlainObject(value),
);
export const NAMED_STRINGS: Rule = rule(
  'an object whose values are strings',
  (value) => isPlainObject(value) && STRINGS.fits(Object.values(value)),
);

/** An object with two numbers, of which the second is not the smaller. */
export function numberPair(expected: string, first: string, second: string, secondRule: Rule, gap = 0): Rule {
  return rule(expected, (value) => {
    if (!isObject(value) || !Object.keys(value).every((key) => key === first || key === second)) return false;
    const [low, high] = [value[first], value[second] ?? Infinity];
    return INDEX.fits(low) && secondRule.fits(high) && (low as number) + gap <= (high as number);
  });
}

/** A value, for a message. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  if (isPlainObject(value)) return 'an object';
  return Array.isArray(value) ? 'this array' : `a ${(value as object).constructor?.name}`;
}

export function checkValue(what: string, value: unknown, { expected, fits }: Rule): void {
  if (!fits(value)) throw usageError(`${what} must be ${expected}, not ${shown(value)}`);
}

/** Refuses options that `caller` lacks, since a misspelt one would be ignored in silence, and bad values. */
export function checkRules(caller: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isObject(options) || Array.isArray(options)) {
    throw usageError(`the options of ${caller} must be an object, not ${shown(options)}`);
  }
  for (const name in options) {
    if (options[name] === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const meant = nearest(name, Object.keys(rules));
      throw usageError(`${caller} has no option ${quoted(name)}`, meant && `the nearest name is ${meant}`);
    }
    checkValue(`the option ${name}`, options[name], rules[name]);
  }
}
