const [CLAIMED, COMMITTED] = [0, 1];
const COUNTERS_SIZE = 64;

/**
 * The memory that the threads share: which chunks are claimed, which are committed, and a ring of slots for their
 * output. A chunk starts only once its slot is free, so a slow consumer holds every thread back.
 */
export class OutputRing {
  private readonly counters: Int32Array;
  private readonly slotSize: number;

  constructor(
    private readonly memory: SharedArrayBuffer,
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
