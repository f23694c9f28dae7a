// Hints for a command line that failed because it was typed from habit.
import { existsSync } from 'node:fs';
import { formatOfPath } from '../../src/api/options-table.js';
import { type CsvjetError, systemCode } from '../../src/base/errors.js';
import { nearest } from '../../src/base/text.js';
import { BadLine } from '../call.js';
import { type Command, FILES, isNamed } from '../command.js';
import { COMMANDS } from '../commands.js';
import { flagNames } from '../flags/flag.js';
import { parseLine } from '../parse.js';
import { translateFlags } from './flags.js';
import { commandLine, isFlag, Line } from './line.js';
import { verbNamed } from './verbs.js';

const commandNamed = (word: string): Command | undefined => COMMANDS.find((command) => isNamed(command, word));
const flagsOf = ({ groups }: Command): string[] => groups.flatMap(({ flags }) => flags.flatMap(flagNames));
const isVerb = (word: string): boolean => Boolean(commandNamed(word) ?? verbNamed(word));

/** What stops csvjet from taking these words, if anything. */
function faultOf(words: readonly string[]): Error | undefined {
  try {
    parseLine(words, {});
    return undefined;
  } catch (error) {
    return error as Error;
  }
}

const unknownFlag = (fault: Error | undefined): string | undefined =>
  /^unknown option '([^=]*).*'$/s.exec(fault?.message ?? '')?.[1];

/** The flags whose meaning depends on the words around them. */
function translateAmbiguous(line: Line, command: Command): string[] {
  const { words } = line;
  const after = (name: string): string => (words.includes(name) ? (words[words.indexOf(name) + 1] ?? '') : '0');
  const found: string[] = [];
  // In csvkit, -t is for tabs; in xsv, -n is for no header.
  if (words.includes('-t') && faultOf(['convert', '-t', after('-t')]) && line.has('-t')) found.push('-d', 'tab');
  const isCount = /^[-+]?\d+$/.test(after('-n')) && command.name !== 'select-columns';
  if (!isCount && line.has('-n')) found.push('--no-header');
  const limit = command.name === 'head' ? line.value('-l') : line.value('-n', '-l');
  if (limit !== undefined) found.push(command.name === 'head' ? '-n' : '--limit', limit);
  const columns = line.value('-f');
  if (columns !== undefined) found.push(...(command.name === 'select-columns' ? [] : ['--columns']), columns);
  if (line.has('--in-place', '--inplace')) found.push('-o', words[line.operands().at(-1) ?? -1] ?? 'FILE');
  return found;
}

/** The line with `start`, csvjet's own command and first words, in place of the foreign ones. */
function finishLine([name, ...start]: readonly string[], line: Line): string[] {
  const command = commandNamed(name) as Command;
  const ours = flagsOf(command);
  const flags = translateFlags(line, (flag) => ours.includes(flag));
  return [name, ...start, ...translateAmbiguous(line, command), ...flags, ...line.words];
}

/** For a flag that `command` lacks, and that no other tool is known to have. */
function flagHint(flag: string, command: Command): string {
  // Miller's, and csvkit's.
  if (flag === '-I') return "to edit in place, give -o the input's name; to keep all values as text, use --no-infer";
  if (command.name === 'validate' && /^--(?:unique|unique-by|key|primary-key)$/.test(flag)) {
    return "--rule 'count(distinct id) = count(*)' checks a key, a schema's primaryKey also lists its repeats, and --error duplicate-row finds repeated rows";
  }
  const owners = COMMANDS.filter((other) => flagsOf(other).includes(flag)).map(({ name }) => name);
  if (owners.length > 0) return `${flag} goes with ${owners.join(', ')}`;
  const meant = nearest(flag, flagsOf(command));
  return meant ? `did you mean ${meant}?` : `csvjet ${command.name} --help lists the options`;
}

function forForeignVerb(start: string[] | string, line: Line): string {
  if (typeof start === 'string') return start;
  let words = finishLine(start, line);
  const unknown = unknownFlag(faultOf(words));
  // It is not known which of the other words were that flag's values, so only the files are kept.
  if (unknown) words = [...start, ...line.words.filter((word) => existsSync(word))];
  const remark = unknown ? ` (which has no ${unknown})` : '';
  return `in csvjet${remark}, that is: ${commandLine(words)}`;
}

