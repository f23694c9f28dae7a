import type { FlagGroup, Settings } from './flags/flag.js';

export interface Operand {
  /** In commander's notation: `<selector>` or `[files...]`. */
  syntax: string;
  description: string;
  completes?: 'file' | 'column';
  choices?: readonly string[];
}

/** A command: its help, its options and its `run`. `S` adds the settings that its own options make. */
export interface Command<S extends Settings = Settings> {
  name: string;
  /** A shorter name. */
  alias?: string;
  /** One line, for the list of commands. */
  summary: string;
  description: string;
  /** Each a shell command and what it does. */
  examples: readonly (readonly [string, string])[];
  operands: readonly Operand[];
  groups: readonly FlagGroup<S>[];
  /** Resolves to the exit status. It throws a `CsvjetError`, or `NoInput` to have the help shown. */
  run(operands: string[], settings: S): Promise<number>;
}

export const isNamed = ({ name, alias }: Command, word: string): boolean => word === name || word === alias;

/** There is nothing to work on: no command, or no file while standard input is a terminal. */
export class NoInput extends Error {}

export const FILES: Operand = {
  syntax: '[files...]',
  description: 'the inputs; none, or -, is standard input',
  completes: 'file',
};
