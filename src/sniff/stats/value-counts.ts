import { copyBytes, grownBuffer, viewOf } from '../../base/bytes.js';
import type { Batch } from '../../base/table/batch.js';
import { isContinuationByte } from '../../base/text.js';
import { Entries, entrySize, FINGERPRINT_SIZE, HASH, LONGEST_VALUE, SHAPE, TEXT, UNTYPED } from './entries.js';

const ELLIPSIS = Buffer.from('…');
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

const NO_ENTRIES = new Entries(Buffer.alloc(0));
const NO_SLOTS = new Int32Array(1);

/** Where the columns are counted one at a time, allocating for each would take longer than counting. */
let spare: [slots: Int32Array<ArrayBuffer>, room: Entries] | undefined;
const MOST_SPARE_SLOTS = 4096;

/** Counts how often each value occurs, on bytes. */
export class ValueCounts {
  /** The number of distinct values, and the bytes of their entries. */
  size = 0;
  byteLength = 0;
  /** Each holds an entry's offset plus one, or 0. */
  private slots = NO_SLOTS;
  private room = NO_ENTRIES;

  /** The values in the order in which they came. They are valid until more are added. */
  get entries(): Entries {
    return new Entries(this.room.bytes.subarray(0, this.byteLength));
  }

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
      if (length > LONGEST_VALUE) this.add(clippedView, 0, clip(batch.bytes, view, start, start + length), kind);
      else if (length > 0) this.add(view, start, length, kind);
    }
    return row;
  }

  addAll(entries: Entries): void {
    for (let entry = 0; entry < entries.bytes.length; entry = entries.next(entry))
      this.add(entries.view, entry + TEXT, entries.length(entry), entries.kind(entry), entries.count(entry));
  }

  clear(): void {
    this.slots.fill(0);
    this.size = this.byteLength = 0;
  }

  /** Clears it, and leaves its memory to the next that needs some. Its entries stay valid until then. */
  release(): void {
    if (this.size > 0 && this.slots.length <= MOST_SPARE_SLOTS) spare = [this.slots.fill(0), this.room];
    [this.slots, this.room, this.size, this.byteLength] = [NO_SLOTS, NO_ENTRIES, 0, 0];
  }

  private add(view: DataView, start: number, length: number, kind: number, count = 1): void {
    if (2 * this.size + 2 > this.slots.length) this.grow();
    const shape = (length << 3) | kind;
    const hash = hashOf(view, start, length, shape);
    const { slots } = this;
    const own = this.room.view;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot] - 1;
      if (own.getInt32(entry + HASH, true) !== hash || own.getInt32(entry + SHAPE, true) !== shape) continue;
      let isSame = own.getInt32(entry + TEXT, true) === headOf(view, start, length);
      for (let at = length - 4; isSame && at > 0; at -= 4)
        isSame = own.getInt32(entry + TEXT + at, true) === view.getInt32(start + at, true);
      if (!isSame) continue;
      own.setFloat64(entry, own.getFloat64(entry, true) + count, true);
      return;
    }
    const entry = this.byteLength;
    slots[slot] = entry + 1;
    this.size++;
    this.byteLength += entrySize(length);
    if (this.byteLength > own.byteLength)
      this.room = new Entries(grownBuffer(this.room.bytes, entry, Math.max(this.byteLength, 384)));
    const target = this.room.view;
    target.setFloat64(entry, count, true);
    target.setInt32(entry + HASH, hash, true);
    target.setInt32(entry + SHAPE, shape, true);
    target.setFloat64(this.byteLength - 8, 0);
    target.setInt32(entry + TEXT, headOf(view, start, length), true);
    for (let at = length - 4; at > 0; at -= 4)
      target.setInt32(entry + TEXT + at, view.getInt32(start + at, true), true);
  }

  private grow(): void {
    if (spare && this.size === 0) {
      [[this.slots, this.room], spare] = [spare, undefined];
      return;
    }
    const { room } = this;
    const slots = new Int32Array(Math.max(2 * this.slots.length, 16));
    for (let entry = 0; entry < this.byteLength; entry = room.next(entry)) {
      let slot = room.hash(entry) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry + 1;
    }
    this.slots = slots;
  }
}

/** A view of the first `length` bytes that whole words can be read from, also at its end. */
export function paddedView(bytes: Buffer, length = bytes.length): DataView {
  const isPadded = bytes.byteOffset + length + 3 <= bytes.buffer.byteLength;
  return isPadded
    ? new DataView(bytes.buffer, bytes.byteOffset, length + 3)
    : viewOf(Buffer.concat([bytes, Buffer.alloc(3)]));
}
