import { host } from '../host.js';
import type { Input, RandomAccess } from './input.js';

const CHUNK_SIZE = 256 * 1024;

/** An input's bytes, to be read by offset. */
export interface Seekable extends RandomAccess {
  /** Frees the spooled copy, if there is one. The input is still to be closed. A second call does nothing. */
  close(): void;
}

/** The input's own file if it can be read by offset, else a private copy, which uses up `input.source`. */
export async function seekable({ file, name, source }: Input): Promise<Seekable> {
  if (file) return { size: file.size, readAt: (into, position) => file.readAt(into, position), close() {} };
  const copy = await host().files.scratch(name);
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
    for (let count = await source.read(chunk); count > 0; count = await source.read(chunk)) {
      copy.append(chunk.subarray(0, count));
    }
    return copy;
  } catch (error) {
    copy.close();
    throw error;
  }
}
