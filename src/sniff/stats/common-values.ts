import type { Entries } from './entries.js';

/** So many values are kept. One that fills more than this share of a column is never dropped for good. */
const KEPT = 1024;

/** A value's key, its count since it was last taken in, and its claim to stay. */
export type CommonValue = [key: string, count: number, weight: number];

/** Finds the commonest values of a column that has too many to count them all (Misra and Gries' method). */
export class CommonValues {
  /** By hash, so that a rare value is turned away without becoming a string. */
  readonly values = new Map<number, CommonValue[]>();
  private size = 0;

  /** Takes the counts of a stretch of rows, with each value once. They come to `total`, and none is above `most`. */
  add(entries: Entries, total: number, most: number): void {
    const floor = Math.max(total / KEPT, 1);
    if (most <= floor && this.values.size === 0) return;
    for (let entry = 0; entry < entries.bytes.length; entry = entries.next(entry)) {
      const count = entries.count(entry);
      const hash = entries.hash(entry);
      if (count > floor || this.values.has(hash))
        this.take(hash, [entries.key(entry), count, Math.max(count - floor, 0)]);
    }
    this.prune();
  }

  merge(values: Iterable<[hash: number, CommonValue[]]>): void {
    for (const [hash, list] of values) for (const value of list) this.take(hash, value);
    this.prune();
  }

  private take(hash: number, value: CommonValue): void {
    const list = this.values.get(hash) ?? [];
    const known = list.find(([key]) => key === value[0]);
    if (known) [known[1], known[2]] = [known[1] + value[1], known[2] + value[2]];
    else {
      this.values.set(hash, [...list, value]);
      this.size++;
    }
  }

  private prune(): void {
    if (this.size <= 2 * KEPT) return;
    const all = [...this.values];
    const floor = Float64Array.from(all.flatMap(([, list]) => list.map(([, , weight]) => weight))).sort()[
      this.size - KEPT - 1
    ];
    this.values.clear();
    this.size = 0;
    for (const [hash, list] of all) {
      for (const [key, count, weight] of list) if (weight > floor) this.take(hash, [key, count, weight - floor]);
    }
  }
}
