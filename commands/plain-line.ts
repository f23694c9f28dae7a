import { type Call, flagTaker, type GivenFlag } from './call.js';
import { isNamed } from './command.js';
import { COMMANDS } from './commands.js';
import { type Flag, flagNames, type Settings, takesValue } from './flags/flag.js';

const isDashed = (word: string): boolean => word.length > 1 && word[0] === '-';

/**
 * Parses a line that is a command, its own flags each in a word, and its operands. Loading commander would take a tenth
 * of a short run, so only the other lines are left to `parseLine`: for them it is undefined, and sets nothing.
 */
export function parsePlainLine([first, ...words]: readonly string[], settings: Settings): Call | undefined {
  const command = first === undefined ? undefined : COMMANDS.find((each) => isNamed(each, first));
  if (!command || command.operands.some(({ choices }) => choices)) return undefined;
  const flags = command.groups.flatMap((group) => group.flags);
  const operands: string[] = [];
  const found: [Flag, string | undefined][] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (!isDashed(word)) {
      operands.push(word);
      continue;
    }
    const flag = flags.find((each) => each.syntax.includes(word) && flagNames(each).includes(word));
    if (!flag || (takesValue(flag) && (at + 1 === words.length || isDashed(words[at + 1])))) return undefined;
    found.push([flag, takesValue(flag) ? words[++at] : undefined]);
  }
  const least = command.operands.filter(({ syntax }) => syntax[0] === '<').length;
  const most = command.operands.some(({ syntax }) => syntax.includes('...')) ? Infinity : command.operands.length;
  if (operands.length < least || operands.length > most) return undefined;
  const given: GivenFlag[] = [];
  const take = flagTaker(settings, given);
  for (const [flag, value] of found) take(flag, value as string);
  return { command, operands, given };
}
