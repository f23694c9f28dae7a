import type { Batch } from '../../../base/table/batch.js';
import { BATCH_CELLS, type JoinedRows, MOST_COLUMNS, MOST_TEXT } from './fast-rows.js';

/** About a row group's worth, so that the worker goes on while the main thread reads a group of its own. */
const SLOTS = 32;
/** The most that a batch takes: its offsets, its kinds and its text. */
const SLOT_SIZE = 5 * (BATCH_CELLS + MOST_COLUMNS) + MOST_TEXT + 64;
/** The counters, and after them each slot's rows and bytes. */
const [PUT, TAKEN, STOPPED, SIZES] = [0, 1, 2, 4];
const WORDS_SIZE = 1024;

/** Carries batches from one thread to another. One without rows marks the end of a row group. */
export class BatchRing {
  private readonly words: Int32Array;
  /** The taker's own copy, since shared memory is slow to copy from in the usual ways. */
  private readonly own = Buffer.allocUnsafeSlow(SLOT_SIZE);

  constructor(readonly memory = new SharedArrayBuffer(WORDS_SIZE + SLOTS * SLOT_SIZE)) {
    this.words = new Int32Array(memory, 0, WORDS_SIZE / 4);
  }

  /** Waits for a free slot. Throws if the batch is too large for one. Its offsets must start at 0. */
  put(batch?: Batch): void {
    const { words } = this;
    const put = Atomics.load(words, PUT);
    while (Atomics.load(words, TAKEN) === put - SLOTS) Atomics.wait(words, TAKEN, put - SLOTS);
    const slot = this.slot(put, SLOT_SIZE);
    let size = 0;
    for (const part of batch?.kinds ? [batch.offsets, batch.kinds, batch.bytes.subarray(0, batch.byteLength)] : []) {
      // `fill` is a plain copy, where `set` takes shared memory a word at a time.
      if (part.length > 0)
        slot.fill(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), size, size + part.byteLength);
      size += part.byteLength;
    }
    words.set([batch?.rowCount ?? 0, size], SIZES + 2 * (put % SLOTS));
    Atomics.store(words, PUT, put + 1);
    Atomics.notify(words, PUT);
  }

  /** Says that nothing more will be put. */
  stop(): void {
    Atomics.store(this.words, STOPPED, 1);
    Atomics.notify(this.words, PUT);
  }

  /** The next batch's cells, which are valid until the next call. Undefined if none has come in that time. */
  take(width: number, milliseconds: number): JoinedRows | 'stopped' | undefined {
    const { words, own } = this;
    const taken = Atomics.load(words, TAKEN);
    const isStopped = Atomics.load(words, STOPPED) === 1;
    if (!isStopped) Atomics.wait(words, PUT, taken, milliseconds);
    if (Atomics.load(words, PUT) === taken) return isStopped ? 'stopped' : undefined;
    const [rowCount, size] = words.subarray(SIZES + 2 * (taken % SLOTS));
    if (size > 0) own.fill(this.slot(taken, size), 0, size);
    Atomics.store(words, TAKEN, taken + 1);
    Atomics.notify(words, TAKEN);
    const cells = rowCount * width;
    const [offsets, kindsAt] = [new Uint32Array(own.buffer, 0, cells + 1), 4 * (cells + 1)];
    return { rowCount, offsets, kinds: own.subarray(kindsAt, kindsAt + cells), bytes: own.subarray(kindsAt + cells) };
  }

  private slot(batch: number, size: number): Buffer {
    return Buffer.from(this.memory, WORDS_SIZE + (batch % SLOTS) * SLOT_SIZE, size);
  }
}
