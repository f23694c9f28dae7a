/** A shell's line, cut into words without running or expanding anything. */
export interface SplitLine {
  /** The commands on the line, each as its words without their quotes. The last word may be empty. */
  commands: string[][];
  /** The quote that is open at the end. */
  openQuote?: string;
}

export function splitLine(line: string): SplitLine {
  const commands: string[][] = [[]];
  let word: string | undefined;
  let openQuote: string | undefined;
  const endWord = (): void => {
    if (word !== undefined) commands.at(-1)?.push(word);
    word = undefined;
  };
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    const escapes =
      character === '\\' && (openQuote === undefined || (openQuote === '"' && /[$`"\\]/.test(line[at + 1] ?? '')));
    if (escapes) word = (word ?? '') + (line[++at] ?? '');
    else if (character === openQuote) openQuote = undefined;
    else if (openQuote !== undefined || !/[\s"'|;&()<>]/.test(character)) word = (word ?? '') + character;
    else if (character === '"' || character === "'") [openQuote, word] = [character, word ?? ''];
    else {
      endWord();
      if (/[|;&()\n]/.test(character)) commands.push([]);
      if (character === '<' || character === '>') commands.at(-1)?.push(character);
    }
  }
  commands.at(-1)?.push(word ?? '');
  return { commands, openQuote };
}

/** `text` as bash must get it to take it literally, inside the given quote or none. */
export function escapeForBash(text: string, openQuote: string | undefined): string {
  if (openQuote === undefined) return text.replace(/[^\w,.:=@%+/\u00a0-\uffff-]/g, '\\$&');
  // A backslash does not keep `!` from history expansion inside double quotes, and would stay.
  const escaped =
    openQuote === "'" ? text.replaceAll("'", "'\\''") : text.replace(/[$`"\\]/g, '\\$&').replaceAll('!', '"\\!"');
  // Readline takes a quote at either end for the opening or the closing one.
  return (escaped.startsWith(openQuote) ? openQuote : '') + escaped + (escaped.endsWith(openQuote) ? openQuote : '');
}
