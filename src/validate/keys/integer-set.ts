import { randomSeed } from '../../keys/key-table.js';
import { AscendingKeys } from './ascending-keys.js';

/** The table is split by hash, so that only a small part of it is copied as it grows. */
const SHARD_BITS = 6;
const SEED = randomSeed();
const SHARD_MASK = (1 << SHARD_BITS) - 1;
const FIRST_SLOTS = 16;

/** Searching up to this many runs is no slower than hashing. */
const FEW_RUNS = 16;

function mix(word: number): number {
  let hash = Math.imul(word ^ SEED, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

/** Where the search for a key starts. The high bits decide, so a table that grows is filled from left to right. */
const homeOf = (slots: Uint32Array, hash: number): number => (hash >>> (Math.clz32(slots.length) + 1)) & ~1;

/** The index of the slot that holds `key`, or else of the free one where it belongs. A slot is a key and a row. */
function find(slots: Uint32Array, key: number, hash: number): number {
  let at = homeOf(slots, hash);
  while (slots[at + 1] !== 0 && slots[at] !== key) at = (at + 2) & (slots.length - 1);
  return at;
}

function grown(old: Uint32Array): Uint32Array {
  const slots = new Uint32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    const at = find(slots, old[from], mix(old[from]));
    slots[at] = old[from];
    slots[at + 1] = old[from + 1];
  }
  return slots;
}

/**
 * Whole numbers of 32 bits, each with a row number. One that is greater than all before it cannot be a repeat, and is
 * only listed. The others are in hash tables, and take 11 to 22 bytes. So is the list, once it is often searched.
 */
export class IntegerSet {
  private ascending? = new AscendingKeys();
  private searches = 0;
  private shards?: Uint32Array[];
  private readonly counts: number[] = new Array(1 << SHARD_BITS).fill(0);
  /** Keeps the compiler from dropping the reads of `prefetch`. */
  touched = 0;

  /** The row that is stored with the key, or 0 if it is new. Then it is stored with `row`, unless that is 0. */
  lookUp(key: number, row: number): number {
    const { ascending } = this;
    if (!ascending) return this.lookUpHashed(key, row);
    if (key <= ascending.greatest) return this.search(ascending, key) || this.lookUpHashed(key, row);
    if (row !== 0) ascending.add(key, row);
    return 0;
  }

  /** Reads the slots of keys that are about to be looked up, so that the waits for memory overlap. */
  prefetch(keys: ArrayLike<number>, count: number): void {
    const { shards } = this;
    let touched = 0;
    for (let index = 0; shards && index < count; index++) {
      const hash = mix(keys[index]);
      const slots = shards[hash & SHARD_MASK];
      touched |= slots[homeOf(slots, hash)];
    }
    this.touched = touched & 1;
  }

  private search(ascending: AscendingKeys, key: number): number {
    if (ascending.runCount <= FEW_RUNS || ++this.searches < ascending.runCount / 4) return ascending.find(key);
    this.ascending = undefined;
    ascending.drain((listed, row) => this.lookUpHashed(listed, row));
    return 0;
  }

  private lookUpHashed(key: number, row: number): number {
    if (!this.shards && row === 0) return 0;
    this.shards ??= Array.from(this.counts, () => new Uint32Array(2 * FIRST_SLOTS));
    const { shards } = this;
    const hash = mix(key);
    const shard = hash & SHARD_MASK;
    const slots = shards[shard];
    const at = find(slots, key, hash);
    if (slots[at + 1] !== 0 || row === 0) return slots[at + 1];
    slots[at] = key;
    slots[at + 1] = row;
    if (8 * ++this.counts[shard] > 3 * slots.length) shards[shard] = grown(slots);
    return 0;
  }
}
