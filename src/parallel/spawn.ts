import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';

/** Starts the built `worker.ts`. Undefined if it is not beside this code, as when someone has bundled the library. */
export function spawnWorker(
  options: WorkerOptions,
  file = join(import.meta.dirname, 'worker.cjs'),
): Worker | undefined {
  return existsSync(file) ? new Worker(file, options) : undefined;
}
