import { Argument, Command as Commander, CommanderError, Option } from 'commander';
import { BadValue } from '../src/api/options-table.js';
import { CsvjetError, usageError } from '../src/base/errors.js';
import { nearest, quoted } from '../src/base/text.js';
import { type Command, isNamed, NoInput } from './command.js';
import { COMMANDS } from './commands.js';
import type { Flag, Settings } from './flags/flag.js';
import { DESCRIPTION, examplesText } from './help.js';
import type { GivenFlag } from './slips.js';
import { terminalWidth } from './terminal/streams.js';

declare const CSVJET_VERSION: string;

export interface Call {
  command: Command;
  operands: string[];
  given: GivenFlag[];
}

export interface HelpRequest {
  command?: Command;
  /** The whole help, or the version. There is none for `-h`, whose page loads on demand. */
  text?: string;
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

/** A test for the flags that a line may use, or show in its help. Setting up all the others would slow every start. */
function concernedBy(words: readonly string[]): (flag: Flag) => boolean {
  const letters = words.filter((word) => word[0] === '-' && word[1] !== '-').join('');
  const names = words.filter((word) => word.startsWith('--')).map((word) => word.split('=', 1)[0]);
  if (names.includes('--help') || words[0] === 'help') return () => true;
  return ({ syntax }) =>
    (syntax[1] !== '-' && letters.includes(syntax[1])) || names.some((name) => syntax.includes(name));
}

/** Gives a subcommand its options, which fill `settings` and `given` as they are parsed. */
function addOptions(
  parser: Commander,
  command: Command,
  words: readonly string[],
  settings: Settings,
  given: GivenFlag[],
): void {
  const isConcerned = concernedBy(words);
  const used = new Map<string, Flag>();
  for (const { title, flags } of command.groups) {
    for (const flag of flags.filter(isConcerned)) {
      const option = new Option(flag.syntax, flag.description).helpGroup(`${title}:`);
      // For the help alone: commander's own check would know no synonyms.
      option.argChoices = flag.choices?.slice();
      const name = `--${option.name()}`;
      parser.addOption(option).on(`option:${option.name()}`, (value: string) => {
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
      });
    }
  }
}

/** Fills `settings` from a command line, and says what it asks for. */
export function parseLine(line: readonly string[], settings: Settings): Call | HelpRequest {
  // git takes --no-pager before its command.
  const words = line[0] === '--no-pager' ? [...line.slice(1, 2), line[0], ...line.slice(2)] : line;
  if (words.length === 0) throw new NoInput();
  let call: Call | undefined;
  let text = '';
  const program = new Commander('csvjet')
    .description(DESCRIPTION)
    .addHelpText('before', () => examplesText(COMMANDS.flatMap(({ examples }) => examples.slice(0, 1))))
    .addHelpText('after', '\nRun csvjet COMMAND --help for its options.')
    .version(CSVJET_VERSION)
    .showSuggestionAfterError(false)
    .exitOverride()
    .configureOutput({
      writeOut: (more) => (text += more),
      writeErr() {},
      getOutHelpWidth: () => terminalWidth(1) ?? 100,
    });
  for (const command of COMMANDS) {
    const parser = program.command(command.name).summary(command.summary).description(command.description);
    if (command.alias) parser.alias(command.alias);
    if (!words.some((word) => isNamed(command, word))) continue;
    for (const { syntax, description, choices } of command.operands) {
      const argument = new Argument(syntax, description);
      parser.addArgument(choices ? argument.choices(choices) : argument);
    }
    const given: GivenFlag[] = [];
    parser.addHelpText('before', () => examplesText(command.examples));
    addOptions(parser, command, words, settings, given);
    parser.addHelpOption(new Option('-h, --help', 'show this help; -h keeps to one screen').helpGroup('General:'));
    parser.action(() => {
      call = { command, operands: parser.args, given };
    });
  }
  try {
    program.parse(words, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) {
      throw error.code === 'commander.help' ? new NoInput() : new BadLine(error.message.replace(/^error: /, ''));
    }
    const isShort = error.code === 'commander.helpDisplayed' && !words.includes('--help');
    const command = COMMANDS.find((each) => isNamed(each, words[0]));
    // Asked for help on a command that it does not know, commander gives its own.
    if (error.code === 'commander.helpDisplayed' && !command && !words[0].startsWith('-')) {
      throw new BadLine(`unknown command '${words[0]}'`);
    }
    return isShort ? { command } : { text };
  }
  return call as Call;
}
