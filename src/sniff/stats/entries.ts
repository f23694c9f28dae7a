import { viewOf } from '../../base/bytes.js';
import { Kind } from '../../base/table/batch.js';

/** A longer value is filed under its start and a fingerprint of the whole, so that memory stays bounded. */
export const LONGEST_VALUE = 256;
export const FINGERPRINT_SIZE = 12;

/** The kind of a value whose source has no types. No null is ever counted, so its kind is free for this. */
export const UNTYPED = Kind.Null;

/** Where an entry has its hash, its shape and its value. Its count comes first, as a double. */
export const HASH = 8;
export const SHAPE = 12;
export const TEXT = 16;

export const entrySize = (length: number): number => TEXT + ((length + 7) & ~7);

/**
 * Distinct values with their counts, back to back, as kernels and threads pass them on. An entry is named by its offset.
 * Its hash is the same on every thread, its shape is its length times 8 plus its kind, and its value is padded with
 * zeros to a multiple of eight bytes.
 */
export class Entries {
  readonly view: DataView;

  constructor(readonly bytes: Buffer) {
    this.view = viewOf(bytes);
  }

  next(entry: number): number {
    return entry + entrySize(this.length(entry));
  }

  count(entry: number): number {
    return this.view.getFloat64(entry, true);
  }

  hash(entry: number): number {
    return this.view.getInt32(entry + HASH, true);
  }

  kind(entry: number): number {
    return this.bytes[entry + SHAPE] & 7;
  }

  length(entry: number): number {
    return this.view.getInt32(entry + SHAPE, true) >> 3;
  }

  /** The end of its text, which starts at `entry + TEXT`. A long one has been cut short with an ellipsis. */
  textEnd(entry: number): number {
    const length = this.length(entry);
    return entry + TEXT + (length > LONGEST_VALUE ? length - FINGERPRINT_SIZE : length);
  }

  /** Its kind, and then its bytes in Latin-1. */
  key(entry: number): string {
    return this.kind(entry) + this.bytes.toString('latin1', entry + TEXT, entry + TEXT + this.length(entry));
  }
}

export function textOfKey(key: string): string {
  const text = key.slice(1, key.length - 1 > LONGEST_VALUE ? -FINGERPRINT_SIZE : undefined);
  return /[\x80-\xff]/.test(text) ? Buffer.from(text, 'latin1').toString() : text;
}
