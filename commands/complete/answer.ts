import type { Command } from '../command.js';
import { answerPowerShell } from './powershell.js';
import { suggest } from './suggest.js';
import { escapeForBash, splitLine } from './words.js';

/**
 * Answers `csvjet __complete SHELL BEFORE AFTER [REPLACED]`, given the line before and after the cursor: a line with
 * the kind of the suggestions, then one for each. zsh and fish quote a candidate themselves. bash inserts it as it is,
 * in place of `REPLACED`, which may be only the end of the word.
 */
export async function answer(
  commands: readonly Command[],
  [shell, before = '', after = '', replaced = '']: readonly string[],
): Promise<string> {
  if (shell === 'powershell') return answerPowerShell(commands, before);
  const typed = splitLine(before).commands;
  const words = typed.at(-1) ?? [];
  const whole = splitLine(before + after).commands[typed.length - 1];
  const first = Math.max(
    words.findIndex((word) => /(^|\/)csvjet(\.exe)?$/.test(word)),
    0,
  );
  // On an empty word, the next one has the same index in the whole line.
  const isBetweenWords = /(^|\s)$/.test(before) && words.at(-1) === '' && /^\s/.test(after);
  const line = [...words, ...whole.slice(words.length - (isBetweenWords ? 1 : 0))].slice(first);
  const { kind, candidates } = await suggest(commands, line, words.length - 1 - first);

  const kept = splitLine(before.slice(0, before.length - replaced.length));
  const start = kept.commands.at(-1)?.at(-1) ?? '';
  const forBash = (word: string): string[] =>
    word.startsWith(start) ? [escapeForBash(word.slice(start.length), kept.openQuote)] : [];
  const lines = shell === 'bash' ? candidates.flatMap(forBash) : candidates;
  return `${[kind, ...lines].join('\n')}\n`;
}
