import { createRequire } from 'node:module';
import { Chalk, type ChalkInstance } from 'chalk';
import type { CsvjetError } from '../../src/base/errors.js';
import type { Notice } from '../../src/base/events.js';
import { formatExcerpt, formatPlace } from '../../src/base/places.js';
import { printable } from '../../src/base/text.js';

const require = createRequire(import.meta.url);

/** Loading string-width takes a third as long as starting Node, so ASCII does without it. */
export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : (require('string-width') as typeof import('string-width')).default(text);
}

export function palette(color: boolean): ChalkInstance {
  return new Chalk({ level: color ? 1 : 0 });
}

export function formatError(error: CsvjetError, color: boolean): string {
  const paint = palette(color);
  const { line, row, field, message, excerpt, hint } = error;
  const cell = line === undefined && row !== undefined ? ` (row ${row}${field ? `, field ${field}` : ''})` : '';
  return (
    `${paint.bold(`${formatPlace(error)}:`)} ${paint.red.bold('error:')} ${printable(message)}${cell}\n` +
    (excerpt ? formatExcerpt(excerpt, paint.red('^'), widthOf) : '') +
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
