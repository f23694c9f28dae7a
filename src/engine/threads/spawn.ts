import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';

declare global {
  /** Set by the single executable, where there is no file for a worker to start from. */
  var csvjetWorkerSource: (() => string) | undefined;
}

/** Starts the built `worker.ts`. Undefined if it is not beside this code, as when someone has bundled the library. */
export function spawnWorker(
  options: WorkerOptions,
  file = join(import.meta.dirname, 'csvjet-worker.cjs'),
): Worker | undefined {
  if (globalThis.csvjetWorkerSource) return new Worker(globalThis.csvjetWorkerSource(), { ...options, eval: true });
  return existsSync(file) ? new Worker(file, options) : undefined;
}
