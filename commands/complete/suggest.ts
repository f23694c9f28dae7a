import { codesOf } from '../codes.js';
import { type Command, isNamed, type Operand } from '../command.js';
import { CODE_FLAGS, type Flag, flagNames, type Settings, takesValue } from '../flags/flag.js';
import { TOPICS } from '../topics/topics.js';
import { columnNames, finishSelector, startPair } from './columns.js';

export interface Suggestions {
  /** For `files`, the shell finds the candidates. After `columns` more may follow, so no space should. */
  kind: 'words' | 'columns' | 'files';
  /** Whole words, not quoted. */
  candidates: string[];
}

/** What the words around the one being typed come to. */
interface Reading {
  settings: Settings;
  /** The operands and redirected inputs. */
  files: string[];
  /** What the word being typed is: an option's value, a redirection's file, or else the operand with this index. */
  role: Flag | 'redirection' | number;
}

function readWords(flags: readonly Flag[], words: readonly string[], current: number): Reading {
  const reading: Reading = { settings: {}, files: [], role: 0 };
  let operands = 0;
  for (let at = 0; at < words.length; at++) {
    const [name, attached] = words[at].split(/(?<=^--[^=]*)=/);
    const flag = at === current ? undefined : flags.find((each) => flagNames(each).includes(name));
    const isRedirection = at !== current && /^[<>]$/.test(name);
    if (!flag && !isRedirection) {
      if (at === current) reading.role = operands;
      else reading.files.push(words[at]);
      operands++;
      continue;
    }
    const value = attached ?? (!flag || takesValue(flag) ? words[++at] : '');
    if (at === current) reading.role = flag ?? 'redirection';
    else if (name === '<') reading.files.push(value);
    else {
      try {
        Object.assign(reading.settings, flag?.apply(value, reading.settings));
      } catch {
        // A bad value is for the run to report.
      }
    }
  }
  return reading;
}

async function valuesOf(slot: Flag | Operand | undefined, typed: string, reading: Reading): Promise<Suggestions> {
  if (slot?.completes === 'file') return { kind: 'files', candidates: [] };
  if (/<(?:name=)?(?:condition|expression)>/.test(slot?.syntax ?? '')) {
    const { finishExpression } = await import('../../src/api/expression-help.js');
    return { kind: 'columns', candidates: finishExpression(typed, await columnNames(reading.files, reading.settings)) };
  }
  if (slot?.completes !== 'column') return { kind: 'words', candidates: [...(slot?.choices ?? [])] };
  const names = await columnNames(reading.files, reading.settings);
  return { kind: 'columns', candidates: slot.syntax.includes('=') ? startPair(names) : finishSelector(typed, names) };
}

async function candidatesFor(command: Command, words: readonly string[], current: number): Promise<Suggestions> {
  const withCodes = (flag: Flag): Flag =>
    CODE_FLAGS.includes(flagNames(flag)[0]) ? { ...flag, choices: codesOf(command) } : flag;
  const flags = command.groups.flatMap((group) => group.flags).map(withCodes);
  const typed = words[current];
  const reading = readWords(flags, words, current);
  const { role } = reading;
  if (role === 'redirection') return { kind: 'files', candidates: [] };
  if (typeof role !== 'number') return valuesOf(role, typed, reading);
  if (!typed.startsWith('-')) {
    const last = command.operands.at(-1);
    return valuesOf(command.operands[role] ?? (last?.syntax.includes('...') ? last : undefined), typed, reading);
  }
  const [, name, value] = /^(--[^=]+)=(.*)$/s.exec(typed) ?? [];
  const flag = flags.find((each) => flagNames(each).includes(name));
  if (!flag) return { kind: 'words', candidates: [...flags.map((each) => flagNames(each).at(-1) ?? ''), '--help'] };
  const { kind, candidates } = await valuesOf(flag, value, reading);
  return { kind, candidates: candidates.map((candidate) => `${name}=${candidate}`) };
}

/** How to finish word `current` of a command line, whose first word is the program. */
export async function suggest(
  commands: readonly Command[],
  words: readonly string[],
  current: number,
): Promise<Suggestions> {
  const command = current > 1 ? commands.find((each) => isNamed(each, words[1])) : undefined;
  const others =
    current === 2 && words[1] === 'help' ? TOPICS.map(({ name }) => name) : ['help', '--help', '--version'];
  const { kind, candidates }: Suggestions = command
    ? await candidatesFor(command, words.slice(2), current - 2)
    : { kind: 'words', candidates: [...commands.map(({ name }) => name), ...others] };
  const matches = candidates.filter((candidate) => candidate.startsWith(words[current]));
  if (matches.length > 0) return { kind, candidates: matches };
  // Nobody thinks of typing the quote that a name with a comma needs.
  const bare = (word: string): string => word.replaceAll('"', '');
  return { kind, candidates: candidates.filter((candidate) => bare(candidate).startsWith(bare(words[current]))) };
}
