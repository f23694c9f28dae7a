import { usageError } from '../base/errors.js';
import { type BadRow, Events, type Listeners, type Notice, type RowFault } from '../base/events.js';
import { spellKeys } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { rowText } from '../base/text.js';
import type { ConvertOptions, WriteOptions } from './options.js';
import { rewordNotice, WRITING } from './wording.js';

/** The names, in errors and notices, of a source and a destination that are not files. */
export const DEFAULT_NAME = 'input';
export const OUTPUT_NAME = 'output';

export interface Run {
  options: Options;
  events: Events;
}

/** Where a table or a reader keeps what it is told. A reader keeps no rows. */
export interface Log {
  notices: Notice[];
  errors?: BadRow[];
}

/** The listeners for bad rows. There are none unless the caller has shown an interest, since listing rows takes time. */
function badRowListeners({ onError = 'fail', onBadRow, onReject }: ConvertOptions, errors?: BadRow[]): Listeners {
  if (!onBadRow && !onReject && (onError === 'fail' || !errors)) return {};
  /** The skipped rows that have yet to reach `onReject`. */
  const waiting: { badRow: BadRow; size: number }[] = [];
  function rowFault({ raw, ...fault }: RowFault): void {
    const text = rowText(raw);
    const badRow = { ...fault, message: spellKeys(fault.message), text };
    errors?.push(badRow);
    onBadRow?.(badRow);
    if (onReject && fault.action === 'skipped') waiting.push({ badRow, size: raw.length });
  }
  // The line end that parts the rejects of two files is no row.
  const reject = (raw: Uint8Array): void =>
    onReject?.(Buffer.from(raw), waiting[0]?.size === raw.length ? waiting.shift()?.badRow : undefined);
  return { rowFault, reject: onReject && reject };
}

/** What the engine takes for the checked options of any function that reads. */
export function readingContext(given: ConvertOptions, log?: Log): Run {
  // The options are sent to worker threads, so they must be plain data.
  const { onNotice, onReject, onBadRow, onProgress, signal, rename, types, add, join: _, ...plain } = given;
  if (onReject && given.onError === 'fail') throw usageError("onReject and onError: 'fail' contradict each other");
  signal?.throwIfAborted();
  const options: Options = plain;
  if (onBadRow && !onReject) options.onError ??= 'skip';
  if (typeof plain.sheet === 'number') options.sheet = plain.sheet + 1;
  if (typeof plain.table === 'number') options.table = plain.table + 1;
  if (rename) options.rename = typeof rename === 'function' ? rename : Object.entries(rename);
  if (add) options.add = Object.entries(add);
  if (types) options.types = Object.entries(types);
  function notice(told: Notice): void {
    const finished = rewordNotice(told);
    log?.notices.push(finished);
    onNotice?.(finished);
  }
  let bytesRead = 0;
  function progress(bytes: number): void {
    bytesRead += bytes;
    if (bytes > 0) onProgress?.(bytesRead);
  }
  const listeners = { notice, ignore: given.ignore, error: given.error, signal, progress: onProgress && progress };
  return { options, events: new Events({ ...listeners, ...badRowListeners(given, log?.errors) }) };
}

/** The same for a function that writes the caller's rows. */
export function writingContext(given: WriteOptions): Run {
  const { to, append, arrays, nest, omitEmpty, omitHeader, quoteStyle, bom, excel, escapeFormulas, signal } = given;
  signal?.throwIfAborted();
  if (given.quoteColumns && (quoteStyle ?? 'minimal') !== 'minimal')
    throw usageError(`quoteColumns and quoteStyle: '${quoteStyle}' contradict each other`);
  const options: Options = {
    ...{ to, append, arrays, nest, omitEmpty, omitHeader, bom, excel, escapeFormulas },
    // The collector marks the cells of those columns as quoted.
    quoteStyle: given.quoteColumns ? 'original' : quoteStyle,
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
