/** The most output that one share can have. Only the part in use costs memory. */
export const SLOT_SIZE = 3 * 1024 * 1024;

const [CLAIMED, JOINED] = [0, 1];
const COUNTERS_SIZE = 64;

/**
 * The memory that the threads share: which shares are claimed, which are joined, and a ring of slots for their
 * output. A share starts only once its slot is free, so a slow consumer holds every thread back.
 */
export class Board {
  private readonly counters: Int32Array;

  constructor(
    private readonly memory: SharedArrayBuffer,
    private readonly slotCount: number,
  ) {
    this.counters = new Int32Array(memory, 0, 2);
  }

  static allocate(slotCount: number): SharedArrayBuffer {
    return new SharedArrayBuffer(COUNTERS_SIZE + slotCount * SLOT_SIZE);
  }

  slot(share: number): Buffer {
    return Buffer.from(this.memory, COUNTERS_SIZE + (share % this.slotCount) * SLOT_SIZE, SLOT_SIZE);
  }

  /** Claims the next share, if its slot is free. It may be past the last. */
  tryClaim(): number | undefined {
    for (;;) {
      const share = Atomics.load(this.counters, CLAIMED);
      if (share >= Atomics.load(this.counters, JOINED) + this.slotCount) return undefined;
      if (Atomics.compareExchange(this.counters, CLAIMED, share, share + 1) === share) return share;
    }
  }

  /** Claims the next share, and blocks the thread until there is a slot for it. */
  claim(): number {
    for (;;) {
      const joined = Atomics.load(this.counters, JOINED);
      const share = this.tryClaim();
      if (share !== undefined) return share;
      Atomics.wait(this.counters, JOINED, joined);
    }
  }

  /** Frees the slot of the oldest share. */
  release(): void {
    Atomics.add(this.counters, JOINED, 1);
    Atomics.notify(this.counters, JOINED);
  }
}
