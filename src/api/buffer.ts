import { CsvjetError, usageError } from '../base/errors.js';
import { host } from '../base/host.js';
import { inputName } from '../base/io/input.js';
import { Lookahead } from '../base/io/lookahead.js';
import { type ByteSource, bytesSource, chunksOf, encodeUtf8, iterableSource } from '../base/io/source.js';
import { atLeast, BOOLEAN, BOUND, BYTES, checkRules, checkValue, either, INDEX, rule, STRING } from '../base/rules.js';
import { isContinuationByte } from '../base/text.js';
import { findInvalidUtf8, wholeCharactersEnd } from '../encoding/utf8.js';
import { inputSpec, type Source } from './source.js';
import { rewordError } from './wording.js';

export interface RewindableBufferOptions {
  /** What the buffer holds at first. */
  content?: string | Uint8Array;
  /** Where more comes from, after `content`. Its bytes are neither decompressed nor decoded. */
  upstream?: Source;
  /** Whether closing the buffer closes the upstream. Default: true. */
  closeSource?: boolean;
}

/**
 * A growing buffer that keeps what was read from it, until that is dropped. Offsets count from the first byte that it
 * holds. A read gives what there is if that is less than was asked for, and then undefined. As a `Source`, it gives
 * the unread bytes and then the upstream's, and keeps none. Make one call at a time.
 */
export interface RewindableBuffer extends AsyncIterable<Uint8Array>, AsyncDisposable {
  /** The number of bytes held, read or not. */
  readonly length: number;
  /** The offset of the next byte to read. */
  readonly position: number;
  /** Fetches until `size` unread bytes are held or the upstream ends, and returns how many are. */
  fill(size: number): Promise<number>;
  readBytes(size: number): Promise<Uint8Array | undefined>;
  /** Reads `size` bytes of UTF-8, and the rest of a character that they would cut. */
  readString(size: number): Promise<string | undefined>;
  /** Reads past the next `delimiter`, by default LF or CRLF, and returns the text before it. */
  readLine(delimiter?: string): Promise<string | undefined>;
  /** A copy of the bytes held from `start` up to `end`; by default of the unread ones. */
  peek(start?: number, end?: number): Uint8Array;
  /** Goes back to an earlier `position`; by default to the first byte held. */
  rewind(position?: number): void;
  /** Forgets the bytes that have been read, so that `position` is 0. */
  drop(): void;
  close(): Promise<void>;
}

const SIZE = either(
  atLeast(1),
  rule('Infinity', (value) => value === Infinity),
);

function upstreamSource({ upstream, closeSource }: RewindableBufferOptions): ByteSource {
  if (upstream === undefined) return bytesSource(new Uint8Array(0));
  const spec = inputSpec(upstream, { closeSource });
  if ('source' in spec) return spec.source;
  const path = inputName(spec);
  async function* chunks(): AsyncGenerator<Buffer> {
    let file: ByteSource | undefined;
    try {
      file = (await host().files.open({ path })).source;
      yield* chunksOf(file);
    } catch (error) {
      throw rewordError(error);
    } finally {
      await file?.close();
    }
  }
  return iterableSource(chunks());
}

class LookaheadBuffer implements RewindableBuffer {
  readonly #held: Lookahead;
  #position = 0;

  constructor(options: RewindableBufferOptions) {
    const { content = '' } = options;
    const bytes = typeof content === 'string' ? encodeUtf8(content) : content;
    this.#held = new Lookahead(upstreamSource(options));
    this.#held.unread(bytes);
  }

  get length(): number {
    return this.#held.bytes.length;
  }

  get position(): number {
    return this.#position;
  }

  async fill(size: number): Promise<number> {
    checkValue('the size', size, BOUND);
    while (this.length - this.#position < size && (await this.#held.fetchMore()));
    return this.length - this.#position;
  }

  async readBytes(size: number): Promise<Uint8Array | undefined> {
    checkValue('the size', size, SIZE);
    const count = Math.min(await this.fill(size), size);
    this.#position += count;
    return count === 0 ? undefined : this.peek(this.#position - count, this.#position);
  }

  async readString(size: number): Promise<string | undefined> {
    checkValue('the size', size, SIZE);
    let count = Math.min(await this.fill(size), size);
    if (count === 0) return undefined;
    const isCut = (end: number): boolean => wholeCharactersEnd(this.#held.bytes, this.#position, end) < end;
    while (isCut(this.#position + count) && (await this.fill(count + 1)) > count) {
      if (!isContinuationByte(this.#held.bytes[this.#position + count])) break;
      count++;
    }
    return this.#takeText(this.#position + count, 0);
  }

  async readLine(delimiter?: string): Promise<string | undefined> {
    checkValue('the delimiter', delimiter ?? '\n', STRING);
    if (delimiter === '') throw usageError('the delimiter is empty');
    const ending = encodeUtf8(delimiter ?? '\n');
    for (let from = this.#position; ; ) {
      const { bytes } = this.#held;
      const at = bytes.indexOf(ending, from);
      if (at >= 0) {
        const hasReturn = delimiter === undefined && at > this.#position && bytes[at - 1] === 0x0d;
        return hasReturn ? this.#takeText(at - 1, 2) : this.#takeText(at, ending.length);
      }
      from = Math.max(from, bytes.length - ending.length + 1);
      if (await this.#held.fetchMore()) continue;
      return this.#position < this.length ? this.#takeText(this.length, 0) : undefined;
    }
  }

  peek(start = this.#position, end = Infinity): Uint8Array {
    checkValue('the start', start, INDEX);
    checkValue('the end', end, BOUND);
    return Buffer.from(this.#held.bytes.subarray(start, end));
  }

  rewind(position = 0): void {
    checkValue('the position', position, INDEX);
    if (position > this.length) throw usageError(`position ${position} is past the ${this.length} bytes that are held`);
    this.#position = position;
  }

  drop(): void {
    this.#held.skip(this.#position);
    this.#position = 0;
  }

  async close(): Promise<void> {
    await this.#held.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return {
      next: async () => {
        const count = await this.fill(1);
        const value = count > 0 ? await this.readBytes(count) : undefined;
        this.drop();
        return value ? { done: false, value } : { done: true, value };
      },
      return: () => this.close().then(() => ({ done: true, value: undefined })),
    };
  }

  /** The text up to offset `end`. The position moves `gap` bytes past that. */
  #takeText(end: number, gap: number): string {
    const { bytes } = this.#held;
    const byte = findInvalidUtf8(bytes, this.#position, end);
    if (byte >= 0) {
      throw new CsvjetError('encoding-error', 'these bytes are not UTF-8', {
        byte,
        hint: 'readBytes() reads any bytes',
      });
    }
    const text = bytes.toString('utf8', this.#position, end);
    this.#position = end + gap;
    return text;
  }
}

/** A buffer over some content, an upstream source, both or neither. */
export function createRewindableBuffer(options: RewindableBufferOptions = {}): RewindableBuffer {
  checkRules('createRewindableBuffer', options, {
    content: either(STRING, BYTES),
    upstream: rule('a source', () => true),
    closeSource: BOOLEAN,
  });
  return new LookaheadBuffer(options);
}
