// Merges sorted runs of records, with a tree of losers: each inner node holds the run that lost the match there, so the
// next record takes one comparison for each level.
import { compareKeys } from '../keys/key-list.js';
import type { RecordCursor, RunReader } from './records.js';

/** So many bytes of each run's key are kept as a number, which decides most matches. */
const PREFIX_SIZE = 6;

function prefixOf({ words, keyStart, keyEnd }: RecordCursor): number {
  const length = keyEnd - keyStart;
  const high =
    length >= 4
      ? words.getUint32(keyStart)
      : length === 0
        ? 0
        : (words.getUint32(keyStart) & (-1 << (32 - 8 * length))) >>> 0;
  return (
    high * 0x10000 +
    (length > 5 ? words.getUint16(keyStart + 4) : length > 4 ? words.getUint16(keyStart + 4) & 0xff00 : 0)
  );
}

export class Merger {
  private readonly losers: Int32Array;
  /** Infinite for a run that has ended. */
  private readonly prefixes: Float64Array;
  private winner = -1;

  /** Of equal keys, those of an earlier run come first. */
  constructor(private readonly runs: readonly RunReader[]) {
    this.losers = new Int32Array(runs.length);
    this.prefixes = Float64Array.from(runs, (run) => (run.next() ? prefixOf(run) : Infinity));
  }

  /** The next record, which is valid until the next call; undefined after the last. */
  next(): RecordCursor | undefined {
    const { runs, prefixes, losers } = this;
    if (runs.length === 0) return undefined;
    let { winner } = this;
    if (winner < 0) winner = this.play(1);
    else if (prefixes[winner] < Infinity) {
      const run = runs[winner];
      const prefix = run.next() ? prefixOf(run) : Infinity;
      // A short key that repeats has won already.
      if (prefix === prefixes[winner] && run.keyEnd - run.keyStart <= PREFIX_SIZE) return run;
      prefixes[winner] = prefix;
      for (let node = (winner + runs.length) >> 1; node > 0; node >>= 1) {
        const rival = losers[node];
        if (!this.beats(rival, winner)) continue;
        losers[node] = winner;
        winner = rival;
      }
    }
    this.winner = winner;
    return prefixes[winner] < Infinity ? runs[winner] : undefined;
  }

  private beats(a: number, b: number): boolean {
    const { prefixes, runs } = this;
    if (prefixes[a] !== prefixes[b]) return prefixes[a] < prefixes[b];
    if (prefixes[a] === Infinity) return a < b;
    const [first, second] = [runs[a], runs[b]];
    const order = compareKeys(first.words, first.keyStart, first.keyEnd, second.words, second.keyStart, second.keyEnd);
    return (order || a - b) < 0;
  }

  /** Plays the first matches below a node, and returns their winner. The runs are the leaves. */
  private play(node: number): number {
    if (node >= this.runs.length) return node - this.runs.length;
    const [left, right] = [this.play(2 * node), this.play(2 * node + 1)];
    const isLeft = this.beats(left, right);
    this.losers[node] = isLeft ? right : left;
    return isLeft ? left : right;
  }
}
