import { grownArray, grownBuffer } from '../../../io/grow.js';
import { Kind } from '../../../table/batch.js';
import { copyWords, viewOf } from '../bytes.js';
import type { SpeltRows } from './spelling.js';

/**
 * One column of one row group, still as text. Equal cells mostly share an entry, which is then judged and converted
 * just once. Entry 0 stands for null. An entry of the kind `Null` is an empty cell, which is null unless the column
 * is text.
 */
export interface Chunk {
  /** Each row's entry. */
  readonly ids: Uint16Array | Int32Array;
  /** Each entry's kind. */
  readonly kinds: Uint8Array;
  /**
   * Entry `i` as it was written is `bytes` from `offsets[2 * i]` to the next offset. Up to the one after that follows
   * its kind's spelling, which may be left out if it is the same.
   */
  readonly offsets: Int32Array;
  readonly bytes: Buffer;
}

/** Where an entry's text in its kind's spelling starts, as an index of `offsets`. It ends at the next offset. */
export function valueIndex({ offsets }: Chunk, entry: number): number {
  return offsets[2 * entry + 2] > offsets[2 * entry + 1] ? 2 * entry + 1 : 2 * entry;
}

/** After this many rows, a column whose cells have nearly all been different stops looking for equal ones. */
const TRIAL_ROWS = 16 * 1024;
/** A search ends here, so that cells whose hashes collide cost space and not time. */
const MOST_PROBES = 32;
const MIXER = 0x9e3779b1 | 0;

/** The words of an entry's key: its first and last four bytes, its length with its kind, and its hash. */
const KEY_WORDS = 4;

function sameMiddle(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  for (let at = 4; at < length - 4; at += 4) {
    if (a.getInt32(aStart + at, true) !== b.getInt32(bStart + at, true)) return false;
  }
  return true;
}

/** Rows to add, with views of their bytes, which all columns share. */
export interface RowsToAdd extends SpeltRows {
  typedView: DataView;
  originalView: DataView;
}

export class ChunkBuilder {
  private ids: Int32Array;
  private entries = 1;
  private kinds = new Uint8Array(4);
  private offsets = new Int32Array(9);
  private keys = new Int32Array(4 * KEY_WORDS);
  private slots = new Int32Array(8);
  private bytes: Buffer = Buffer.allocUnsafe(16);
  private view = viewOf(this.bytes);
  private size = 0;
  private isSharing = true;

  /** The column starts with `rows` nulls. */
  constructor(private rows: number) {
    this.ids = new Int32Array(rows);
  }

  add(source: RowsToAdd, column: number): void {
    const { rowCount, rowStarts, width, offsets, kinds: ownKinds } = source.original;
    const { originalView: view } = source;
    const kinds = source.typed.kinds as Uint8Array;
    const first = this.rows;
    this.rows += rowCount;
    this.ids = grownArray(this.ids, this.rows);
    const { ids } = this;
    for (let row = 0; row < rowCount; row++) {
      const cell = (rowStarts ? rowStarts[row] : row * width) + column;
      const isMissing = rowStarts ? cell >= rowStarts[row + 1] : column >= width;
      if (isMissing || ownKinds?.[cell] === Kind.Null) ids[first + row] = 0;
      else if (!this.isSharing) ids[first + row] = this.append(source, cell);
      else {
        const start = offsets[cell] | 0;
        const entry = this.find(view, start, (offsets[cell + 1] | 0) - start, kinds[cell]);
        ids[first + row] = entry === this.entries ? this.append(source, cell) : entry;
      }
      if (first + row === TRIAL_ROWS) this.isSharing = this.entries < 0.9 * TRIAL_ROWS;
    }
  }

