import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  SHARE_ENV,
  Worker,
  type WorkerOptions,
} from 'node:worker_threads';
import { CsvjetError, systemCode } from '../base/errors.js';
import { option, speaksAsLibrary } from '../base/mention.js';
import type { TaskName, WorkerPool } from '../base/threads.js';

declare global {
  /** Set by the single executable, where there is no file for a worker to start from. */
  var csvjetWorkerSource: (() => string) | undefined;
}

/** The system had no thread or no memory for it. Such a worker has done nothing, so the run goes on without it. */
const failedToStart = (error: unknown): boolean => systemCode(error) === 'ERR_WORKER_INIT_FAILED';

/** Starts the built `worker.ts`. Undefined if it is not beside this code, as when someone has bundled the library. */
function spawn(options: WorkerOptions, file?: string): Worker | undefined {
  try {
    if (globalThis.csvjetWorkerSource) return new Worker(globalThis.csvjetWorkerSource(), { ...options, eval: true });
    const folder: string | undefined = import.meta.dirname;
    const path = file ?? (folder && join(folder, 'csvjet-worker.cjs'));
    return path && existsSync(path) ? new Worker(path, options) : undefined;
  } catch (error) {
    if (failedToStart(error)) return undefined;
    throw error;
  }
}

export class NodeWorkerPool<Task, Result> implements WorkerPool<Task, Result> {
  private readonly members = new Map<Worker, MessagePort>();
  private results: Result[] = [];
  private failure?: CsvjetError;
  private wake?: () => void;

  constructor(
    private readonly name: TaskName,
    size: number,
    workerFile?: string,
  ) {
    while (this.members.size < size) {
      const { port1: port, port2: workerData } = new MessageChannel();
      // Left alone, a worker's output would be piped to `process.stdout`, and opening that changes the descriptor.
      const worker = spawn(
        { workerData, transferList: [workerData], stdout: true, stderr: true, env: SHARE_ENV },
        workerFile,
      );
      if (!worker) break;
      port.on('message', (result: Result) => {
        this.results.push(result);
        this.wake?.();
      });
      worker.on('error', (error) => this.lose(worker, error.message, error));
      worker.on('exit', (code) => this.lose(worker, `it exited with ${code}`));
      this.members.set(worker, port);
    }
  }

  get size(): number {
    return this.members.size;
  }

  send(task: Task): void {
    for (const port of this.members.values()) port.postMessage([this.name, task, speaksAsLibrary()]);
  }

  receive(): Result[] {
    return this.collect().splice(0);
  }

  async next(): Promise<Result | undefined> {
    while (this.collect().length === 0 && this.size > 0) await this.wait();
    return this.results.shift();
  }

  wait(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  close(): void {
    for (const [worker, port] of this.members) {
      port.close();
      void worker.terminate();
    }
    this.members.clear();
  }

  /** Looks at the ports, without waiting for the event loop to deliver their messages. */
  private collect(): Result[] {
    if (this.failure) throw this.failure;
    for (const port of this.members.values()) {
      for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port))
        this.results.push(mail.message);
    }
    return this.results;
  }

  private lose(worker: Worker, reason: string, cause?: unknown): void {
    const port = this.members.get(worker);
    if (!port) return;
    if (failedToStart(cause)) {
      port.close();
      this.members.delete(worker);
    } else {
      const hint = `${option('threads', 1)} runs without worker threads`;
      this.failure ??= new CsvjetError('io-error', `a worker thread died: ${reason}`, { hint, cause });
    }
    this.wake?.();
  }
}
