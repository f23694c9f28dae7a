import { grownBuffer } from '../../base/bytes.js';
import { hashBytes, SHARD_BITS } from './hash.js';
import { IntegerSet } from './integer-set.js';

const FIRST_SLOTS = 16;

/** A key: `integer` unless that is -1, and otherwise the first `length` of `bytes`. No key can be had both ways. */
export interface Key {
  integer: number;
  bytes: Uint8Array;
  length: number;
}

/** A byte of the hash, never 0, which spares most comparisons of keys. */
const tagOf = (hash: number): number => (Math.imul(hash, 0xc2b2ae35) >>> 24) | 1;

/** A hash table with linear probing. Its entries lie back to back: a key's length, its bytes, and a row number. */
class Shard {
  private entries: Buffer = Buffer.alloc(0);
  private size = 0;
  private count = 0;
  private tags = new Uint8Array(FIRST_SLOTS);
  private offsets = new Uint32Array(FIRST_SLOTS);
  /** The offset after the number that was read last. */
  private at = 0;

  /** The row that is stored with the key, or 0 if it is new. Then it is stored with `row`, unless that is 0. */
  lookUp(key: Uint8Array, length: number, hash: number, row: number): number {
    const { tags } = this;
    const tag = tagOf(hash);
    let slot = hash & (tags.length - 1);
    for (; tags[slot] !== 0; slot = (slot + 1) & (tags.length - 1)) {
      if (tags[slot] === tag && this.holds(this.offsets[slot], key, length)) return this.readNumber(this.at + length);
    }
    if (row === 0) return 0;
    tags[slot] = tag;
    this.offsets[slot] = this.size;
    this.entries = grownBuffer(this.entries, this.size, this.size + length + 16);
    this.writeNumber(length);
    for (let index = 0; index < length; index++) this.entries[this.size + index] = key[index];
    this.size += length;
    this.writeNumber(row);
    if (++this.count > 0.8 * tags.length) this.grow();
    return 0;
  }

  private holds(offset: number, key: Uint8Array, length: number): boolean {
    if (this.readNumber(offset) !== length) return false;
    for (let index = 0; index < length; index++) if (this.entries[this.at + index] !== key[index]) return false;
    return true;
  }

  /** Numbers take seven bits a byte, the lowest first. */
  private writeNumber(number: number): void {
    let rest = number;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.entries[this.size++] = (rest & 0x7f) | 0x80;
    this.entries[this.size++] = rest;
  }

  private readNumber(offset: number): number {
    this.at = offset;
    for (let number = 0, unit = 1; ; unit *= 0x80) {
      const byte = this.entries[this.at++];
      number += (byte & 0x7f) * unit;
      if (byte < 0x80) return number;
    }
  }

  private grow(): void {
    const slots = 2 * this.tags.length;
    const [tags, offsets] = [new Uint8Array(slots), new Uint32Array(slots)];
    for (let offset = 0; offset < this.size; offset = this.at) {
      const length = this.readNumber(offset);
      const hash = hashBytes(this.entries, this.at, this.at + length);
      let slot = hash & (slots - 1);
      while (tags[slot] !== 0) slot = (slot + 1) & (slots - 1);
      tags[slot] = tagOf(hash);
      offsets[slot] = offset;
      this.readNumber(this.at + length);
    }
    [this.tags, this.offsets] = [tags, offsets];
  }
}

/** An exact set of keys, each with the row where it was first seen. It lives outside the JavaScript heap. */
export class KeySet {
  readonly integers = new IntegerSet();
  private readonly shards: (Shard | undefined)[] = new Array(1 << SHARD_BITS).fill(undefined);

  /** Adds a key that was seen in `row` (from 1). Returns the row that had it before, or 0. */
  add({ integer, bytes, length }: Key, row: number): number {
    if (integer >= 0) return this.integers.lookUp(integer, row);
    const hash = hashBytes(bytes, 0, length);
    const shard = hash >>> (32 - SHARD_BITS);
    this.shards[shard] ??= new Shard();
    return this.shards[shard].lookUp(bytes, length, hash, row);
  }

  has(key: Key): boolean {
    return this.add(key, 0) > 0;
  }
}
