import type { FlagSpec, Options, OptionTable } from '../../src/api/options-table.js';

/** The library's options, and those that only the command line has. */
export interface Settings extends Options {
  output?: string;
  rejects?: string;
  dialectFile?: string;
  rows?: { skip: number; limit: number };
  quiet?: boolean;
  pager?: boolean;
  colorMode?: 'auto' | 'always' | 'never';
}

/** A flag of a command. The parser, the help, the manual and completion are all made from these. */
export interface Flag<S = Settings> extends Omit<FlagSpec<unknown>, 'parse'> {
  /** The settings that `value` stands for, given those so far. It throws a `BadValue`. */
  apply(value: string, settings: S): Partial<S>;
}

export interface FlagGroup<S = Settings> {
  title: string;
  flags: readonly Flag<S>[];
}

/** The flags of a part of the option table. */
export function tableFlags<S = Settings>(options: OptionTable): Flag<S>[] {
  return Object.entries(options).flatMap(([key, { flags }]) =>
    flags.map(({ parse, ...flag }) => ({
      ...flag,
      apply: (text: string, settings: S) =>
        ({ [key]: parse ? parse(text, settings[key as keyof S]) : text }) as Partial<S>,
    })),
  );
}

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

/** The flags whose value is the code of a notice or a finding. */
export const CODE_FLAGS = ['--ignore', '--warn', '--error'];

export function takesValue({ syntax }: Pick<Flag, 'syntax'>): boolean {
  return syntax.includes('<');
}
