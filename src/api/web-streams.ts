// A TransformStream cannot tell its transformer when rows are wanted, so each of these is one that passes bytes on
// unchanged, with a stream of rows in place of one of its sides.

import { checkRules } from '../base/rules.js';
import type { RowOf, SpecOption } from './collector.js';
import { outputTo } from './destination.js';
import type { RowSpec } from './spec.js';
import {
  type ItemOf,
  openItems,
  PARSE_STREAM,
  type ParseStreamOptions,
  type RowForm,
  STRINGIFY_STREAM,
  type StringifyStreamOptions,
} from './stream-options.js';
import { TableWriter } from './writer.js';

/** A web stream that takes bytes or text, and gives rows. */
export function createWebParseStream<const Form extends RowForm = 'rows'>(
  options: ParseStreamOptions<Form> = {},
): TransformStream<Uint8Array | string, ItemOf<Form>> {
  checkRules('createWebParseStream', options, PARSE_STREAM);
  const stream = new TransformStream();
  const cancelling = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, cancelling.signal]) : cancelling.signal;
  const opening = openItems(stream.readable, { ...options, signal });
  const readable = new ReadableStream(
    {
      start: (controller) => void opening.catch((error) => controller.error(error)),
      async pull(controller) {
        const { done, value } = await (await opening).next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason) => cancelling.abort(reason),
    },
    // An error empties the queue, so rows that had waited there would be lost.
    { highWaterMark: 0 },
  );
  return Object.defineProperty(stream, 'readable', { value: readable });
}

/** A web stream that takes arrays or objects, and gives bytes. */
export function createWebStringifyStream<Spec extends RowSpec | undefined = undefined>(
  options: StringifyStreamOptions & SpecOption<Spec> = {},
): TransformStream<RowOf<Spec>, Uint8Array> {
  checkRules('createWebStringifyStream', options, STRINGIFY_STREAM);
  const stream = new TransformStream();
  const writer = new TableWriter((settings) => outputTo(stream.writable, settings), options);
  const writable = new WritableStream({
    write: (row) =>
      writer.writeRow(row).catch((error) => {
        writer.abort(error);
        throw error;
      }),
    close: () => writer.close(),
    abort: (reason) => void writer.abort(reason),
  });
  return Object.defineProperty(stream, 'writable', { value: writable });
}
