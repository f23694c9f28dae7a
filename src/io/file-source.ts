import { closeSync, readSync } from 'node:fs';
import { ioError } from '../errors.js';
import { breathe } from './breathe.js';
import type { ByteSource } from './source.js';

/** An open regular file, which can be read at any offset. */
export interface SeekableFile {
  readonly fd: number;
  readonly size: number;
  /** Absent for redirected standard input. */
  readonly path?: string;
}

/** Reads until `into` is full or the file ends, and returns the count. */
export function readAt(fd: number, name: string, into: Uint8Array, position: number): number {
  try {
    let filled = 0;
    while (filled < into.length) {
      const count = readSync(fd, into, filled, into.length - filled, position + filled);
      if (count === 0) break;
      filled += count;
    }
    return filled;
  } catch (error) {
    throw ioError('read', name, error);
  }
}

/**
 * Reads a regular file from `start`, or from the descriptor's own position. Reads are synchronous, which is the
 * fastest way to a cached file, with a turn of the event loop now and then.
 */
export function fileSource(fd: number, name: string, { start, owned }: { start?: number; owned: boolean }): ByteSource {
  let position = start ?? null;
  let isOpen = true;

  function readNow(into: Uint8Array): number {
    try {
      const count = isOpen ? readSync(fd, into, 0, into.length, position) : 0;
      if (position !== null) position += count;
      return count;
    } catch (error) {
      throw ioError('read', name, error);
    }
  }

  return {
    read: (into) => breathe()?.then(() => readNow(into)) ?? readNow(into),
    close() {
      if (isOpen && owned) closeSync(fd);
      isOpen = false;
    },
  };
}
