import type { Options } from '../../src/base/options.js';

/** The library's options, and those that only the command line has. */
export interface Settings extends Options {
  output?: string;
  rejects?: string;
  dialectFile?: string;
  rows?: { skip: number; limit: number };
  quiet?: boolean;
  colorMode?: 'auto' | 'always' | 'never';
}

/** One option. The parser, the help, the manual and completion are all made from these. */
export interface Flag<S = Settings> {
  /** In commander's notation: `-d, --delimiter <string>`. */
  syntax: string;
  description: string;
  choices?: readonly string[];
  /** What completion offers as its value, besides `choices`. */
  completes?: 'file' | 'column';
  /** The long names of options that it contradicts. */
  conflicts?: readonly string[];
  /** The settings that `value` stands for, given those so far. It throws a `BadValue`. */
  apply(value: string, settings: S): Partial<S>;
}

export interface FlagGroup<S = Settings> {
  title: string;
  flags: readonly Flag<S>[];
}

/** A value that an option cannot take. The message says what it takes. */
export class BadValue extends Error {}

/** A flag with a fixed set of values, for the setting `key`. */
export function choice<S, K extends keyof S>(
  syntax: string,
  description: string,
  key: K,
  choices: readonly (S[K] & string)[],
): Flag<S> {
  return { syntax, description, choices, apply: (value) => ({ [key]: value }) as Partial<S> };
}

/** Its short name if it has one, then its long name. */
export function flagNames({ syntax }: Pick<Flag, 'syntax'>): string[] {
  return syntax.replace(/ <.*/, '').split(', ');
}

export function takesValue({ syntax }: Pick<Flag, 'syntax'>): boolean {
  return syntax.includes('<');
}
