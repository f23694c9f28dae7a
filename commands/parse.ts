import { Argument, Command as Commander, CommanderError, Option } from 'commander';
import { BadLine, type Call, flagTaker, type GivenFlag } from './call.js';
import { type Command, isNamed, NoInput } from './command.js';
import { COMMANDS } from './commands.js';
import type { Settings } from './flags/flag.js';
import { DESCRIPTION, examplesText, termsText } from './help.js';
import { helpWidth } from './terminal/streams.js';
import { TOPICS } from './topics/topics.js';

declare const CSVJET_VERSION: string;

export interface HelpRequest {
  command?: Command;
  /** The whole help, or the version. There is none for `-h`, whose page loads on demand. */
  text?: string;
}

const topicList = (): string => termsText(TOPICS.map(({ name, summary }) => [name, summary]));

/** Gives a subcommand its options, which fill `settings` and `given` as they are parsed. */
function addOptions(parser: Commander, command: Command, settings: Settings, given: GivenFlag[]): void {
  const take = flagTaker(settings, given);
  for (const { title, flags } of command.groups) {
    for (const flag of flags) {
      const option = new Option(flag.syntax, flag.description).helpGroup(`${title}:`);
      // For the help alone: commander's own check would know no synonyms.
      option.argChoices = flag.choices?.slice();
      parser.addOption(option).on(`option:${option.name()}`, (value: string) => take(flag, value));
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
    .addHelpText(
      'after',
      () => `\nTopics:\n${topicList()}\nRun csvjet COMMAND --help for its options, or csvjet help TOPIC.`,
    )
    .helpCommand('help [command|topic]', 'show the help on a command or a topic')
    .version(CSVJET_VERSION)
    .showSuggestionAfterError(false)
    .exitOverride()
    .configureOutput({
      writeOut: (more) => (text += more),
      writeErr() {},
      // The help has no colours, and commander would open `process.stdout` to ask.
      getOutHasColors: () => false,
      getOutHelpWidth: helpWidth,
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
    if (command.groups.length > 0)
      parser.addHelpText('after', () => `\nMore with csvjet help TOPIC:\n${topicList().trimEnd()}`);
    addOptions(parser, command, settings, given);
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
