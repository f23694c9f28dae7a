import { grownArray, viewOf } from '../bytes.js';
import { type Batch, Kind } from './batch.js';

/** Some cells of a row, as whole words: each cell's length, and then its bytes padded with zeros. */
export class KeyBuilder {
  words = new Int32Array(64);
  length = 0;
  private view?: DataView;
  private viewed?: Buffer;

  /** Cells at position `surplus` or later, which a row that keeps its own width may have, count too. */
  constructor(
    private readonly positions: readonly number[],
    private readonly surplus: number,
  ) {}

  of(batch: Batch, row: number): this {
    const { bytes } = batch;
    if (bytes !== this.viewed) [this.viewed, this.view] = [bytes, viewOf(bytes)];
    const first = batch.firstCell(row);
    const width = batch.rowWidth(row);
    this.length = 0;
    for (const position of this.positions) this.addCell(batch, position < width ? first + position : -1);
    for (let position = this.surplus; position < width; position++) this.addCell(batch, first + position);
    return this;
  }

  private addCell({ bytes, offsets, kinds }: Batch, cell: number): void {
    let from = cell < 0 ? 0 : offsets[cell];
    const end = cell < 0 ? 0 : offsets[cell + 1];
    const words = grownArray(this.words, this.length + ((end - from) >> 2) + 2);
    const view = this.view as DataView;
    let { length } = this;
    // In a typed table, the number 1 and the text "1" are different values.
    words[length++] = (end - from) ^ ((kinds && cell >= 0 ? kinds[cell] : Kind.String) << 28);
    for (; from + 4 <= end; from += 4) words[length++] = view.getInt32(from, true);
    if (from < end)
      words[length++] =
        bytes[from] | (from + 1 < end ? bytes[from + 1] << 8 : 0) | (from + 2 < end ? bytes[from + 2] << 16 : 0);
    this.words = words;
    this.length = length;
  }
}

/** In words. Keys lie in pages, so that growing copies none of them. */
const PAGE_SIZE = 2 ** 20;

/** An exact set of keys, whose latest ones can be taken out again. */
export class KeyLog {
  size = 0;
  private readonly pages: Int32Array[] = [];
  private used = Infinity;
  /** For each key: its hash, the key before it in its bucket (from 1, else 0), its page, and its offset there. */
  private entries = new Int32Array(1024);
  /** The latest key of each bucket, from 1. */
  private buckets = new Int32Array(256);
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  /** Returns whether the key is new. */
  add({ words, length }: KeyBuilder): boolean {
    let hash = this.seed;
    for (let at = 0; at < length; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const { entries, pages } = this;
    for (let key = this.buckets[hash & (this.buckets.length - 1)]; key > 0; key = entries[4 * key - 3]) {
      if (entries[4 * key - 4] !== hash) continue;
      const page = pages[entries[4 * key - 2]];
      const start = entries[4 * key - 1];
      let same = 0;
      while (same < length && page[start + 1 + same] === words[same]) same++;
      if (same === length && page[start] === length) return false;
    }
    this.append(words, length, hash);
    return true;
  }

  /** Forgets all but the first `size` keys. */
  truncate(size: number): void {
    const { entries, buckets } = this;
    for (; this.size > size; this.size--) {
      const entry = 4 * (this.size - 1);
      buckets[entries[entry] & (buckets.length - 1)] = entries[entry + 1];
      if (entries[entry + 2] === this.pages.length - 1) this.used = entries[entry + 3];
    }
  }

  private append(words: Int32Array, length: number, hash: number): void {
    const { pages } = this;
    if (this.used + length + 1 > (pages.at(-1)?.length ?? 0)) {
      pages.push(new Int32Array(Math.max(Math.min(1024 * 4 ** pages.length, PAGE_SIZE), length + 1)));
      this.used = 0;
    }
    const page = pages[pages.length - 1];
    const entry = 4 * this.size++;
    const entries = grownArray(this.entries, entry + 4);
    this.entries = entries;
    entries[entry] = hash;
    entries[entry + 2] = pages.length - 1;
    entries[entry + 3] = this.used;
    page[this.used++] = length;
    for (let at = 0; at < length; at++) page[this.used++] = words[at];
    const isCrowded = this.size > this.buckets.length;
    if (isCrowded) this.buckets = new Int32Array(4 * this.buckets.length);
    for (let key = isCrowded ? 1 : this.size; key <= this.size; key++) {
      const bucket = entries[4 * key - 4] & (this.buckets.length - 1);
      entries[4 * key - 3] = this.buckets[bucket];
      this.buckets[bucket] = key;
    }
  }
}
