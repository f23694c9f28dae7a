// A command with its operands and flags, whichever parser has found them.
import { BadValue } from '../src/api/options-table.js';
import { CsvjetError, usageError } from '../src/base/errors.js';
import { nearest, quoted } from '../src/base/text.js';
import type { Command } from './command.js';
import { type Flag, flagNames, type Settings } from './flags/flag.js';

/** A flag's long name, and its value as typed. */
export type GivenFlag = readonly [name: string, value: string | undefined];

export interface Call {
  command: Command;
  operands: string[];
  given: GivenFlag[];
}

/** The line could not be parsed, so nothing has been run. */
export class BadLine extends CsvjetError {
  constructor(message: string, hint?: string) {
    super('usage', message, { hint });
  }
}

const SYNONYMS = new Map(Object.entries({ ndjson: 'jsonl', md: 'markdown' }));

/** `text` with the flag's own spelling of its choice. In a value like `FORMAT[=FILE]`, that is the first part. */
function choose(name: string, text: string, { choices, syntax }: Flag): string {
  if (!choices) return text;
  const [value, rest = ''] = syntax.includes('[=') ? text.split(/(=.*)/s) : [text];
  const word = value.toLowerCase();
  const chosen = [value, word, SYNONYMS.get(word)].find((each) => each !== undefined && choices.includes(each));
  if (chosen !== undefined) return chosen + rest;
  const meant = nearest(value, choices);
  const message = `${name} takes ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}, not ${quoted(value)}`;
  throw new BadLine(message, meant && `did you mean ${name} ${meant}?`);
}

/** Takes the flags of one line in their order, into `settings` and `given`. */
export function flagTaker(settings: Settings, given: GivenFlag[]): (flag: Flag, value: string) => void {
  const used = new Map<string, Flag>();
  return (flag, value) => {
    const name = flagNames(flag).at(-1) as string;
    for (const [otherName, other] of used) {
      if (flag.conflicts?.includes(otherName) || other.conflicts?.includes(name)) {
        throw usageError(`${otherName} and ${name} contradict each other`);
      }
    }
    used.set(name, flag);
    given.push([name, value]);
    try {
      Object.assign(settings, flag.apply(choose(name, value, flag), settings));
    } catch (error) {
      throw error instanceof BadValue ? new BadLine(`${name} takes ${error.message}, not ${quoted(value)}`) : error;
    }
  };
}
