import type { Events } from '../../../base/events.js';
import { option } from '../../../base/mention.js';
import type { Cursor } from '../cursor.js';
import type { Dialect } from '../dialect.js';
import { readingsOf } from './readings.js';

/**
 * The last resort for a header row that still has a fault. It cannot be left out, and stopping would lose the whole
 * table: so its quotes become text, and its bad bytes U+FFFD.
 */
export function salvageHeader({ record, input, file, line }: Cursor, dialect: Dialect, events: Events): void {
  const code = record.fault?.code;
  if (record.end === record.start || code === 'record-too-large' || code === 'limit-exceeded') return;
  const text = input.toString('utf8', record.start, record.contentEnd);
  record.replaceCells(readingsOf(text, dialect)[0]?.cells ?? text.split(dialect.delimiter));
  const [action, hint] = text.includes('\ufffd')
    ? ['put U+FFFD for bytes that are not valid in its encoding', `${option('encoding')} names the right one`]
    : ['read a stray quote as text', `${option('onError', 'fail')} stops at it`];
  events.tell({ code: 'mended-header', file, line, message: `mended the header: ${action}`, hint });
}
