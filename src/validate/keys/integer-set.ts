import { mix, SHARD_BITS } from './hash.js';

const SHARD_MASK = (1 << SHARD_BITS) - 1;
const FIRST_SLOTS = 16;
const [FIRST_PAGE, LARGEST_PAGE] = [256, 64 * 1024];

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
 * Whole numbers of 32 bits, each with a row number. As long as they come in ascending order none can be a repeat, so
 * they are only listed, in 8 bytes each. After that they are in hash tables, and take 11 to 22.
 */
export class IntegerSet {
  private shards?: Uint32Array[];
  private readonly counts = new Uint32Array(1 << SHARD_BITS);
  /** The list: pairs of a key and a row. All pages but the last are full. */
  private readonly pages: Uint32Array[] = [];
  private page = new Uint32Array(0);
  private used = 0;
  private greatest = -1;
  /** Keeps the compiler from dropping the reads of `prefetch`. */
  touched = 0;

  /** The row that is stored with the key, or 0 if it is new. Then it is stored with `row`, unless that is 0. */
  lookUp(key: number, row: number): number {
    if (this.shards) return this.lookUpIn(this.shards, key, row);
    if (key <= this.greatest) return this.lookUpIn(this.startHashing(), key, row);
    if (row === 0) return 0;
    if (this.used === this.page.length) {
      this.page = new Uint32Array(Math.min(Math.max(2 * this.used, FIRST_PAGE), LARGEST_PAGE));
      this.pages.push(this.page);
      this.used = 0;
    }
    this.greatest = key;
    this.page[this.used++] = key;
    this.page[this.used++] = row;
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

  private lookUpIn(shards: Uint32Array[], key: number, row: number): number {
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

  private startHashing(): Uint32Array[] {
    const shards = Array.from(this.counts, () => new Uint32Array(2 * FIRST_SLOTS));
    for (let page = this.pages.pop(); page; page = this.pages.pop()) {
      for (let at = 0; at < page.length && page[at + 1] !== 0; at += 2) this.lookUpIn(shards, page[at], page[at + 1]);
    }
    this.shards = shards;
    return shards;
  }
}
