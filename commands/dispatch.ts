import { CsvjetError } from '../src/base/errors.js';
import type { Call } from './call.js';
import { type Command, isNamed, NoInput } from './command.js';
import { COMMANDS } from './commands.js';
import { standardOutput } from './context.js';
import { CODE_FLAGS, type Settings } from './flags/flag.js';
import type { HelpRequest } from './parse.js';
import { parsePlainLine } from './plain-line.js';
import { noteSlips } from './slips.js';
import { helpWidth, print, withPager } from './terminal/streams.js';

declare const CSVJET_VERSION: string;

async function shortHelp(command: Command | undefined): Promise<string> {
  const pages = await import('./short-help.js');
  return command ? pages.shortHelp(command) : pages.shortOverview(COMMANDS);
}

async function showHelp({ command, text }: HelpRequest): Promise<number> {
  await standardOutput().write(Buffer.from(text ?? (await shortHelp(command))));
  return 0;
}

async function run(call: Call, settings: Settings): Promise<number> {
  const { command, operands, given } = call;
  const withCodes = given.filter(([name]) => CODE_FLAGS.includes(name));
  if (withCodes.length > 0) (await import('./codes.js')).checkGivenCodes(command, withCodes);
  await noteSlips(call, settings);
  return command.run(operands, settings);
}

/** The same error, with advice for a line that is written as another tool would have it. */
async function withAdvice(error: unknown, words: readonly string[]): Promise<unknown> {
  if (!(error instanceof CsvjetError) || !['usage', 'io-error'].includes(error.code)) return error;
  const hint = (await import('./habits/advise.js')).advise(words, error);
  if (hint === undefined) return error;
  return new CsvjetError(error.code, error.message, { ...error, cause: error.cause, hint });
}

/** Parses a command line into `settings`, runs its command and resolves to the exit status. */
export async function dispatch(words: readonly string[], settings: Settings): Promise<number> {
  if (words[0] === '__complete') {
    print(1, await (await import('./complete/answer.js')).answer(COMMANDS, words.slice(1)));
    return 0;
  }
  // Scripts ask this often, and it needs no parser.
  if (words.length === 1 && words[0] === '--version') return showHelp({ text: `${CSVJET_VERSION}\n` });
  if (words[0] === 'help' && /^[^-]/.test(words[1] ?? '') && !COMMANDS.some((each) => isNamed(each, words[1]))) {
    const text = await (await import('./topics/show.js')).topicHelp(words[1], helpWidth());
    if (words.includes('--no-pager')) settings.pager = false;
    return withPager(settings, () => showHelp({ text }));
  }
  let request: Call | HelpRequest | undefined;
  try {
    const parsed = parsePlainLine(words, settings) ?? (await import('./parse.js')).parseLine(words, settings);
    request = parsed;
    return await withPager(settings, () => ('operands' in parsed ? run(parsed, settings) : showHelp(parsed)));
  } catch (error) {
    if (!(error instanceof NoInput)) throw await withAdvice(error, words);
    print(2, await shortHelp(request?.command));
    return 2;
  }
}
