import { closeSync, fstatSync, readSync } from 'node:fs';
import { attempt } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { SeekableFile } from '../base/io/input.js';
import type { ByteSource } from '../base/io/source.js';
import { ChangeWatch } from './change-watch.js';
import { isWindows } from './system.js';

type Reader = Pick<ChangeWatch, 'read' | 'check'>;

function plainReader(fd: number): Reader {
  return { read: (into, position) => readSync(fd, into, 0, into.length, position), check() {} };
}

function fill(reader: Reader, name: string, into: Uint8Array, position: number): number {
  return attempt('read', name, () => {
    let filled = 0;
    while (filled < into.length) {
      const count = reader.read(into.subarray(filled), position + filled);
      if (count === 0) break;
      filled += count;
    }
    return filled;
  });
}

/** Reads until `into` is full or the file ends, and returns the count. Nothing watches the file for changes. */
export function readAt(fd: number, name: string, into: Uint8Array, position: number): number {
  return fill(plainReader(fd), name, into, position);
}

/**
 * Two ways to read a regular file, on any thread. Both fail once it has been cut or rewritten. `source` goes on from the
 * descriptor's own position, and closes the descriptor if there is a `path`. Its reads are synchronous, which is the
 * fastest way to a cached file, with a turn of the event loop now and then.
 */
export function regularFile(
  fd: number,
  name: string,
  size: number,
  path?: string,
): { source: ByteSource; file: SeekableFile } {
  // Files such as those in /proc have no size, and no lasting content.
  const reader = size > 0 ? new ChangeWatch(fd, name, size) : plainReader(fd);
  let isOpen = true;
  // On Windows a read by offset moves the descriptor's position for a moment, and threads share the descriptor.
  let position = isWindows && path !== undefined ? 0 : null;
  function readNow(into: Uint8Array): number {
    const count = isOpen ? attempt('read', name, () => reader.read(into, position)) : 0;
    if (position !== null) position += count;
    return count;
  }
  const source: ByteSource = {
    read: (into) => yieldToEventLoop()?.then(() => readNow(into)) ?? readNow(into),
    close() {
      if (isOpen && path !== undefined) closeSync(fd);
      isOpen = false;
    },
  };
  const file: SeekableFile = {
    size,
    path,
    handle: fd,
    readAt: (into, position) => fill(reader, name, into, position),
    checkUnchanged: () => attempt('read', name, () => reader.check()),
    stamp() {
      const { size, mtimeNs, ctimeNs } = fstatSync(fd, { bigint: true });
      return { size: Number(size), modified: mtimeNs, changed: ctimeNs };
    },
  };
  return { source, file };
}

/** `regularFile(…).file`, for a thread that has borrowed the descriptor. */
export function seekableFile(fd: number, name: string, size: number): SeekableFile {
  return regularFile(fd, name, size).file;
}
