import { CsvjetError } from '../errors.js';

/** A stream of bytes that are read straight into the caller's buffer. */
export interface ByteSource {
  /** Fills the start of `into`, which is not empty, with what is at hand. 0 means the end. One call at a time. */
  read(into: Uint8Array): number | Promise<number>;
  /** Frees the source, also while a read is waiting. A second call does nothing. */
  close(): void | Promise<void>;
}

/** UTF-8 for `text`, which must not hold half a character: that would become U+FFFD in silence. */
export function encodeUtf8(text: string, file?: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const line = text.slice(0, text.search(/\p{Surrogate}/u)).split(/\r\n?|\n/).length;
  throw new CsvjetError('encoding-error', 'the text holds half of a surrogate pair', { file, line });
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  let position = 0;
  return {
    read(into) {
      const chunk = bytes.subarray(position, position + into.length);
      into.set(chunk);
      position += chunk.length;
      return chunk.length;
    },
    close() {},
  };
}

/** Reads chunks from a Node or web stream or any iterable. Closing the source calls `close`, else ends the iterator. */
export function iterableSource(
  chunks: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  close?: () => void | Promise<void>,
): ByteSource {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  let rest: Uint8Array = new Uint8Array(0);
  let halfCharacter = '';
  let isWaiting = false;

  function encode(chunk: string): Uint8Array {
    const text = halfCharacter + chunk;
    halfCharacter = /[\ud800-\udbff]$/.test(text.slice(-1)) ? text.slice(-1) : '';
    return encodeUtf8(text.slice(0, text.length - halfCharacter.length));
  }

  return {
    async read(into) {
      while (rest.length === 0) {
        isWaiting = true;
        const step = await iterator.next();
        isWaiting = false;
        if (step.done) return encodeUtf8(halfCharacter).length;
        rest = typeof step.value === 'string' ? encode(step.value) : step.value;
      }
      const count = Math.min(rest.length, into.length);
      into.set(rest.subarray(0, count));
      rest = rest.subarray(count);
      return count;
    },
    async close() {
      if (close) return close();
      // An iterator queues `return` behind a waiting `next`, which may never settle.
      const ended = Promise.resolve(iterator.return?.());
      if (isWaiting) ended.catch(() => {});
      else await ended;
    },
  };
}

const CHUNK_SIZE = 64 * 1024;

/** The rest of a source as chunks that stay valid, for libraries that take streams. */
export async function* chunksOf(source: ByteSource): AsyncGenerator<Buffer> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
    const count = await source.read(chunk);
    if (count === 0) return;
    yield chunk.subarray(0, count);
  }
}
