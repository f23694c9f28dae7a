import { copyBytes, grownBuffer, viewOf } from '../../base/bytes.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { isContinuationByte } from '../../base/text.js';

/** A longer value is filed under its start and a fingerprint of the whole, so that memory stays bounded. */
export const LONGEST_VALUE = 256;
const ELLIPSIS = Buffer.from('…');
const FINGERPRINT_SIZE = 12;

/** The kind of a value whose source has no types. No null is ever counted, so its kind is free for this. */
export const UNTYPED = Kind.Null;

/** The words of a slot: the value's first and last four bytes, its length times 8 plus its kind, and its offset. */
const SLOT_WORDS = 4;
const PACKED_HEAD = 12;
const MIXER = 0x9e3779b1 | 0;

function mix(hash: number, word: number, mixer = MIXER): number {
  const mixed = Math.imul(hash ^ word, mixer);
  return mixed ^ (mixed >>> 15);
}

/** The first four bytes of a value, padded with zeros. `view` must reach three bytes past a shorter one. */
function headOf(view: DataView, start: number, length: number): number {
  return view.getInt32(start, true) & (-1 >>> (length < 4 ? 32 - 8 * length : 0));
}

function hashOf(view: DataView, start: number, length: number, shape: number): number {
  let hash = mix(Math.imul(shape, MIXER), headOf(view, start, length));
  for (let at = 4; at < length; at += 4) hash = mix(hash, view.getInt32(start + Math.min(at, length - 4), true));
  return hash;
}

/** A value with its count. `hash` is the same on every thread. */
export type Visitor = (bytes: Buffer, start: number, end: number, kind: number, count: number, hash: number) => void;

const clipped = Buffer.alloc(LONGEST_VALUE + ELLIPSIS.length + FINGERPRINT_SIZE);
const clippedView = viewOf(clipped);

/** Writes what a long value is filed under to `clipped`, and returns its length, which is above `LONGEST_VALUE`. */
function clip(bytes: Buffer, view: DataView, start: number, end: number): number {
  let stop = start + LONGEST_VALUE;
  while (isContinuationByte(bytes[stop])) stop--;
  const at = copyBytes(ELLIPSIS, 0, ELLIPSIS.length, clipped, copyBytes(bytes, start, stop, clipped, 0));
  let first = 1;
  let second = 2;
  for (let from = stop; from < end; from += 4) {
    const word = view.getInt32(Math.min(from, end - 4), true);
    first = mix(first, word);
    second = mix(second + first, word, 0x85ebca6b | 0);
  }
  for (const [index, word] of [first, second, end - start].entries()) clippedView.setInt32(at + 4 * index, word);
  return at + FINGERPRINT_SIZE;
}

/** The end of the text of a value that a `Visitor` was given: a long one is cut short with an ellipsis. */
export const textEnd = (start: number, end: number): number =>
  end - start > LONGEST_VALUE ? end - FINGERPRINT_SIZE : end;

/** Counts how often each value occurs, on bytes. */
export class ValueCounts {
  /** The number of distinct values. */
  size = 0;
  private slots = new Int32Array(4 * SLOT_WORDS);
  private counts = new Float64Array(4);
  private hashes = new Int32Array(4);
  private bytes: Buffer = Buffer.allocUnsafe(16);
  private view = viewOf(this.bytes);
  private used = 0;

  /** Counts the cells of a column that are not empty, in rows `first` to `end`, until `size` passes `limit`. Returns the next row. */
  addColumn(
    batch: Batch,
    view: DataView,
    column: number,
    isTyped: boolean,
    first: number,
    end: number,
    limit: number,
  ): number {
    const { offsets, rowStarts, width } = batch;
    const kinds = isTyped ? batch.kinds : undefined;
    let row = first;
    for (; row < end && this.size <= limit; row++) {
      const cell = (rowStarts ? rowStarts[row] : row * width) + column;
      if (rowStarts && cell >= rowStarts[row + 1]) continue;
      const start = offsets[cell] | 0;
      const length = (offsets[cell + 1] | 0) - start;
      const kind = kinds ? kinds[cell] : UNTYPED;
      if (length > LONGEST_VALUE) this.add(clippedView, 0, clip(batch.bytes, view, start, start + length), kind, 1);
      else if (length > 0) this.add(view, start, length, kind, 1);
    }
    return row;
  }

