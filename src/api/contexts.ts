import { usageError } from '../base/errors.js';
import { Events, type Notice } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { ConvertOptions, WriteOptions } from './options.js';

export interface Run {
  options: Options;
  events: Events;
}

/** What a whole table adds to the caller's listeners. */
export interface Hearing {
  /** Where its notices are gathered. */
  notices?: Notice[];
  /** Whether the rows being read are not the table's, so that nobody hears of them. */
  isMuted?(): boolean;
}

/** The engine's context for checked options of any function that reads. */
export function readingContext(given: ConvertOptions, { notices, isMuted }: Hearing = {}): Run {
  // The options are sent to worker threads, so they must be plain data.
  const { onNotice, onReject, signal, rename, types, ...plain } = given;
  if (onReject && given.onError === 'fail') throw usageError("onReject and onError: 'fail' contradict each other");
  signal?.throwIfAborted();
  const options: Options = plain;
  if (typeof plain.sheet === 'number') options.sheet = plain.sheet + 1;
  if (typeof plain.table === 'number') options.table = plain.table + 1;
  if (rename) options.rename = Object.entries(rename);
  if (types) options.types = Object.entries(types);
  function hear(notice: Notice): void {
    if (isMuted?.()) return;
    notices?.push(notice);
    onNotice?.(notice);
  }
  const reject = onReject && ((raw: Uint8Array): void => (isMuted?.() ? undefined : onReject(Buffer.from(raw))));
  return { options, events: new Events({ notice: hear, ignore: given.ignore, error: given.error, reject, signal }) };
}

/** The same for a function that writes the caller's rows. */
export function writingContext(given: WriteOptions): Run {
  const { to, append, arrays, nest, omitEmpty, omitHeader, quoteStyle, bom, excel, escapeFormulas, signal } = given;
  signal?.throwIfAborted();
  const options: Options = {
    ...{ to, append, arrays, nest, omitEmpty, omitHeader, quoteStyle, bom, excel, escapeFormulas },
    outSheet: given.outSheet,
    compression: given.compression,
    outDelimiter: given.delimiter,
    outQuote: given.quote,
    outEscape: given.escape,
    outNewline: given.newline,
    outEncoding: given.encoding,
  };
  return { options, events: new Events({ notice: given.onNotice, ignore: given.ignore, error: given.error, signal }) };
}
