import { closeSync, createReadStream, fstatSync, open, openSync, statSync } from 'node:fs';
import type { Context } from '../context.js';
import { ioError } from '../errors.js';
import { decompress } from './compression.js';
import { fileSource, readAt, type SeekableFile } from './file-source.js';
import { Lookahead } from './lookahead.js';
import { Pace } from './pace.js';
import { type ByteSource, iterableSource } from './source.js';

/** Where bytes come from: a path, an open descriptor (which stays open), or a source. `live` ones may pause. */
export type InputSpec =
  { path: string } | { fd: number; name: string } | { source: ByteSource; name: string; live?: boolean };

/** An open input, decompressed. */
export interface Input {
  /** Its name for messages. */
  readonly name: string;
  /** Its bytes, still unread. Closing this closes the input. */
  readonly source: Lookahead;
  readonly compression?: 'gzip' | 'zstd';
  /** Set if those same bytes can also be read by offset: a regular file that is not compressed. */
  readonly file?: SeekableFile;
  /** The size on disk, compressed or not, if it has one. */
  readonly size?: number;
}

interface RawInput {
  source: ByteSource;
  live?: boolean;
  file?: SeekableFile;
}

export function inputName(spec: InputSpec): string {
  return 'path' in spec ? spec.path : spec.name;
}

async function openDescriptor(fd: number, name: string, path?: string): Promise<RawInput> {
  const owned = path !== undefined;
  const stats = fstatSync(fd);
  if (stats.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
  if (stats.isFile()) return { source: fileSource(fd, name, { owned }), file: { fd, size: stats.size, path } };
  if ((stats.isFIFO() || stats.isSocket()) && process.platform !== 'win32') {
    const { pipeSource } = await import('./pipe-source.js');
    return { source: pipeSource(fd, name), live: true };
  }
  const stream = fd === 0 ? process.stdin : createReadStream('', { fd, autoClose: owned });
  return { source: iterableSource(stream), live: true };
}

/** Opening a FIFO waits for its writer, which must not hold up the event loop. */
function openPath(path: string): number | Promise<number> {
  if (!statSync(path).isFIFO()) return openSync(path, 'r');
  return new Promise((resolve, reject) => open(path, 'r', (error, fd) => (error ? reject(error) : resolve(fd))));
}

async function openRaw(spec: InputSpec): Promise<RawInput> {
  if ('source' in spec) return spec;
  let fd: number | undefined;
  try {
    if ('fd' in spec) return await openDescriptor(spec.fd, spec.name);
    fd = await openPath(spec.path);
    return await openDescriptor(fd, spec.path, spec.path);
  } catch (error) {
    if (fd !== undefined) closeSync(fd);
    throw ioError('read', inputName(spec), error);
  }
}

/** Makes a source tell the run of its progress, and stop when the run is aborted. */
export function watched(source: ByteSource, { progress, signal }: Context, pace?: Pace): ByteSource {
  if (!progress && !signal && !pace) return source;
  const close = (): void | Promise<void> => {
    signal?.removeEventListener('abort', abort);
    return source.close();
  };
  let interrupt: ((reason: unknown) => void) | undefined;
  const abort = (): void => interrupt?.(signal?.reason);
  signal?.addEventListener('abort', abort, { once: true });
  return {
    async read(into) {
      signal?.throwIfAborted();
      const count = await new Promise<number>((resolve, reject) => {
        interrupt = reject;
        Promise.resolve(source.read(into)).then(resolve, reject);
      });
      pace?.touch();
      progress?.(count);
      return count;
    },
    close,
  };
}

/** An inherited descriptor may have been read from before; then its offsets are not the input's. */
async function startsAtZero(file: SeekableFile, name: string, source: Lookahead): Promise<boolean> {
  if (file.path !== undefined) return true;
  const seen = await source.fill(4096);
  const first = Buffer.alloc(4096);
  return seen.equals(first.subarray(0, readAt(file.fd, name, first, 0)));
}

export async function openInput(spec: InputSpec, context: Context): Promise<Input> {
  const name = inputName(spec);
  const raw = await openRaw(spec);
  const pace = raw.live ? new Pace() : undefined;
  const source = new Lookahead(watched(raw.source, context, pace), pace);
  try {
    const size = raw.file?.size;
    const unpacked = await decompress(source, name);
    if (unpacked)
      return { name, source: new Lookahead(unpacked.source, pace), compression: unpacked.compression, size };
    // Files such as those in /proc have no size, and can only be streamed.
    const file = raw.file && raw.file.size > 0 && (await startsAtZero(raw.file, name, source)) ? raw.file : undefined;
    return { name, source, file, size };
  } catch (error) {
    await source.close();
    throw error;
  }
}
