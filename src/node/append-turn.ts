import { closeSync, fstatSync, ftruncateSync, openSync, statSync, truncateSync } from 'node:fs';
import { attempt } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { AppendTurn } from '../base/io/file-system.js';
import type { RandomAccess } from '../base/io/input.js';
import { type Lock, lockFile } from './append-lock.js';
import { descriptorSink } from './descriptor-sink.js';
import { identity } from './identity.js';
import { isWindows } from './system.js';
import { heedSignals, registerUndo } from './temporary.js';

/** Every write but the last ends on a multiple of this in the file. */
const CHUNK_SIZE = 256 * 1024;
/** A write that is killed stops at the end of a page. */
const PAGE_SIZE = 4096;

/** Takes off what a killed run had added, if its note shows that the end of the file is that run's and no one else's. */
function recover(path: string, note: string): AppendTurn['interrupted'] {
  const [id, ...sizes] = note.split(' ');
  const [start, end] = sizes.map(Number);
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  if (id !== identity(path) || !(size > start) || size === end) return undefined;
  const isUndone = size < end && size % PAGE_SIZE === 0;
  if (isUndone) truncateSync(path, start);
  return { start, isUndone };
}

async function extend(path: string, lock: Lock, parts: readonly RandomAccess[]): Promise<void> {
  const fd = attempt('write', path, () => openSync(path, 'a'));
  const start = fstatSync(fd).size;
  // Windows does not let a descriptor that is open for appending cut its file.
  const undo = (): void => (isWindows ? truncateSync(path, start) : ftruncateSync(fd, start));
  const withdraw = registerUndo(undo);
  try {
    lock.note([identity(fd), start, parts.reduce((end, { size }) => end + size, start)].join(' '));
    const [sink, chunk] = [descriptorSink(fd, path), Buffer.allocUnsafe(CHUNK_SIZE)];
    let [written, filled] = [start % CHUNK_SIZE, start % CHUNK_SIZE];
    for (const part of parts) {
      for (let position = 0; position < part.size; ) {
        const count = part.readAt(chunk.subarray(filled), position);
        [position, filled] = [position + count, filled + count];
        if (filled < CHUNK_SIZE) continue;
        await sink.write(chunk.subarray(written));
        await yieldToEventLoop();
        written = filled = 0;
      }
    }
    await sink.write(chunk.subarray(written, filled));
    await heedSignals();
  } catch (error) {
    undo();
    throw error;
  } finally {
    withdraw();
    closeSync(fd);
  }
}

/** `FileSystem.takeTurn`. */
export async function takeTurn<T>(
  path: string,
  job: (turn: AppendTurn) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const lock = await lockFile(path, signal);
  try {
    const interrupted = attempt('write', path, () => lock.leftNotes.map((note) => recover(path, note)).find(Boolean));
    lock.note('');
    const stats = attempt('write', path, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
    const version = stats?.size ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : undefined;
    return await job({ interrupted, version, extend: (parts) => extend(path, lock, parts) });
  } finally {
    lock.release();
  }
}