  private add(view: DataView, start: number, length: number, kind: number, count: number): void {
    const shape = (length << 3) | kind;
    const head = headOf(view, start, length);
    const tail = length > 4 ? view.getInt32(start + length - 4, true) : 0;
    const hash = hashOf(view, start, length, shape);
    const { slots, counts } = this;
    const mask = counts.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const key = slot * SLOT_WORDS;
      const found = slots[key + 2];
      if (found === shape && slots[key] === head) {
        if (length > 4 && (slots[key + 1] !== tail || !this.hasMiddle(slots[key + 3], view, start, length))) continue;
        counts[slot] += count;
        return;
      }
      if (found !== 0) continue;
      slots[key] = head;
      slots[key + 1] = tail;
      slots[key + 2] = shape;
      slots[key + 3] = this.store(view, start, length);
      counts[slot] = count;
      this.hashes[slot] = hash;
      if (3 * ++this.size > counts.length) this.grow();
      return;
    }
  }

  /** Visits the values, in no particular order. */
  forEach(visit: Visitor): void {
    const { slots, counts, hashes, bytes } = this;
    for (let slot = 0, key = 0; this.size > 0 && slot < counts.length; slot++, key += SLOT_WORDS) {
      const shape = slots[key + 2];
      if (shape !== 0)
        visit(bytes, slots[key + 3], slots[key + 3] + (shape >> 3), shape & 7, counts[slot], hashes[slot]);
    }
  }

  /** The counts as bytes: for each, the count as a double, the value's length times 8 plus its kind, and its bytes. */
  pack(): Buffer {
    const packed = Buffer.allocUnsafe(this.used + PACKED_HEAD * this.size);
    const view = viewOf(packed);
    let at = 0;
    this.forEach((bytes, start, end, kind, count) => {
      view.setFloat64(at, count, true);
      view.setInt32(at + 8, ((end - start) << 3) | kind, true);
      at = copyBytes(bytes, start, end, packed, at + PACKED_HEAD);
    });
    return packed;
  }

  addPacked(packed: Buffer): void {
    const view = paddedView(packed);
    for (let at = 0; at < packed.length; ) {
      const shape = view.getInt32(at + 8, true);
      this.add(view, at + PACKED_HEAD, shape >> 3, shape & 7, view.getFloat64(at, true));
      at += PACKED_HEAD + (shape >> 3);
    }
  }

  clear(): void {
    if (this.size > 0) this.slots.fill(0);
    this.size = this.used = 0;
  }

  private hasMiddle(offset: number, view: DataView, start: number, length: number): boolean {
    for (let at = 4; at < length - 4; at += 4) {
      if (this.view.getInt32(offset + at, true) !== view.getInt32(start + at, true)) return false;
    }
    return true;
  }

  private store(view: DataView, start: number, length: number): number {
    const offset = this.used;
    this.used += length;
    if (this.used + 4 > this.bytes.length) {
      this.bytes = grownBuffer(this.bytes, offset, this.used + 4);
      this.view = viewOf(this.bytes);
    }
    for (let at = 0; at < length - 4; at += 4) this.view.setInt32(offset + at, view.getInt32(start + at, true), true);
    const last = Math.max(length - 4, 0);
    this.view.setInt32(offset + last, view.getInt32(start + last, true), true);
    return offset;
  }

  private grow(): void {
    const { slots, counts, hashes } = this;
    this.slots = new Int32Array(2 * slots.length);
    this.counts = new Float64Array(2 * counts.length);
    this.hashes = new Int32Array(2 * counts.length);
    const mask = this.counts.length - 1;
    for (let old = 0; old < counts.length; old++) {
      if (slots[old * SLOT_WORDS + 2] === 0) continue;
      let slot = hashes[old] & mask;
      while (this.slots[slot * SLOT_WORDS + 2] !== 0) slot = (slot + 1) & mask;
      for (let word = 0; word < SLOT_WORDS; word++)
        this.slots[slot * SLOT_WORDS + word] = slots[old * SLOT_WORDS + word];
      this.counts[slot] = counts[old];
      this.hashes[slot] = hashes[old];
    }
  }
}

/** A view of the first `length` bytes that whole words can be read from, also at its end. */
export function paddedView(bytes: Buffer, length = bytes.length): DataView {
  const isPadded = bytes.byteOffset + length + 3 <= bytes.buffer.byteLength;
  return isPadded
    ? new DataView(bytes.buffer, bytes.byteOffset, length + 3)
    : viewOf(Buffer.concat([bytes, Buffer.alloc(3)]));
}
