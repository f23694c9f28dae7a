import { writeSync } from 'node:fs';
import { ioError } from '../errors.js';
import type { Input } from './input.js';
import { openScratchFile } from './temporary.js';

const CHUNK_SIZE = 256 * 1024;

/** An input's bytes, to be read by offset with `readAt`. */
export interface Seekable {
  readonly fd: number;
  readonly size: number;
  /** Frees the spooled copy, if there is one. The input is still to be closed. A second call does nothing. */
  close(): void;
}

/** Adds all of `bytes` to the end of a scratch file that holds data of the input `name`. */
export function appendToScratch(fd: number, name: string, bytes: Uint8Array): void {
  try {
    for (let written = 0; written < bytes.length; ) written += writeSync(fd, bytes, written);
  } catch (error) {
    throw ioError('write a temporary file (TMPDIR names its folder)', name, error);
  }
}

/** The input's own file if it can be read by offset, else a private copy, which uses up `input.source`. */
export async function seekable(input: Input): Promise<Seekable> {
  if (input.file) return { fd: input.file.fd, size: input.file.size, close() {} };
  const { fd, close } = await openScratchFile();
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
    for (let size = 0; ; ) {
      const count = await input.source.read(chunk);
      if (count === 0) return { fd, size, close };
      appendToScratch(fd, input.name, chunk.subarray(0, count));
      size += count;
    }
  } catch (error) {
    close();
    throw error;
  }
}
