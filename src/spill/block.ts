// A block of records that fits the processor's cache, and the radix sort that makes a run of it.
import { grownArray, grownBuffer, viewOf } from '../base/bytes.js';
import type { Options } from '../base/options.js';
import { wantsKernel } from '../kernel/kernel.js';
import { SLACK } from '../keys/key-list.js';
import { sortInKernel } from './fast-sort.js';
import { copyWords, LONG_SIZE, RecordCursor, writeSize } from './records.js';

/** Fewer records than this are sorted by insertion. */
const FEW = 40;

export class RecordBlock extends RecordCursor {
  size = 0;
  count = 0;
  /** Where each record starts, and four bytes of its key; and the same again, for the radix sort to move them into. */
  private starts = new Uint32Array(64);
  private digits = new Uint32Array(0);
  private spareStarts = new Uint32Array(0);
  private spareDigits = new Uint32Array(0);
  private readonly counts = new Uint32Array(4 * 256);
  private sorted: Buffer = Buffer.alloc(0);

  /** Begins a record with a key. Returns the offset in `bytes` for its payload, which may take `room` bytes. */
  begin(key: DataView, start: number, end: number, room: number): number {
    this.reserve(end - start + room + 10);
    this.keyStart = writeSize(this.bytes, this.words, this.size + 1, end - start);
    return copyWords(key, start, end, this.words, this.keyStart);
  }

  /** Ends the record's payload at this offset. */
  close(end: number): void {
    const { size: start } = this;
    const size = end - this.keyStart;
    if (size >= LONG_SIZE) this.bytes.copyWithin(start + 5, start + 1, end);
    this.size = writeSize(this.bytes, this.words, start, size) + end - start - 1;
    this.list(start);
  }

  /** Adds the first `most` of some whole records. The cursor is left at the last one. */
  addRecords(records: Uint8Array, most = Infinity): void {
    this.reserve(records.length);
    this.bytes.set(records, this.size);
    for (let left = most, end = this.size + records.length; left > 0 && this.size < end; left--) {
      this.moveTo(this.size);
      this.list(this.size);
      this.size = this.end;
    }
  }

  /** Empties the block, and gives its records as they came. They are valid until the next is added. */
  take(): Buffer {
    const { size } = this;
    this.size = this.count = 0;
    return this.bytes.subarray(0, size);
  }

  /**
   * Empties the block, and gives its records in the order of their keys, and equal keys in the order they came. They are
   * valid until any block is sorted again.
   */
  takeSorted(options: Pick<Options, 'engine'> = {}): Buffer {
    const { count, size } = this;
    const records = this.take();
    const fast = wantsKernel(options, size) && sortInKernel(records, count);
    if (fast) return fast;
    this.sortStarts(count);
    this.sorted = grownBuffer(this.sorted, 0, size + SLACK);
    const [target, { starts }] = [viewOf(this.sorted), this];
    for (let index = 0, at = 0; index < count; index++) {
      this.moveTo(starts[index]);
      at = copyWords(this.words, this.start, this.end, target, at);
    }
    return this.sorted.subarray(0, size);
  }

  private reserve(length: number): void {
    if (this.size + length + SLACK <= this.bytes.length) return;
    this.bytes = grownBuffer(this.bytes, this.size, this.size + length + SLACK);
    this.words = viewOf(this.bytes);
  }

  private list(start: number): void {
    if (this.count === this.starts.length) this.starts = grownArray(this.starts, this.count + 1);
    this.starts[this.count++] = start;
  }

  /** Sorts by the keys' first four bytes, then each stretch that ties by the next four, and so on. */
  private sortStarts(count: number): void {
    const { starts, words } = this;
    this.digits = grownArray(this.digits, count);
    this.spareDigits = grownArray(this.spareDigits, count);
    this.spareStarts = grownArray(this.spareStarts, count);
    const { digits } = this;
    const pending = [0, count, 0];
    while (pending.length > 0) {
      const [depth, to, from] = [pending.pop() as number, pending.pop() as number, pending.pop() as number];
      for (let index = from; index < to; index++) {
        this.moveTo(starts[index]);
        const [at, left] = [this.keyStart + depth, this.keyEnd - this.keyStart - depth];
        digits[index] = left >= 4 ? words.getUint32(at) : left <= 0 ? 0 : words.getUint32(at) & (-1 << (32 - 8 * left));
      }
      if (to - from < FEW) this.insertionSort(from, to);
      else this.radixSort(from, to);
      for (let first = from, last = from + 1; first < to; first = last++) {
        while (last < to && digits[last] === digits[first]) last++;
        if (last - first === 1) continue;
        // No key is the start of another, so if one of these ends here, they all do.
        this.moveTo(starts[first]);
        if (this.keyEnd - this.keyStart > depth + 4) pending.push(first, last, depth + 4);
      }
    }
  }

  private insertionSort(from: number, to: number): void {
    const { digits, starts } = this;
    for (let index = from + 1; index < to; index++) {
      const [digit, start] = [digits[index], starts[index]];
      let place = index;
      for (; place > from && digits[place - 1] > digit; place--) {
        digits[place] = digits[place - 1];
        starts[place] = starts[place - 1];
      }
      digits[place] = digit;
      starts[place] = start;
    }
  }

  /** One stable pass for each byte in which the records differ, the lowest first. */
  private radixSort(from: number, to: number): void {
    const { counts } = this;
    let { digits, starts, spareDigits, spareStarts } = this;
    counts.fill(0);
    for (let index = from; index < to; index++) {
      const digit = digits[index];
      counts[digit & 0xff]++;
      counts[256 + ((digit >>> 8) & 0xff)]++;
      counts[512 + ((digit >>> 16) & 0xff)]++;
      counts[768 + (digit >>> 24)]++;
    }
    for (let shift = 0, table = 0; shift < 32; shift += 8, table += 256) {
      if (counts[table + ((digits[from] >>> shift) & 0xff)] === to - from) continue;
      for (let byte = 0, place = from; byte < 256; byte++) {
        const count = counts[table + byte];
        counts[table + byte] = place;
        place += count;
      }
      for (let index = from; index < to; index++) {
        const place = counts[table + ((digits[index] >>> shift) & 0xff)]++;
        spareDigits[place] = digits[index];
        spareStarts[place] = starts[index];
      }
      [digits, starts, spareDigits, spareStarts] = [spareDigits, spareStarts, digits, starts];
    }
    if (digits === this.digits) return;
    this.digits.set(digits.subarray(from, to), from);
    this.starts.set(starts.subarray(from, to), from);
  }
}
