// The one hash table. It numbers distinct keys from 0, in the order of first sight, and lives outside JavaScript's heap.
// Whoever has something to store for each key keeps that in arrays of their own, under the key's number.
import { viewOf } from '../base/bytes.js';
import { enlarged } from '../base/memory.js';
import { areEqualKeys, type KeyList, SLACK } from './key-list.js';

/** A table as plain data, from which another thread can search it. */
export interface KeyTableData {
  seed: number;
  size: number;
  slots: Int32Array;
  offsets: Uint32Array;
  bytes: Uint8Array;
}

/** Slots are read this many keys ahead, so that the waits for memory overlap. */
const BLOCK = 64;
/** A table with fewer words of slots stays in the processor's cache. */
const CACHED_WORDS = 2 ** 15;
const [hashes, likely] = [new Int32Array(BLOCK), new Int32Array(BLOCK)];

export function hashKey(words: DataView, start: number, end: number, seed: number): number {
  let hash = seed;
  for (let at = start; at < end; at += 4) {
    const word = end - at >= 4 ? words.getInt32(at, true) : words.getInt32(at, true) << (32 - 8 * (end - at));
    hash = Math.imul(hash ^ word, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x85ebca6b);
}

/** Differs between runs, so that no file can be made in which all keys collide. */
export const randomSeed = (): number => (Math.random() * 2 ** 32) | 0;

export class KeyTable {
  size = 0;
  /** Key `i` is `words[offsets[i]]` up to `words[offsets[i + 1]]`. */
  offsets: Uint32Array;
  words: DataView;
  /** Keeps the compiler from dropping the reads ahead. */
  touched = 0;
  private readonly seed: number;
  private bytes: Uint8Array;
  /** Each slot is a key's hash, and its number plus one. The hash's high bits choose the slot where a search starts. */
  private slots: Int32Array;

  /** With `isShared`, it grows into memory that other threads can be given. */
  constructor(
    data?: KeyTableData,
    private readonly isShared = false,
  ) {
    this.seed = data?.seed ?? randomSeed();
    this.size = data?.size ?? 0;
    this.slots = data?.slots ?? new Int32Array(16);
    this.offsets = data?.offsets ?? new Uint32Array(16);
    this.bytes = data?.bytes ?? new Uint8Array(2 * SLACK);
    this.words = viewOf(this.bytes);
  }

  get data(): KeyTableData {
    return { seed: this.seed, size: this.size, slots: this.slots, offsets: this.offsets, bytes: this.bytes };
  }

  /** The bytes of memory in use. */
  get byteSize(): number {
    return this.slots.byteLength + 4 * this.size + this.offsets[this.size];
  }

  /** Forgets every key, and keeps the memory. */
  clear(): void {
    this.slots.fill(0);
    this.size = 0;
  }

  /** The number of a key, which gets the next one if it is new and `mayAdd`; else -1. It must be followed by slack. */
  lookUp(
    words: DataView,
    start: number,
    end: number,
    mayAdd: boolean,
    hash = hashKey(words, start, end, this.seed),
  ): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash >>> Math.clz32(mask)) & ~1;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask)
      if (slots[slot] === hash && this.isKey(slots[slot + 1] - 1, words, start, end)) return slots[slot + 1] - 1;
    return mayAdd ? this.insert(words, start, end, hash, slot) : -1;
  }

  /** Fills `numbers` with the result of `lookUp` for each key of a list. */
  lookUpAll({ words, offsets, count }: KeyList, numbers: Int32Array, mayAdd: boolean): void {
    const isLarge = this.slots.length > CACHED_WORDS;
    for (let key = 0; key < count; ) {
      const length = Math.min(BLOCK, count - key);
      for (let index = 0; index < length; index++)
        hashes[index] = hashKey(words, offsets[key + index], offsets[key + index + 1], this.seed);
      if (isLarge) this.readAhead(length);
      for (let index = 0; index < length; index++, key++)
        numbers[key] = this.lookUp(words, offsets[key], offsets[key + 1], mayAdd, hashes[index]);
      if (!isLarge) continue;
      // Two tables often have their keys in the same order, and then the next key is found without a jump in memory.
      let next = numbers[key - 1] + 1;
      while (key < count && next < this.size && this.isKey(next, words, offsets[key], offsets[key + 1]))
        numbers[key++] = next++;
    }
  }

  private isKey(key: number, words: DataView, start: number, end: number): boolean {
    const { offsets } = this;
    return (
      offsets[key + 1] - offsets[key] === end - start &&
      areEqualKeys(this.words, offsets[key], words, start, end - start)
    );
  }

  /** Reads the first slot of each hash, then where that slot's key lies, then the key: each round waits only once. */
  private readAhead(length: number): void {
    const { slots, offsets, bytes } = this;
    const shift = Math.clz32(slots.length - 1);
    let touched = 0;
    for (let index = 0; index < length; index++) touched |= slots[(hashes[index] >>> shift) & ~1];
    for (let index = 0; index < length; index++) {
      let slot = (hashes[index] >>> shift) & ~1;
      while (slots[slot + 1] !== 0 && slots[slot] !== hashes[index]) slot = (slot + 2) & (slots.length - 1);
      likely[index] = Math.max(slots[slot + 1] - 1, 0);
    }
    for (let index = 0; index < length; index++) likely[index] = offsets[likely[index]];
    for (let index = 0; index < length; index++) touched |= bytes[likely[index]];
    this.touched = touched & 1;
  }

  private insert(source: DataView, start: number, end: number, hash: number, slot: number): number {
    const key = this.size++;
    const at = this.offsets[key];
    if (key + 2 > this.offsets.length) this.offsets = enlarged(this.offsets, key + 1, key + 2, this.isShared);
    if (at + end - start + SLACK > this.bytes.length) {
      this.bytes = enlarged(this.bytes, at, at + end - start + SLACK, this.isShared);
      this.words = viewOf(this.bytes);
    }
    const { words, slots } = this;
    for (let from = start, to = at; from < end; from += 4, to += 4)
      words.setInt32(to, source.getInt32(from, true), true);
    this.offsets[key + 1] = at + end - start;
    slots[slot] = hash;
    slots[slot + 1] = key + 1;
    // A small table is kept emptier, since a second slot costs it as much as the first.
    if (this.size * (slots.length > CACHED_WORDS ? 3 : 8) > slots.length) this.grow();
    return key;
  }

  private grow(): void {
    const old = this.slots;
    const slots = enlarged(old, 0, 2 * old.length, this.isShared, 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> Math.clz32(mask)) & ~1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
