import { once } from 'node:events';
import { pipeline, Readable, type Transform } from 'node:stream';
import { createDeflateRaw, createGunzip, createGzip, createInflateRaw, type Gunzip, type ZlibOptions } from 'node:zlib';
import { systemCode } from '../base/errors.js';
import type { Sink } from '../base/io/sink.js';
import { type ByteSource, iterableSource } from '../base/io/source.js';
import { damagedArchive, TRAILING_BYTES, TRUNCATED } from '../compression/damaged.js';

const CHUNK_SIZE = 256 * 1024;

/** After each step zlib waits for this thread, so steps are long. Those of a small file are not, to spare the collector. */
const stepFor = (size: number): number => Math.min(Math.max(size, 16 * 1024), 512 * 1024);

/** Resolves once zlib has taken what it wants of `chunk`, or has stopped. */
function give(stream: Transform, chunk: Buffer): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      stream.off('close', done);
      resolve();
    };
    stream.on('close', done).write(chunk, done);
  });
}

/** Node stops in silence at a zero after a member. Zeros to the end are a tape's padding, but anything else is lost data. */
async function feed(source: ByteSource, gunzip: Gunzip, buffer: Buffer, name: string): Promise<void> {
  let given = 0;
  for (let count = await source.read(buffer); count > 0; count = await source.read(buffer)) {
    const chunk = buffer.subarray(0, count);
    if (given === gunzip.bytesWritten) await give(gunzip, chunk);
    if (gunzip.destroyed && !gunzip.readableEnded) return;
    given += chunk.length;
    const untaken = chunk.subarray(Math.max(chunk.length - (given - gunzip.bytesWritten), 0));
    if (untaken.some((byte) => byte !== 0)) throw damagedArchive(name, 'gzip', TRAILING_BYTES);
  }
  if (given === gunzip.bytesWritten) gunzip.end();
}

function explain(error: unknown, name: string): unknown {
  const code = systemCode(error);
  if (typeof code !== 'string' || !code.startsWith('Z_')) return error;
  const { message } = error as Error;
  const fault = message === 'incorrect header check' ? TRAILING_BYTES : `is corrupt (${message})`;
  return damagedArchive(name, 'gzip', code === 'Z_BUF_ERROR' ? TRUNCATED : fault, error);
}

/** All the members in `source`, unpacked on another thread a little ahead of the reader. */
export function gunzipSource(source: ByteSource, name: string, packedSize = Infinity): ByteSource {
  const chunkSize = stepFor(8 * packedSize);
  const gunzip = createGunzip({ chunkSize, readableHighWaterMark: 2 * chunkSize } as ZlibOptions);
  async function* chunks(): AsyncGenerator<Buffer> {
    const feeding = feed(source, gunzip, Buffer.allocUnsafe(stepFor(packedSize)), name);
    feeding.catch((error) => gunzip.destroy(error));
    try {
      yield* gunzip;
      await feeding;
    } catch (error) {
      throw explain(error, name);
    }
  }
  return iterableSource(chunks(), () => {
    gunzip.destroy();
    return source.close();
  });
}

/** Compresses each write while the caller prepares the next. `sink` is written only during a call, never behind one. */
function packingSink(packer: Transform, sink: Sink): Sink {
  const packed: Buffer[] = [];
  packer.on('data', (chunk: Buffer) => packed.push(chunk));
  const ended = once(packer, 'end');
  ended.catch(() => {});
  let working: Promise<unknown> | undefined;
  async function deliver(): Promise<void> {
    for (const chunk of packed.splice(0)) await sink.write(chunk);
  }
  return {
    async write(bytes) {
      await working;
      working = give(packer, Buffer.from(bytes));
      await deliver();
    },
    async end() {
      packer.end();
      await ended;
      await deliver();
      await sink.end();
    },
  };
}

export function gzipSink(sink: Sink): Sink {
  return packingSink(createGzip({ chunkSize: CHUNK_SIZE }), sink);
}

export function deflateSink(sink: Sink, level: number): Sink {
  return packingSink(createDeflateRaw({ chunkSize: CHUNK_SIZE, level }), sink);
}

/** Unpacks on another thread, a little ahead of the reader. */
export function inflate(packed: Iterable<Uint8Array>): AsyncIterable<Buffer> {
  const inflater = createInflateRaw({ chunkSize: CHUNK_SIZE, readableHighWaterMark: 2 * CHUNK_SIZE } as ZlibOptions);
  // A failure also destroys the last stream, and so reaches whoever iterates over it.
  return pipeline(Readable.from(packed, { highWaterMark: 1 }), inflater, () => {});
}
