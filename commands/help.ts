import type { Command } from './command.js';

export const DESCRIPTION = 'Reads, converts and checks CSV and other tables, and never changes a value in silence.';

export const EXIT_STATUSES: readonly (readonly [number, string])[] = [
  [0, 'success; also when the output pipe is closed early, except that validate and diff still give their verdicts'],
  [1, 'the data is at fault; for diff, the tables differ'],
  [2, 'anything else: usage, an unknown column, a missing file, a bad schema, a full disk'],
];

export const ENVIRONMENT: readonly (readonly [string, string])[] = [
  ['NO_COLOR', 'if it is not empty, --color auto uses no colour'],
  ['CSVJET_PAGER, PAGER', 'the pager for output longer than the terminal (default: less); empty or cat for none'],
  ['TMPDIR', 'where input that must be read twice is spooled'],
  ['CSVJET_DEBUG', 'if it is not empty, an error is followed by its stack trace'],
];

/** The part of a help page that comes before the usage. */
export function examplesText(examples: Command['examples']): string {
  return `Examples:\n${examples.map(([line, purpose]) => `  # ${purpose}\n  ${line}\n`).join('')}`;
}

/** Terms with their meanings beside them, one a line. */
export function termsText(rows: readonly (readonly [term: string, meaning: string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}\n`).join('');
}
