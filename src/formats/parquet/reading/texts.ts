import { grownArray, grownBuffer, viewOf } from '../../../base/bytes.js';
import type { Kind } from '../../../base/table/batch.js';
import { POWERS_OF_TEN } from '../bytes.js';
import type { Values } from './values.js';

/** The texts of some values, with their kinds. Strings are as the file has them, and may be invalid UTF-8. */
export interface Texts extends Values {
  /** They lie in `bytes` in this order. */
  readonly count: number;
  readonly kinds: Uint8Array;
}

/** A column's next cells: those from `position` up to `length` are unread. Each is an index of `texts`, or -1 for null. */
export interface CellRun {
  readonly ids: Int32Array;
  readonly texts: Texts;
  readonly length: number;
  position: number;
  /** Replaces the run with the next, of at least one cell and at most `most`. */
  refill(most: number): void;
  /** How many of the structs around a null cell are null too. */
  nullStructs?(slot: number): number;
  /** Called after a row group's last row, to check that the column has ended too. */
  finish(): void;
}

/** Prints the value at bytes `start` up to `end`, and returns its kind. */
export type Printer = (out: TextBuffer, values: Values, start: number, end: number) => Kind;

const [MINUS, POINT, ZERO] = Buffer.from('-.0');
/** Room for any one value that is printed byte by byte. */
const ROOM = 64;

/** Prints values one after another, with no string for a number or a date. */
export class TextBuffer {
  size = 0;
  private bytes: Buffer = Buffer.allocUnsafe(2 * ROOM);
  private offsets = new Int32Array(8);
  private kinds = new Uint8Array(8);
  private count = 0;

  byte(byte: number): void {
    this.bytes[this.size++] = byte;
  }

  text(text: string): void {
    this.bytes = grownBuffer(this.bytes, this.size, this.size + 3 * text.length + ROOM);
    this.size += this.bytes.write(text, this.size);
  }

  copy(bytes: Buffer): void {
    this.bytes = grownBuffer(this.bytes, this.size, this.size + bytes.length);
    this.size += bytes.copy(this.bytes, this.size);
  }

  /** Exactly `count` digits of a whole number that is safe and has no more than that. */
  digits(value: number, count: number): void {
    const { bytes, size: start } = this;
    let at = start + count;
    let rest = value;
    this.size = at;
    while (rest > 0x7fffffff) {
      const high = Math.floor(rest / 1e6);
      for (let low = (rest - high * 1e6) | 0, left = 6; left > 0; left--, low = (low / 10) | 0) {
        bytes[--at] = ZERO + (low % 10);
      }
      rest = high;
    }
    for (let small = rest | 0; at > start; small = (small / 10) | 0) bytes[--at] = ZERO + (small % 10);
  }

  /** A safe integer divided by ten to the power of `scale`, which is 22 at most, with that many decimals. */
  decimal(units: number, scale: number): void {
    if (units < 0) this.byte(MINUS);
    const magnitude = Math.abs(units);
    let count = scale + 1;
    while (magnitude >= POWERS_OF_TEN[count]) count++;
    this.digits(magnitude, count);
    if (scale === 0) return;
    const { bytes } = this;
    const point = this.size - scale;
    for (let at = this.size++; at > point; at--) bytes[at] = bytes[at - 1];
    bytes[point] = POINT;
  }

  /** Drops the zeros that end a fraction, and then a bare point. */
  trimFraction(): void {
    while (this.bytes[this.size - 1] === ZERO) this.size--;
    if (this.bytes[this.size - 1] === POINT) this.size--;
  }

  /** Ends a value. */
  end(kind: Kind): void {
    if (this.count + 2 > this.offsets.length) {
      this.offsets = grownArray(this.offsets, this.count + 2);
      this.kinds = grownArray(this.kinds, this.offsets.length);
    }
    this.kinds[this.count] = kind;
    this.offsets[++this.count] = this.size;
    if (this.size + ROOM > this.bytes.length) this.bytes = grownBuffer(this.bytes, this.size, this.size + ROOM);
  }

  /** Adds whole values, which lie back to back in `text` and have these ends. */
  addAll(text: Buffer, ends: Uint32Array, kinds: Uint8Array): void {
    const { count, size } = this;
    this.offsets = grownArray(this.offsets, count + ends.length + 1);
    this.kinds = grownArray(this.kinds, this.offsets.length);
    this.offsets.set(ends, count + 1);
    this.kinds.set(kinds, count);
    this.count += ends.length;
    for (let value = count + 1; size > 0 && value <= this.count; value++) this.offsets[value] += size;
    this.bytes = grownBuffer(this.bytes, size, size + text.length + ROOM);
    this.size += text.copy(this.bytes, size);
  }

  /** The values since the last call, which are valid until another is printed. */
  take(): Texts {
    const { bytes, offsets, kinds, count } = this;
    this.size = this.count = 0;
    return { bytes, view: viewOf(bytes), starts: offsets, ends: offsets.subarray(1), kinds, count };
  }
}

export const NO_TEXTS = new TextBuffer().take();
