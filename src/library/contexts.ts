import type { Context } from '../context.js';
import { usageError } from '../errors.js';
import { Notices } from '../notices.js';
import type { Options } from '../options.js';
import type { ConvertOptions, WriteOptions } from './options.js';

const fromOne = (position: string | number | undefined): typeof position =>
  typeof position === 'number' ? position + 1 : position;

/** The engine's context for checked options of any function that reads. */
export function readingContext(given: ConvertOptions): Context {
  const { onNotice, onReject, signal, rename, types, sheet, table } = given;
  if (onReject && given.onError === 'fail') throw usageError("onReject and onError: 'fail' contradict each other");
  signal?.throwIfAborted();
  const options: Options = {
    ...given,
    sheet: fromOne(sheet),
    table: fromOne(table),
    rename: rename && Object.entries(rename),
    types: types && Object.entries(types),
  };
  // Options are sent to worker threads, so they must be plain data.
  if (onNotice || onReject || signal) Object.assign(options, { onNotice: null, onReject: null, signal: null });
  const reject = onReject && ((raw: Uint8Array): void => onReject(Buffer.from(raw)));
  return { options, notices: new Notices(onNotice), reject, signal };
}

/** The same for a function that writes the caller's rows. */
export function writingContext(given: WriteOptions): Context {
  const { to, append, arrays, nest, omitEmpty, omitHeader, quoteStyle, bom, excel, escapeFormulas, signal } = given;
  signal?.throwIfAborted();
  const options: Options = {
    ...{ to, append, arrays, nest, omitEmpty, omitHeader, quoteStyle, bom, excel, escapeFormulas },
    outDelimiter: given.delimiter,
    outQuote: given.quote,
    outEscape: given.escape,
    outNewline: given.newline,
    outEncoding: given.encoding,
  };
  return { options, notices: new Notices(given.onNotice), signal };
}
