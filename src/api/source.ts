import type { Readable } from 'node:stream';
import { usageError } from '../base/errors.js';
import { host } from '../base/host.js';
import type { InputSpec } from '../base/io/input.js';
import { type ByteSource, bytesSource, encodeUtf8, iterableSource } from '../base/io/source.js';
import { isAsyncIterable, isBytes, isObject, shown } from '../base/rules.js';
import type { SourceOptions } from './options.js';

/** A file. A bare string is never taken for a path, so that no text can name one. */
export type FileReference = { readonly path: string } | URL;

/** The part of a web `ReadableStream` that is used, which the DOM's types and Node's both have. */
export interface WebReadable {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Uint8Array | string }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Something to read: a file, text, bytes, or chunks from a Node or web stream, a socket or any async iterable. */
export type Source =
  FileReference | { readonly text: string } | Uint8Array | AsyncIterable<Uint8Array | string> | WebReadable;

export const DEFAULT_NAME = 'input';

/** The path in a `FileReference`; undefined for anything else. */
export function pathOf(reference: unknown): string | undefined {
  if (reference instanceof URL) {
    if (reference.protocol === 'file:') return host().files.pathOfUrl(reference);
    throw usageError(`only a file: URL names a file, not ${reference.protocol}`, 'fetch it, and give the body');
  }
  // The streams of node:fs have a path too.
  if (!isObject(reference) || 'pipe' in reference || isAsyncIterable(reference)) return undefined;
  if ('text' in reference && 'path' in reference) throw usageError('a source has a path or a text, not both');
  return typeof reference.path === 'string' ? reference.path : undefined;
}

function checkedChunks(next: () => Promise<{ done?: boolean; value?: unknown }>, end: () => unknown): ByteSource {
  const iterator = {
    async next() {
      const step = await next();
      if (step.done || typeof step.value === 'string' || isBytes(step.value)) return step;
      throw usageError(`a source's chunks must be strings or bytes, not ${shown(step.value)}`);
    },
    return: end,
  };
  const source = iterableSource({ [Symbol.asyncIterator]: () => iterator } as AsyncIterable<Uint8Array | string>);
  let closing: void | Promise<void>;
  return { read: source.read, close: () => (closing ??= source.close()) };
}

function nodeSource(stream: Readable, closes: boolean): ByteSource {
  // An error that comes before its turn to be read waits in the stream, and must not crash the process meanwhile.
  const ignore = (): void => {};
  stream.on('error', ignore);
  const chunks = stream.iterator({ destroyOnReturn: false });
  return checkedChunks(
    () => chunks.next(),
    () => {
      if (closes) stream.destroy();
      else stream.off('error', ignore);
      return chunks.return?.();
    },
  );
}

function webSource(stream: WebReadable, closes: boolean): ByteSource {
  const reader = stream.getReader();
  return checkedChunks(
    () => reader.read(),
    // Cancelling a stream that has failed rejects with the error that reading has already met.
    () => (closes ? reader.cancel().catch(() => {}) : reader.releaseLock()),
  );
}

export function inputSpec(source: Source, { fileName, closeSource = true }: SourceOptions): InputSpec {
  const path = pathOf(source);
  if (path !== undefined) return { path };
  const given: unknown = source;
  const name = fileName ?? (isObject(given) && typeof given.path === 'string' ? given.path : DEFAULT_NAME);
  if (isBytes(given)) return { name, source: bytesSource(given) };
  if (isObject(given)) {
    if (typeof given.text === 'string') return { name, source: bytesSource(encodeUtf8(given.text, name)) };
    if ('getReader' in given) return { name, live: true, source: webSource(source as WebReadable, closeSource) };
    if ('iterator' in given && 'destroy' in given) {
      return { name, live: true, source: nodeSource(source as Readable, closeSource) };
    }
  }
  if (isAsyncIterable(given)) {
    const chunks = given[Symbol.asyncIterator]();
    const end = (): unknown => closeSource && chunks.return?.();
    return { name, live: true, source: checkedChunks(() => chunks.next(), end) };
  }
  if (typeof given === 'string') {
    throw usageError('a string is not a source: write { path: … } for a file, or { text: … } for the text itself');
  }
  throw usageError(`a source must be { path }, a file: URL, { text }, bytes or a stream, not ${shown(given)}`);
}

/** Sources made ready for the engine. */
export interface Inputs {
  specs: InputSpec[];
  /** The encoding to read them in. Text has been decoded already, so the option is not for it. */
  encoding: string | undefined;
  /** Closes those that the engine never got to, or does nothing. */
  close(): Promise<void>;
}

export function prepareInputs(sources: Source | readonly Source[], options: SourceOptions): Inputs {
  const list: readonly Source[] = Array.isArray(sources) ? sources : [sources];
  if (list.length === 0) throw usageError('there is nothing to read: the array of sources is empty');
  const specs = list.map((source) => inputSpec(source, options));
  const texts = list.filter((source) => 'text' in source && typeof source.text === 'string').length;
  if (texts > 0 && texts < list.length && !/^utf-?8$/i.test(options.encoding ?? 'utf-8')) {
    throw usageError('the option encoding cannot serve a mix of { text } and other sources');
  }
  return {
    specs,
    encoding: texts === list.length ? 'utf-8' : options.encoding,
    async close() {
      for (const spec of specs) if ('source' in spec) await spec.source.close();
    },
  };
}
