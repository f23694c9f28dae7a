import { CsvjetError, ioError, usageError } from '../base/errors.js';
import { host } from '../base/host.js';
import type { InputSpec } from '../base/io/input.js';
import { type ByteSource, bytesSource, encodeUtf8, iterableSource } from '../base/io/source.js';
import { isAsyncIterable, isBytes, isObject, shown } from '../base/rules.js';
import { isArrayBuffer } from './builtins.js';
import { DEFAULT_NAME } from './contexts.js';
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

/** The part of a `Blob` or a `File` that is used. */
export interface WebBlob {
  readonly size: number;
  readonly name?: string;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** The part of a `Response` of `fetch` that is used. */
export interface WebResponse {
  readonly ok: boolean;
  readonly status: number;
  readonly url: string;
  readonly bodyUsed: boolean;
  readonly body: WebReadable | null;
}

/** Something to read: a file, text, bytes, a `Blob`, a `Response`, or chunks from a Node or web stream or any async iterable. */
export type Source =
  | FileReference
  | { readonly text: string }
  | Uint8Array
  | ArrayBuffer
  | WebBlob
  | WebResponse
  | AsyncIterable<Uint8Array | string>
  | WebReadable;

/** The part of a Node stream that is used. */
interface Readable {
  on(event: 'error', listener: () => void): unknown;
  off(event: 'error', listener: () => void): unknown;
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  destroy(): unknown;
}

/** A `Blob` is read in slices of this size. Its own stream may run ahead of the reader. */
const SLICE_SIZE = 4 * 1024 * 1024;

const isBlob = (value: unknown): value is WebBlob =>
  isObject(value) && typeof value.arrayBuffer === 'function' && typeof value.slice === 'function';

const isResponse = (value: unknown): value is WebResponse => isObject(value) && 'bodyUsed' in value && 'ok' in value;

/** The path in a `FileReference`; undefined for anything else. */
export function pathOf(reference: unknown): string | undefined {
  if (reference instanceof URL) {
    if (reference.protocol === 'file:') return host().files.pathOfUrl(reference);
    throw usageError(`only a file: URL names a file, not ${reference.protocol}`, 'fetch it, and give the response');
  }
  // The streams of node:fs have a path too, and so has a `File` from some drop zones.
  if (!isObject(reference) || isBlob(reference) || 'pipe' in reference || isAsyncIterable(reference)) return undefined;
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

/** Reads one slice ahead of the caller. */
async function* slicesOf(blob: WebBlob, name: string): AsyncGenerator<Uint8Array> {
  const load = (start: number): Promise<ArrayBuffer> => blob.slice(start, start + SLICE_SIZE).arrayBuffer();
  let next = load(0);
  for (let start = 0; start < blob.size; start += SLICE_SIZE) {
    const slice = await next.catch((error) => Promise.reject(ioError('read', name, error)));
    next = load(start + SLICE_SIZE);
    next.catch(() => {});
    yield new Uint8Array(slice);
  }
}

function responseSpec(
  { ok, status, url, body, bodyUsed }: WebResponse,
  fileName: string | undefined,
  closes: boolean,
): InputSpec {
  // The query may hold a secret, and would hide the extension.
  const name = fileName ?? (/^https?:.*\/([^/]+)$/.exec(url.replace(/[?#].*/, ''))?.[1] || DEFAULT_NAME);
  if (bodyUsed) throw usageError('the body of this response has been read already');
  const source = body ? webSource(body, closes) : bytesSource(new Uint8Array(0));
  if (ok) return { name, live: true, source };
  source.close();
  const hint = 'to read an error page all the same, give response.body';
  throw new CsvjetError('io-error', `cannot read: the response has status ${status}`, { file: name, hint });
}

export function inputSpec(source: Source, { fileName, closeSource = true }: SourceOptions): InputSpec {
  const path = pathOf(source);
  if (path !== undefined) return { path };
  const given: unknown = source;
  if (isResponse(given)) return responseSpec(given, fileName, closeSource);
  if (isBlob(given)) {
    const name = fileName ?? (given.name || DEFAULT_NAME);
    return { name, size: given.size, source: iterableSource(slicesOf(given, name)) };
  }
  const name = fileName ?? (isObject(given) && typeof given.path === 'string' ? given.path : DEFAULT_NAME);
  if (isBytes(given)) return { name, source: bytesSource(given) };
  if (isArrayBuffer(given)) return { name, source: bytesSource(new Uint8Array(given)) };
  if (isObject(given)) {
    if (typeof given.text === 'string') return { name, source: bytesSource(encodeUtf8(given.text, name)) };
    if ('getReader' in given) return { name, live: true, source: webSource(source as WebReadable, closeSource) };
    if ('iterator' in given && 'destroy' in given) {
      return { name, live: true, source: nodeSource(given as unknown as Readable, closeSource) };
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
  throw usageError(
    `a source must be { path }, a file: URL, { text }, bytes, a Blob, a Response or a stream, not ${shown(given)}`,
  );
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
