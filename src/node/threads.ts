import { closeSync, openSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { RandomAccess } from '../base/io/input.js';
import { isSameStamp } from '../base/io/stamp.js';
import type { Threads } from '../base/threads.js';
import { readAt, seekableFile } from './file-source.js';
import { NodeWorkerPool } from './worker-pool.js';

/** Each thread takes some 20 MB, and one thread writes all the output, so more than these add little. */
const MOST_BY_DEFAULT = 4;
const MOST = 64;

/** V8 sets aside address space for each thread, and ends the process if it cannot. This much is safe with room to spare. */
const ADDRESS_SPACE_PER_THREAD = 4 * 2 ** 30;

/** The limit that `ulimit -v` sets, in bytes. */
function addressSpace(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

export const threads: Threads = {
  count(asked = Math.min(availableParallelism(), MOST_BY_DEFAULT)) {
    return Math.max(Math.min(asked, MOST, Math.floor(addressSpace() / ADDRESS_SPACE_PER_THREAD)), 1);
  },
  startPool: (name, size, workerFile) => new NodeWorkerPool(name, size, workerFile),
  borrowFile(reference, name) {
    const isOwn = 'path' in reference;
    const fd = isOwn ? openSync(reference.path, 'r') : reference.handle;
    const file = seekableFile(fd, name, isOwn ? reference.stamp.size : reference.size);
    const unwatched: RandomAccess = { size: file.size, readAt: (into, position) => readAt(fd, name, into, position) };
    const close = (): void => void (isOwn && closeSync(fd));
    function watching<T>(job: (bytes: RandomAccess) => T): T {
      file.checkUnchanged();
      const result = job(unwatched);
      file.checkUnchanged();
      return result;
    }
    if (!isOwn || isSameStamp(file.stamp(), reference.stamp)) return { ...file, watching, close };
    close();
    throw new Error('the file has changed since it was planned');
  },
};
