import { closeSync, fstatSync, readSync } from 'node:fs';
import { attempt, ioError } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { SeekableFile } from '../base/io/input.js';
import type { ByteSource } from '../base/io/source.js';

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

export function seekableFile(fd: number, name: string, size: number, path?: string): SeekableFile {
  return {
    size,
    path,
    handle: fd,
    readAt: (into, position) => readAt(fd, name, into, position),
    stamp() {
      const { size, mtimeNs, ctimeNs } = fstatSync(fd, { bigint: true });
      return { size: Number(size), modified: mtimeNs, changed: ctimeNs };
    },
  };
}

/**
 * Reads a regular file from the descriptor's own position. Reads are synchronous, which is the fastest way to a cached
 * file, with a turn of the event loop now and then.
 */
export function fileSource(fd: number, name: string, owned: boolean): ByteSource {
  let isOpen = true;
  const readNow = (into: Uint8Array): number =>
    isOpen ? attempt('read', name, () => readSync(fd, into, 0, into.length, null)) : 0;
  return {
    read: (into) => yieldToEventLoop()?.then(() => readNow(into)) ?? readNow(into),
    close() {
      if (isOpen && owned) closeSync(fd);
      isOpen = false;
    },
  };
}
