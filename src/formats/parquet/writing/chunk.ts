import { grownArray, grownBuffer } from '../../../base/bytes.js';
import { type Batch, Kind } from '../../../base/table/batch.js';
import { MISFIT, RESPELL, RESPELL_GROWTH } from '../../../values/reading.js';
import type { ColumnRule } from '../../../values/typer.js';
import { copyWords, viewOf } from '../bytes.js';

/** Entries are numbered in 16 bits, so a chunk has fewer rows than this. */
export const ROW_LIMIT = 0x10000;

/**
 * One column of one row group, still as text. Equal cells mostly share an entry, which is then typed, judged and
 * converted just once. Entry 0 stands for null. An entry of the kind `Null` is an empty cell, which is null unless the column
 * is text.
 */
export interface Chunk {
  /** Each row's entry. */
  readonly ids: Uint16Array;
  /** Each entry's kind. */
  readonly kinds: Uint8Array;
  /**
   * Entry `i` as it was written is `bytes` from `offsets[2 * i]` to the next offset. Up to the one after that follows
   * its kind's spelling, if that is another (`1,5` and `1.5`).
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
/** Such a column looks again after this many row groups. */
const RESTING_GROUPS = 4;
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

/** Told of a column's first cell that does not fit the type inferred for it. */
export type MisfitListener = (batch: Batch, row: number) => void;

export class ChunkBuilder {
  private ids: Uint16Array;
  private entries = 1;
  private kinds = new Uint8Array(4);
  private offsets = new Int32Array(9);
  private keys = new Int32Array(4 * KEY_WORDS);
  private slots = new Int32Array(8);
  private bytes: Buffer = Buffer.allocUnsafe(16);
  private view = viewOf(this.bytes);
  private size = 0;
  private isSharing = true;
  private restLeft = 0;

  /** The column starts with `rows` nulls. */
  constructor(
    private rows: number,
    private readonly rule: ColumnRule,
    private onMisfit?: MisfitListener,
  ) {
    this.ids = new Uint16Array(rows);
  }

  /** `view` is of the batch's bytes. */
  add(batch: Batch, view: DataView, column: number): void {
    const { rowCount, rowStarts, width, offsets } = batch;
    const kinds = this.rule === 'text' ? undefined : batch.kinds;
    const first = this.rows;
    this.rows += rowCount;
    if (this.rows > this.ids.length) {
      const { ids } = this;
      this.ids = new Uint16Array(Math.min(2 * this.rows, ROW_LIMIT));
      this.ids.set(ids);
    }
    const { ids } = this;
    for (let row = 0; row < rowCount; row++) {
      const cell = (rowStarts ? rowStarts[row] : row * width) + column;
      const isMissing = rowStarts ? cell >= rowStarts[row + 1] : column >= width;
      const kind = isMissing ? Kind.Null : kinds ? kinds[cell] : Kind.String;
      let entry = 0;
      if (kind !== Kind.Null) {
        const start = offsets[cell] | 0;
        const end = offsets[cell + 1] | 0;
        entry = this.isSharing ? this.find(view, start, end - start, kind) : this.entries;
        if (entry === this.entries && !this.append(batch.bytes, view, start, end, kind)) {
          this.onMisfit?.(batch, row);
          this.onMisfit = undefined;
        }
      }
      ids[first + row] = entry;
      if (first + row === TRIAL_ROWS) this.judgeSharing(TRIAL_ROWS);
    }
  }

  /** The rows since the last call, which are valid until more are added. */
  take(): Chunk {
    const { rows, entries } = this;
    const chunk = {
      ids: this.ids.subarray(0, rows),
      kinds: this.kinds.subarray(0, entries),
      offsets: this.offsets.subarray(0, 2 * entries + 1),
      bytes: this.bytes.subarray(0, this.size),
    };
    // Columns that are large by turns must not each keep a large buffer.
    if (this.size * 4 < this.bytes.length) this.setBytes(Buffer.allocUnsafe(this.size));
    this.judgeSharing(rows);
    this.isSharing ||= --this.restLeft === 0;
    this.slots.fill(0);
    this.rows = this.size = 0;
    this.entries = 1;
    return chunk;
  }

  private judgeSharing(rows: number): void {
    if (!this.isSharing || this.entries < 0.9 * rows) return;
    this.isSharing = false;
    this.restLeft = RESTING_GROUPS;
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

  /** Adds an entry, with the kind that the column's rule gives it. False if it does not fit, and so is a string. */
  private append(bytes: Buffer, view: DataView, start: number, end: number, givenKind: number): boolean {
    const { rule } = this;
    const entry = this.entries++;
    if (entry === this.kinds.length) {
      this.kinds = grownArray(this.kinds, entry + 1);
      this.offsets = grownArray(this.offsets, 2 * this.kinds.length + 1);
    }
    const isRead = typeof rule !== 'string';
    const kind = !isRead ? givenKind : start === end ? Kind.Null : rule.kindOf(bytes, start, end);
    const length = end - start;
    const needed = this.size + length + (kind & RESPELL ? length + RESPELL_GROWTH : 0);
    if (needed > this.bytes.length) this.setBytes(grownBuffer(this.bytes, this.size, needed));
    copyWords(view, start, this.view, this.size, length);
    this.offsets[2 * entry + 1] = this.size += length;
    if (isRead && kind & RESPELL) this.size = rule.respell(bytes, start, end, this.bytes, this.size);
    this.offsets[2 * entry + 2] = this.size;
    this.kinds[entry] = kind === MISFIT ? Kind.String : kind & ~RESPELL;
    return kind !== MISFIT;
  }

  private setBytes(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
