import { grownArray, grownBuffer } from '../../base/bytes.js';
import type { Spool } from '../../base/io/spool.js';

/** Where a store puts the strings that come after its first `keptSize` bytes. */
export interface Overflow {
  spool: Spool;
  keptSize: number;
}

/**
 * Numbered strings as UTF-8, back to back. With an overflow, memory holds only the first and the latest ones, which
 * are the ones that the next cells mostly ask for.
 */
export class StringStore {
  count = 0;
  /** After `seek`, the string is `found[start]` up to `found[end]`, until the next call. */
  found: Buffer;
  start = 0;
  end = 0;
  private bytes: Buffer;
  private offsets = new Uint32Array(1024);
  /** The strings from offset `cut` on are in the spool, which has `spilled` bytes. They only pass through `bytes`. */
  private cut = Infinity;
  private spilled = 0;
  private fetched: Buffer = Buffer.alloc(0);

  /** `room` spares the copies of growing: its pages cost memory only once they are written to. */
  constructor(
    room: number,
    private readonly overflow?: Overflow,
  ) {
    this.found = this.bytes = Buffer.allocUnsafeSlow(room);
  }

  add(text: string): void {
    const start = this.offsets[this.count] - this.spilled;
    this.bytes = grownBuffer(this.bytes, start, start + Buffer.byteLength(text));
    this.endString(start + this.bytes.write(text, start));
  }

  /** Adds strings that lie back to back in `source`, in valid UTF-8, given the offset at which each ends. */
  addAll(source: Uint8Array, ends: Uint32Array): void {
    const first = this.offsets[this.count];
    const [start, size] = [first - this.spilled, ends[ends.length - 1]];
    this.bytes = grownBuffer(this.bytes, start, start + size);
    this.bytes.set(source.subarray(0, size), start);
    this.offsets = grownArray(this.offsets, this.count + ends.length + 1);
    for (let at = 0; at + 1 < ends.length; at++) this.offsets[++this.count] = first + ends[at];
    this.endString(start + size);
  }

  /** Points `found`, `start` and `end` at a string. Returns false if there is no such string. */
  seek(index: number): boolean {
    if (!Number.isInteger(index) || index < 0 || index >= this.count) return false;
    const { offsets, overflow, cut } = this;
    const offset = offsets[index];
    const length = offsets[index + 1] - offset;
    if (overflow && offset >= cut) {
      this.found = this.fetched = grownBuffer(this.fetched, 0, length);
      this.start = 0;
      overflow.spool.readAt(this.found.subarray(0, length), offset - cut);
    } else {
      this.found = this.bytes;
      this.start = offset;
    }
    this.end = this.start + length;
    return true;
  }

  close(): void {
    this.overflow?.spool.close();
  }

  private endString(end: number): void {
    this.offsets = grownArray(this.offsets, this.count + 2);
    this.offsets[++this.count] = end + this.spilled;

    const { overflow } = this;
    if (!overflow || end < overflow.keptSize) return;
    this.cut = Math.min(this.cut, end);
    overflow.spool.append(this.bytes.subarray(this.cut, end));
    this.spilled += end - this.cut;
  }
}
