// How a line of text shows where something is.
import type { Excerpt, Place } from './errors.js';
import { printable } from './text.js';

/** `data.csv:5:3`, as far as the place is known. */
export function formatPlace({ file = 'csvjet', line, field }: Place): string {
  const numbers = line === undefined ? [] : field === undefined ? [line] : [line, field];
  return [printable(file), ...numbers].join(':');
}

/** The line, and `mark` under the place. */
export function formatExcerpt({ text, caret }: Excerpt, mark: string, widthOf: (text: string) => number): string {
  return `  ${printable(text)}\n  ${' '.repeat(widthOf(printable(text.slice(0, caret))))}${mark}\n`;
}