function forBadLine(typed: readonly string[], error: CsvjetError): string | undefined {
  // Miller has flags before its verb.
  const at = isFlag(typed[0]) ? (new Line([...typed]).operands().find((each) => isVerb(typed[each])) ?? -1) : 0;
  const [name, line] = [typed[at], new Line(typed.toSpliced(at, 1))];
  if (/^(?:version|-v)$/.test(typed[0]) && typed.length === 1) return 'in csvjet, that is: csvjet --version';
  if (at < 0 || (!isVerb(name) && (existsSync(name) || formatOfPath(name)))) {
    const words = finishLine([typed.includes('-o') ? 'convert' : 'read'], new Line([...typed]));
    return faultOf(words) ? 'csvjet -h lists the commands' : `a command comes first: ${commandLine(words)}`;
  }
  if (line.words.includes('then')) return 'csvjet has flags in place of a chain: csvjet convert -h lists them';
  const command = commandNamed(name);
  const translated = command && error.message.startsWith('missing required') ? undefined : verbNamed(name)?.(line);
  if (translated) return forForeignVerb(translated, line);
  if (!command) {
    const meant = nearest(name, [...COMMANDS.map((each) => each.name), 'select']);
    return meant ? `did you mean ${commandLine([meant, ...line.words])}` : 'csvjet -h lists the commands';
  }
  if (error.message.startsWith('--split takes') && !/^[-\d.]/.test(new Line([...typed]).value('--split') ?? '-')) {
    const byValue = typed.map((word) => word.replace(/^--split(?==|$)/, '--split-by'));
    return `--split also takes file or sheet; for a column's values: ${commandLine(byValue)}`;
  }
  if (/^--join-type .*"right"$/.test(error.message)) return 'for a right join, swap the tables';
  if (command.name === 'diff' && error.message.startsWith('too many')) {
    const key = line.operands()[2];
    if (formatOfPath(line.words[key]) || existsSync(line.words[key])) return 'diff compares two tables at a time';
    return `to match rows by that column: ${commandLine([name, ...line.words.toSpliced(key, 0, '--key')])}`;
  }
  const words = finishLine([name], line);
  const fault = faultOf(words);
  if (!fault && error.hint === undefined) return `in csvjet, that is: ${commandLine(words)}`;
  if (error.message.startsWith('missing required')) return `as in: ${command.examples[0][0]}`;
  const unknown = unknownFlag(error) && (unknownFlag(fault) ?? unknownFlag(error));
  return unknown && flagHint(unknown, command);
}

/** For an operand that was taken for an input, and is not there. */
function forMissingFile(words: readonly string[], missing: string): string | undefined {
  const call = parseLine(words, {});
  if (!('operands' in call) || !call.operands.includes(missing)) return undefined;
  const { command, operands, given } = call;
  const at = words.lastIndexOf(missing);
  const instead = (...others: string[]): string => commandLine(words.toSpliced(at, 1, ...others));
  if (command.name === 'head' && /^\d+$/.test(missing)) return `for that many rows: ${instead('-n', missing)}`;
  if (!flagsOf(command).includes('--to') || !command.operands.includes(FILES)) return undefined;
  if (words[at - 1] === '--unique' && !formatOfPath(missing) && !missing.includes('/'))
    return `to compare only these columns: ${commandLine(words.toSpliced(at - 1, 1, '--unique-by'))}`;
  const takesSelector = command.operands[0].completes === 'column';
  if (takesSelector && !formatOfPath(missing) && !missing.includes('/')) {
    const names = operands.filter((word) => word !== '-' && !existsSync(word));
    const others = words.slice(1).filter((word) => !names.includes(word));
    const keys = names.join().replace(command.name === 'sort' ? /,(?=(?:asc|desc|natural|nocase)\b)/gi : /$^/, ' ');
    return `the columns come first, with commas between them: ${commandLine([words[0], keys, ...others])}`;
  }
  if (!faultOf(['convert', '--to', missing])) return `for that format: ${instead('--to', missing)}`;
  const isSecond = operands.length === (takesSelector ? 3 : 2) && operands.at(-1) === missing;
  const hasOutput = given.some(([name]) => name === '--output');
  return isSecond && !hasOutput ? `every file is an input; to write this one: ${instead('-o', missing)}` : undefined;
}

/** A better hint than the error's own, if the line shows what was meant. */
export function advise(words: readonly string[], error: CsvjetError): string | undefined {
  if (error instanceof BadLine) return forBadLine(words, error);
  const isMissing = systemCode(error.cause) === 'ENOENT' && error.hint === undefined;
  return isMissing && error.file !== undefined ? forMissingFile(words, error.file) : undefined;
}
