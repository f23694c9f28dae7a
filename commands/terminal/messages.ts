import { createRequire } from 'node:module';
import { Chalk, type ChalkInstance } from 'chalk';
import type { CsvjetError, Excerpt, Place } from '../../src/base/errors.js';
import type { Notice } from '../../src/base/events.js';
import { printable } from '../../src/base/text.js';

const require = createRequire(import.meta.url);

/** Loading string-width takes a third as long as starting Node, so ASCII does without it. */
function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : (require('string-width') as typeof import('string-width')).default(text);
}

export function palette(color: boolean): ChalkInstance {
  return new Chalk({ level: color ? 1 : 0 });
}

/** `data.csv:5:3`, as far as the place is known. */
export function formatPlace({ file = 'csvjet', line, field }: Place): string {
  const numbers = line === undefined ? [] : field === undefined ? [line] : [line, field];
  return [printable(file), ...numbers].join(':');
}

/** The line, and a caret under the place. */
export function formatExcerpt({ text, caret }: Excerpt, paint: ChalkInstance): string {
  return `  ${printable(text)}\n  ${' '.repeat(widthOf(printable(text.slice(0, caret))))}${paint.red('^')}\n`;
}

export function formatError(error: CsvjetError, color: boolean): string {
  const paint = palette(color);
  const { line, row, field, message, excerpt, hint } = error;
  const cell = line === undefined && row !== undefined ? ` (row ${row}${field ? `, field ${field}` : ''})` : '';
  return (
    `${paint.bold(`${formatPlace(error)}:`)} ${paint.red.bold('error:')} ${printable(message)}${cell}\n` +
    (excerpt ? formatExcerpt(excerpt, paint) : '') +
    (hint ? `${paint.cyan('hint:')} ${printable(hint)}\n` : '')
  );
}

export function formatNotice(notice: Notice, color: boolean): string {
  const paint = palette(color);
  const { message, count, hint } = notice;
  const times = count > 1 ? ` (the first of ${count})` : '';
  const advice = hint ? paint.dim(`; ${printable(hint)}`) : '';
  return `${paint.bold(`${formatPlace(notice)}:`)} ${paint.yellow('notice:')} ${printable(message)}${times}${advice} ${paint.dim(`[${notice.code}]`)}\n`;
}
