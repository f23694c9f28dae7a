import { shellWord } from '../../src/base/text.js';
import { COMMANDS } from '../commands.js';
import { flagNames, takesValue } from '../flags/flag.js';

const VALUED_FLAGS = new Set(
  COMMANDS.flatMap(({ groups }) => groups.flatMap(({ flags }) => flags.filter(takesValue).flatMap(flagNames))),
);

export const isFlag = (word: string): boolean => /^-./.test(word);

export const commandLine = (words: readonly string[]): string => ['csvjet', ...words.map(shellWord)].join(' ');

/** The words after a command. A translation takes out those that it understands, and the rest stay as they are. */
export class Line {
  constructor(readonly words: string[]) {}

  /** Takes out a flag without a value. */
  has(...names: string[]): boolean {
    const at = this.words.findIndex((word) => names.includes(word));
    if (at >= 0) this.words.splice(at, 1);
    return at >= 0;
  }

  /** Takes out a flag with its value, which may be attached, as in `-d,` and `--sep=,`. */
  value(...names: string[]): string | undefined {
    for (const [at, word] of this.words.entries()) {
      if (names.includes(word) && at + 1 < this.words.length) return this.words.splice(at, 2)[1];
      const start = names.map((name) => (name.length > 2 ? `${name}=` : name)).find((each) => word.startsWith(each));
      if (start !== undefined && word !== start) return this.words.splice(at, 1)[0].slice(start.length);
    }
    return undefined;
  }

  /** Where the words are that are neither a flag nor the value of one of csvjet's. */
  operands(): number[] {
    const positions: number[] = [];
    for (let at = 0; at < this.words.length; at++) {
      if (VALUED_FLAGS.has(this.words[at])) at++;
      else if (!isFlag(this.words[at])) positions.push(at);
    }
    return positions;
  }

  /** Takes out the first operand, if it `fits`. */
  operand(fits: (word: string) => boolean = () => true): string | undefined {
    const [at] = this.operands();
    return at !== undefined && fits(this.words[at]) ? this.words.splice(at, 1)[0] : undefined;
  }
}