  /** The rows since the last call, which are valid until more are added. */
  take(): Chunk {
    const { rows, entries } = this;
    const chunk = {
      ids: entries <= 0x10000 ? new Uint16Array(this.ids.subarray(0, rows)) : this.ids.subarray(0, rows),
      kinds: this.kinds.subarray(0, entries),
      offsets: this.offsets.subarray(0, 2 * entries + 1),
      bytes: this.bytes.subarray(0, this.size),
    };
    // Columns that are large by turns must not each keep a large buffer.
    if (this.size * 4 < this.bytes.length) this.setBytes(Buffer.allocUnsafe(this.size));
    this.slots.fill(0);
    this.rows = this.size = 0;
    this.entries = 1;
    this.isSharing = true;
    return chunk;
  }

  /** The entry with this text and kind. If there is none, it is filed as the next one, which the caller appends. */
  private find(view: DataView, start: number, length: number, kind: number): number {
    let head = 0;
    let tail = 0;
    if (length >= 4) {
      head = view.getInt32(start, true);
      tail = view.getInt32(start + length - 4, true);
    } else if (length > 0) {
      head = view.getUint8(start) | (view.getUint8(start + (length >> 1)) << 8);
      tail = view.getUint8(start + length - 1);
    }
    const shape = (length << 3) | kind;
    let hash = Math.imul(head + shape, MIXER);
    for (let at = 4; at < length - 4; at += 4) {
      hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ view.getInt32(start + at, true), MIXER);
    }
    hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ tail, MIXER);

    const { slots, keys } = this;
    let slot = hash >>> (Math.clz32(slots.length) + 1);
    for (let probes = 0; probes < MOST_PROBES; probes++, slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot];
      if (entry === 0) break;
      const key = entry * KEY_WORDS;
      if (keys[key] !== head || keys[key + 1] !== tail || keys[key + 2] !== shape) continue;
      if (length <= 8 || sameMiddle(view, start, this.view, this.offsets[2 * entry], length)) return entry;
    }
    return this.file(slot, head, tail, shape, hash);
  }

  private file(slot: number, head: number, tail: number, shape: number, hash: number): number {
    const entry = this.entries;
    const key = entry * KEY_WORDS;
    if (key + KEY_WORDS > this.keys.length) this.keys = grownArray(this.keys, key + KEY_WORDS);
    const { keys } = this;
    keys[key] = head;
    keys[key + 1] = tail;
    keys[key + 2] = shape;
    keys[key + 3] = hash;
    this.slots[slot] = entry;
    if (entry * 3 > this.slots.length) this.growSlots();
    return entry;
  }

  private growSlots(): void {
    const slots = new Int32Array(this.slots.length * 2);
    for (let entry = 1; entry <= this.entries; entry++) {
      let slot = this.keys[entry * KEY_WORDS + 3] >>> (Math.clz32(slots.length) + 1);
      for (let probes = 0; probes < MOST_PROBES && slots[slot] !== 0; probes++) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry;
    }
    this.slots = slots;
  }

  private append({ typed, original, typedView, originalView }: RowsToAdd, cell: number): number {
    const entry = this.entries++;
    if (entry === this.kinds.length) {
      this.kinds = grownArray(this.kinds, entry + 1);
      this.offsets = grownArray(this.offsets, 2 * this.kinds.length + 1);
    }
    const kind = (typed.kinds as Uint8Array)[cell];
    this.kinds[entry] = kind;
    this.copy(originalView, original.offsets[cell], original.offsets[cell + 1]);
    this.offsets[2 * entry + 1] = this.size;
    const mayDiffer = kind !== Kind.String && typed.bytes !== original.bytes;
    if (mayDiffer) this.copy(typedView, typed.offsets[cell], typed.offsets[cell + 1]);
    this.offsets[2 * entry + 2] = this.size;
    return entry;
  }

  private copy(source: DataView, start: number, end: number): void {
    const size = this.size + end - start;
    if (size > this.bytes.length) this.setBytes(grownBuffer(this.bytes, this.size, size));
    copyWords(source, start, this.view, this.size, end - start);
    this.size = size;
  }

  private setBytes(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
