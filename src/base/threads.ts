import type { FileStamp, RandomAccess } from './io/input.js';

/** How another thread finds a file: by the handle of one that is open, or by its path and the stamp that it must have. */
export type FileReference = { handle: number; size: number } | { path: string; stamp: FileStamp };

export interface BorrowedFile extends RandomAccess {
  /** Runs `job`, and looks for a change to the file only before and after it, which is quicker than at each read. */
  watching<T>(job: (bytes: RandomAccess) => T): T;
  close(): void;
}

/** The kinds of work that a worker thread can do. node/worker.ts has the module that serves each. */
export type TaskName = 'chunks' | 'json-survey' | 'parquet-groups' | 'parquet-pages';

/** What such a module exports. `serve` is called for each task that is sent, in order, and reports any number of results. */
export interface TaskModule {
  serve(task: never, report: (result: unknown) => void): Promise<void>;
}

/** Worker threads for one kind of work. Tasks and results are plain data, and may hold shared memory. */
export interface WorkerPool<Task, Result> {
  /** The workers that have not failed to start. */
  readonly size: number;
  /** Every worker gets the task. */
  send(task: Task): void;
  /** The results that have come in since the last call. It throws once a worker has died. */
  receive(): Result[];
  /** Resolves at the next result, or when a worker is lost. */
  wait(): Promise<void>;
  /** Waits for the oldest result that has not been received. Undefined if no worker has started. */
  next(): Promise<Result | undefined>;
  close(): void;
}

/** What a host that has threads offers. */
export interface Threads {
  /** How many threads to use, the main one included, if so many are `asked` for. */
  count(asked: number | undefined): number;
  /** `workerFile` replaces the built one, for tests. */
  startPool<Task, Result>(name: TaskName, size: number, workerFile?: string): WorkerPool<Task, Result>;
  borrowFile(file: FileReference, name: string): BorrowedFile;
}

const [CLAIMED, COMMITTED] = [0, 1];
const COUNTERS_SIZE = 64;

/**
 * Memory that threads share, as a ring of slots. Pieces of work, called chunks, are numbered in the order in which they
 * are claimed, and released in that order. A chunk starts only once its slot is free, so a slow consumer holds every
 * thread back.
 */
export class SlotRing {
  private readonly counters: Int32Array;
  private readonly slotSize: number;

  constructor(
    readonly memory: SharedArrayBuffer,
    private readonly slotCount: number,
  ) {
    this.counters = new Int32Array(memory, 0, 2);
    this.slotSize = (memory.byteLength - COUNTERS_SIZE) / slotCount;
  }

  /** `slotSize` is the most output that one chunk can have. Only the part in use costs memory. */
  static allocate(slotCount: number, slotSize: number): SharedArrayBuffer {
    return new SharedArrayBuffer(COUNTERS_SIZE + slotCount * slotSize);
  }

  slot(chunk: number): Buffer {
    return Buffer.from(this.memory, COUNTERS_SIZE + (chunk % this.slotCount) * this.slotSize, this.slotSize);
  }

  /** Copies the parts to the start of a chunk's slot, and returns their size. It throws if they do not fit. */
  fill(chunk: number, parts: readonly ArrayBufferView[]): number {
    const slot = this.slot(chunk);
    let size = 0;
    for (const { buffer, byteOffset, byteLength } of parts) {
      // `fill` is a plain copy, where `set` writes shared memory a word at a time.
      if (byteLength > 0) slot.fill(new Uint8Array(buffer, byteOffset, byteLength), size, size + byteLength);
      size += byteLength;
    }
    return size;
  }

  /** Claims the next chunk, if its slot is free. It may be past the last. */
  tryClaim(): number | undefined {
    for (;;) {
      const chunk = Atomics.load(this.counters, CLAIMED);
      if (chunk >= Atomics.load(this.counters, COMMITTED) + this.slotCount) return undefined;
      if (Atomics.compareExchange(this.counters, CLAIMED, chunk, chunk + 1) === chunk) return chunk;
    }
  }

  /** Claims the next chunk, and blocks the thread until there is a slot for it. */
  claim(): number {
    for (;;) {
      const committed = Atomics.load(this.counters, COMMITTED);
      const chunk = this.tryClaim();
      if (chunk !== undefined) return chunk;
      Atomics.wait(this.counters, COMMITTED, committed);
    }
  }

  /** Frees the slot of the oldest chunk. */
  release(): void {
    Atomics.add(this.counters, COMMITTED, 1);
    Atomics.notify(this.counters, COMMITTED);
  }
}
