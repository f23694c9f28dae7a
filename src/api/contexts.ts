import { usageError } from '../base/errors.js';
import { Events, type Notice } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { ConvertOptions, WriteOptions } from './options.js';
import { rewordNotice, WRITING } from './wording.js';

/** The names, in errors and notices, of a source and a destination that are not files. */
export const DEFAULT_NAME = 'input';
export const OUTPUT_NAME = 'output';

export interface Run {
  options: Options;
  events: Events;
}

/** What the engine takes for the checked options of any function that reads. Notices are also added to `notices`. */
export function readingContext(given: ConvertOptions, notices?: Notice[]): Run {
  // The options are sent to worker threads, so they must be plain data.
  const { onNotice, onReject, signal, rename, types, add, join: _, ...plain } = given;
  if (onReject && given.onError === 'fail') throw usageError("onReject and onError: 'fail' contradict each other");
  signal?.throwIfAborted();
  const options: Options = plain;
  if (typeof plain.sheet === 'number') options.sheet = plain.sheet + 1;
  if (typeof plain.table === 'number') options.table = plain.table + 1;
  if (rename) options.rename = typeof rename === 'function' ? rename : Object.entries(rename);
  if (add) options.add = Object.entries(add);
  if (types) options.types = Object.entries(types);
  function hear(told: Notice): void {
    const notice = rewordNotice(told);
    notices?.push(notice);
    onNotice?.(notice);
  }
  const reject = onReject && ((raw: Uint8Array): void => onReject(Buffer.from(raw)));
  return { options, events: new Events({ notice: hear, ignore: given.ignore, error: given.error, reject, signal }) };
}

/** The same for a function that writes the caller's rows. */
export function writingContext(given: WriteOptions): Run {
  const { to, append, arrays, nest, omitEmpty, omitHeader, quoteStyle, bom, excel, escapeFormulas, signal } = given;
  signal?.throwIfAborted();
  const options: Options = {
    ...{ to, append, arrays, nest, omitEmpty, omitHeader, quoteStyle, bom, excel, escapeFormulas },
    outSheet: given.outSheet,
    sqlDialect: given.sqlDialect,
    outTable: given.outTable,
    compression: given.compression,
    outDelimiter: given.delimiter,
    outQuote: given.quote,
    outEscape: given.escape,
    outNewline: given.newline,
    outEncoding: given.encoding,
  };
  const notice = (told: Notice): void => given.onNotice?.(rewordNotice(told, WRITING));
  return { options, events: new Events({ notice, ignore: given.ignore, error: given.error, signal }) };
}
