import { mix, SHARD_BITS } from './hash.js';

const FIRST_SLOTS = 16;
/** Eight slots fill a cache line, and a step of nine reaches every slot. */
const [NEIGHBOUR_BITS, STEP] = [3, 9];

/** Keys that follow each other share a cache line, so counting through them seldom waits for memory. */
const hashOf = (key: number): number => mix(key >>> NEIGHBOUR_BITS) ^ (key & ((1 << NEIGHBOUR_BITS) - 1));

/** The index of the slot that holds `key`, or else of the free one where it belongs. A slot is a key and a row. */
function find(slots: Uint32Array, key: number, hash: number): number {
  const mask = slots.length - 1;
  let at = (hash << 1) & mask;
  while (slots[at + 1] !== 0 && slots[at] !== key) at = (at + 2 * STEP) & mask;
  return at;
}

function grown(old: Uint32Array): Uint32Array {
  const slots = new Uint32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    const at = find(slots, old[from], hashOf(old[from]));
    slots[at] = old[from];
    slots[at + 1] = old[from + 1];
  }
  return slots;
}

/** Whole numbers of 32 bits, each with a row number. They take 11 to 22 bytes each. */
export class IntegerSet {
  private readonly shards: Uint32Array[] = [];
  private readonly counts = new Uint32Array(1 << SHARD_BITS);

  constructor() {
    const first = new Uint32Array((2 * FIRST_SLOTS) << SHARD_BITS);
    for (let at = 0; at < first.length; at += 2 * FIRST_SLOTS)
      this.shards.push(first.subarray(at, at + 2 * FIRST_SLOTS));
  }

  /** The row that is stored with the key, or 0 if it is new. Then it is stored with `row`, unless that is 0. */
  lookUp(key: number, row: number): number {
    const hash = hashOf(key);
    const shard = hash >>> (32 - SHARD_BITS);
    const slots = this.shards[shard];
    const at = find(slots, key, hash);
    if (slots[at + 1] !== 0 || row === 0) return slots[at + 1];
    slots[at] = key;
    slots[at + 1] = Math.min(row, 2 ** 32 - 1);
    if (8 * ++this.counts[shard] > 3 * slots.length) this.shards[shard] = grown(slots);
    return 0;
  }
}
