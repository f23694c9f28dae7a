import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { CsvjetError } from '../../base/errors.js';
import type { ShareResult, Split } from './share.js';
import { spawnWorker } from './spawn.js';

/** The worker threads of one split, and the results that have come in. */
export class Crew {
  private readonly members: { worker: Worker; port: MessagePort }[] = [];
  private readonly results = new Map<number, ShareResult>();
  private failure?: CsvjetError;
  private wake?: () => void;

  constructor(size: number, workerFile?: string) {
    for (let started = 0; started < size; started++) {
      const { port1: port, port2: workerData } = new MessageChannel();
      // Left alone, a worker's output would be piped to `process.stdout`, and opening that changes the descriptor.
      const worker = spawnWorker({ workerData, transferList: [workerData], stdout: true, stderr: true }, workerFile);
      if (!worker) break;
      port.on('message', (result: ShareResult) => this.add(result));
      worker.on('error', (error) => this.fail(error.message, error));
      worker.on('exit', (code) => this.fail(`it exited with ${code}`));
      this.members.push({ worker, port });
    }
  }

  get size(): number {
    return this.members.length;
  }

  start(split: Split): void {
    for (const { port } of this.members) port.postMessage(split);
  }

  add(result: ShareResult): void {
    this.results.set(result.share, result);
    this.wake?.();
  }

  /** The result of a share, if it is in. Throws once a worker has died. */
  take(share: number): ShareResult | undefined {
    if (this.failure) throw this.failure;
    for (const { port } of this.members) {
      for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port)) this.add(mail.message);
    }
    const result = this.results.get(share);
    this.results.delete(share);
    return result;
  }

  /** Resolves at the next result or death. */
  news(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  dismiss(): void {
    for (const { worker, port } of this.members) {
      port.close();
      void worker.terminate();
    }
  }

  private fail(reason: string, cause?: unknown): void {
    const hint = '--threads 1 runs without worker threads';
    this.failure ??= new CsvjetError('io-error', `a worker thread died: ${reason}`, { hint, cause });
    this.wake?.();
  }
}
