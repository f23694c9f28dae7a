import { Argument, Command as Commander, CommanderError, Option } from 'commander';
import { BadValue } from '../src/api/options-table.js';
import { usageError } from '../src/base/errors.js';
import { printable, quoted } from '../src/base/text.js';
import { type Command, NoInput } from './command.js';
import { COMMANDS } from './commands.js';
import type { Flag, Settings } from './flags/flag.js';
import { DESCRIPTION, examplesText } from './help.js';
import { print, terminalWidth } from './terminal/streams.js';

declare const CSVJET_VERSION: string;

/** Gives a subcommand its options, which fill `settings` as they are parsed. */
function addOptions(parser: Commander, command: Command, settings: Settings): void {
  const used = new Map<string, Flag>();
  for (const { title, flags } of command.groups) {
    for (const flag of flags) {
      const option = new Option(flag.syntax, flag.description).helpGroup(`${title}:`);
      if (flag.choices) option.choices(flag.choices);
      const name = `--${option.name()}`;
      parser.addOption(option).on(`option:${option.name()}`, (value: string) => {
        for (const [otherName, other] of used) {
          if (flag.conflicts?.includes(otherName) || other.conflicts?.includes(name)) {
            throw usageError(`${otherName} and ${name} contradict each other`);
          }
        }
        used.set(name, flag);
        try {
          Object.assign(settings, flag.apply(value, settings));
        } catch (error) {
          throw error instanceof BadValue ? usageError(`${name} takes ${error.message}, not ${quoted(value)}`) : error;
        }
      });
    }
  }
}

/** Parses a command line into `settings`, runs its command and resolves to the exit status. */
export async function dispatch(words: readonly string[], settings: Settings): Promise<number> {
  if (words[0] === '__complete') {
    print(1, await (await import('./complete/answer.js')).answer(COMMANDS, words.slice(1)));
    return 0;
  }
  let status = 0;
  const program = new Commander('csvjet')
    .description(DESCRIPTION)
    .addHelpText('before', () => examplesText(COMMANDS.flatMap(({ examples }) => examples.slice(0, 1))))
    .addHelpText('after', '\nRun csvjet COMMAND --help for its options.')
    .version(CSVJET_VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => print(1, text),
      writeErr: (text) => print(2, text),
      outputError: (text, write) => write(`csvjet: ${text.split('\n').map(printable).join('\n')}`),
      getOutHelpWidth: () => terminalWidth(1) ?? 100,
      getErrHelpWidth: () => terminalWidth(2) ?? 100,
    });
  for (const command of COMMANDS) {
    const parser = program.command(command.name).summary(command.summary).description(command.description);
    if (!words.includes(command.name)) continue;
    for (const { syntax, description, choices } of command.operands) {
      const argument = new Argument(syntax, description);
      parser.addArgument(choices ? argument.choices(choices) : argument);
    }
    parser.addHelpText('before', () => examplesText(command.examples));
    addOptions(parser, command, settings);
    parser.addHelpOption(new Option('-h, --help', 'show this help').helpGroup('General:'));
    parser.action(async () => {
      try {
        status = await command.run(parser.args, settings);
      } catch (error) {
        if (error instanceof NoInput) parser.help({ error: true });
        throw error;
      }
    });
  }
  try {
    await program.parseAsync(words, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
