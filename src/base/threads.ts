import type { FileStamp, RandomAccess } from './io/input.js';

/** How another thread finds a file: by the handle of one that is open, or by its path and the stamp that it must have. */
export type FileReference = { handle: number; size: number } | { path: string; stamp: FileStamp };

export interface BorrowedFile extends RandomAccess {
  /** Runs `job`, and looks for a change to the file only before and after it, which is quicker than at each read. */
  watching<T>(job: (bytes: RandomAccess) => T): T;
  close(): void;
}

/** Worker threads, which are each sent one task and answer with many results. */
export interface WorkerPool<Task, Result> {
  /** The workers that have not failed to start. */
  readonly size: number;
  send(task: Task): void;
  /** The results that have come in since the last call. It throws once a worker has died. */
  receive(): Result[];
  /** Resolves at the next result, or when a worker is lost. */
  wait(): Promise<void>;
  close(): void;
}

/** What a host that has threads offers. */
export interface Threads {
  /** How many threads to use, the main one included, if so many are `asked` for. */
  count(asked: number | undefined): number;
  /** `workerFile` replaces the built one, for tests. */
  startPool<Task, Result>(size: number, workerFile?: string): WorkerPool<Task, Result>;
  borrowFile(file: FileReference, name: string): BorrowedFile;
}
