// Tells threads at which line and row their chunks start, for plans whose steps use those. Each thread first counts the
// lines and rows of its chunk and posts them, and the committer posts the true place of each chunk that it reaches. A
// chunk's place is then the latest true one plus the counts since. The committer checks it, so a wrong one only costs time.
import type { Position } from '../../base/decoder.js';

export type Place = Pick<Position, 'line' | 'row'>;

/** An entry has a chunk's counts and its true place, each after a mark: the chunk's number plus one, once it is posted. */
const [COUNTS, TRUE_PLACE, ENTRY_SIZE] = [0, 3, 6];

/** A thread that has claimed a chunk posts its counts within milliseconds, unless it has died. */
const PATIENCE_MS = 2000;

export class PlaceBoard {
  private readonly values: Float64Array;
  /** The number of posts so far. Changing and reading it atomically also orders the values. */
  private readonly posts: Int32Array;

  constructor(memory: SharedArrayBuffer) {
    this.posts = new Int32Array(memory, 0, 1);
    this.values = new Float64Array(memory, 8);
  }

  /** For at most `slotCount` chunks in work at a time. */
  static allocate(slotCount: number): SharedArrayBuffer {
    return new SharedArrayBuffer(8 + 8 * ENTRY_SIZE * 2 * slotCount);
  }

  /** Without counts, it says that none will come. */
  postCounts(chunk: number, counts: Place = { line: Number.NaN, row: Number.NaN }): void {
    if (!this.read(chunk, COUNTS)) this.post(chunk, COUNTS, counts);
  }

  postTruePlace(chunk: number, place: Place): void {
    this.post(chunk, TRUE_PLACE, place);
  }

  /** Undefined if it cannot be had. `first` is the place of `firstChunk`, at which the chunk's input starts. */
  placeOf(chunk: number, firstChunk: number, first: Place): Place | undefined {
    const sum = { line: 0, row: 0 };
    for (let earlier = chunk; !Number.isNaN(sum.row); ) {
      const posts = Atomics.load(this.posts, 0);
      const known = earlier === firstChunk ? first : this.read(earlier, TRUE_PLACE);
      if (known) return { line: known.line + sum.line, row: known.row + sum.row };
      const counts = this.read(earlier - 1, COUNTS);
      if (counts) [sum.line, sum.row, earlier] = [sum.line + counts.line, sum.row + counts.row, earlier - 1];
      else if (Atomics.wait(this.posts, 0, posts, PATIENCE_MS) === 'timed-out') break;
    }
    return undefined;
  }

  private offsetOf(chunk: number, part: number): number {
    return ((chunk * ENTRY_SIZE) % this.values.length) + part;
  }

  private post(chunk: number, part: number, { line, row }: Place): void {
    const at = this.offsetOf(chunk, part);
    [this.values[at + 1], this.values[at + 2], this.values[at]] = [line, row, chunk + 1];
    Atomics.add(this.posts, 0, 1);
    Atomics.notify(this.posts, 0);
  }

  private read(chunk: number, part: number): Place | undefined {
    const at = this.offsetOf(chunk, part);
    return this.values[at] === chunk + 1 ? { line: this.values[at + 1], row: this.values[at + 2] } : undefined;
  }
}
