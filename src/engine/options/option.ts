// What an entry of the option table holds, and short ways to write the usual ones.

import type { Trait } from '../../base/format.js';
import { byHost, type OptionKey, option } from '../../base/mention.js';
import type { Selector } from '../../base/options.js';
import {
  BOOLEAN,
  either,
  listOf,
  NAME_OR_INDEX,
  oneOf,
  type Rule,
  type Rules,
  STRING,
  STRINGS,
} from '../../base/rules.js';
import type { Phase, StepModule } from '../../steps/step.js';

/** One way to give an option on the command line. */
export interface FlagSpec<Value> {
  /** In commander's notation: `-d, --delimiter <string>`. */
  syntax: string;
  description: string;
  choices?: readonly string[];
  /** What completion offers as its value, besides `choices`. */
  completes?: 'file' | 'column';
  /** The long names of flags that it contradicts. */
  conflicts?: readonly string[];
  /** The option's value, given the flag's text and the value so far. It throws a `BadValue`. Default: the text. */
  parse?(text: string, previous: Value | undefined): Value;
}

export interface StepEntry {
  /** Steps of one phase run in the order of the table. */
  phase: Phase;
  /** A large step loads on demand, and is then also listed in engine/run/whole.ts, for `parse`. */
  module: StepModule | (() => Promise<StepModule>);
  /** Set if it asks what columns mean, for which the inputs' first rows are read ahead. */
  samples?: boolean;
}

/** All that is known of an option. The library's checks, the flags, the help, completion and the manual follow from it. */
export interface Option<Value> {
  /** What the library accepts. */
  rule: Rule;
  flags: readonly FlagSpec<Value>[];
  /** It has an effect only on formats with one of these traits. */
  needs?: readonly Trait[];
  /** The options that must not be set beside it. */
  excludes?: readonly string[];
  /** The step that it asks for. Several options may share one entry. */
  step?: StepEntry;
}

/** An entry for each option of a type, and for no other. */
export type OptionGroup<Group> = { readonly [Key in keyof Group]-?: Option<NonNullable<Group[Key]>> };

type Scope = Pick<Option<unknown>, 'needs' | 'excludes' | 'step'>;

/** An option that its flag turns on. */
export function toggle(syntax: string, description: string, scope?: Scope): Option<boolean> {
  return { rule: BOOLEAN, flags: [{ syntax, description, parse: () => true }], ...scope };
}

/** An option with a fixed set of values. */
export function choice<Value extends string>(
  syntax: string,
  description: string,
  choices: readonly Value[],
  scope?: Scope,
): Option<Value> {
  return { rule: oneOf(...choices), flags: [{ syntax, description, choices }], ...scope };
}

/** An option with one flag, which takes a value. */
export function valued<Value>(
  syntax: string,
  description: string,
  rule: Rule,
  { needs, excludes, step, ...flag }: Scope & Omit<FlagSpec<Value>, 'syntax' | 'description'> = {},
): Option<Value> {
  return { rule, flags: [{ syntax, description, ...flag }], needs, excludes, step };
}

export const SELECTOR = either(STRING, listOf('an array of names and positions', NAME_OR_INDEX));

/** A selector's flag may be repeated. */
export const appendSelector = (text: string, previous?: Selector): string =>
  previous === undefined ? text : `${previous},${text}`;

/** The value of a flag that takes a text each time it is given. */
export const TEXTS = either(STRING, STRINGS);
export const appendText = (text: string, previous: string | readonly string[] = []): string[] =>
  [previous, text].flat();

export function rulesOf<Group>(group: OptionGroup<Group>): Rules<Group> {
  const entries = Object.entries<Option<unknown>>(group).map(([key, { rule }]) => [key, rule]);
  return Object.fromEntries(entries);
}

/** The long names of an option's flags, or in the library its key, for a message. */
export function namesOf(key: string, { flags }: Option<unknown>): string {
  return byHost(flags.map(({ syntax }) => /--[\w-]+/.exec(syntax)?.[0]).join(' or '), option(key as OptionKey));
}
