// Walks two sorters in step, a key at a time. It serves joins and comparisons whose tables do not fit the memory.
import { grownBuffer, viewOf } from '../base/bytes.js';
import type { Events } from '../base/events.js';
import { Spool } from '../base/io/spool.js';
import { compareKeys, SLACK } from '../keys/key-list.js';
import { copyWords, RecordCursor, RunReader } from './records.js';
import { LatestKey, PLACE_SIZE, type RowSorter } from './row-sorter.js';

const BUFFER_SIZE = 256 * 1024;

/** The records of one key, to be read any number of times. Those of a very common key go to a temporary file. */
export class KeyRecords {
  count = 0;
  private readonly latest = new RecordCursor();
  private size = 0;
  private earlier?: Spool;

  constructor(private readonly name: string) {}

  add({ words, start, end }: RecordCursor): void {
    const { latest } = this;
    if (this.size > BUFFER_SIZE) {
      this.earlier ??= new Spool(this.name);
      this.earlier.append(latest.bytes.subarray(0, this.size));
      this.size = 0;
    }
    if (this.size + end - start + SLACK > latest.bytes.length) {
      latest.bytes = grownBuffer(latest.bytes, this.size, this.size + end - start + SLACK);
      latest.words = viewOf(latest.bytes);
    }
    this.size = copyWords(words, start, end, latest.words, this.size);
    this.count++;
  }

  /** The only record, or the first. */
  get first(): RecordCursor {
    if (this.earlier) return this[Symbol.iterator]().next().value as RecordCursor;
    this.latest.moveTo(0);
    return this.latest;
  }

  *[Symbol.iterator](): Generator<RecordCursor> {
    const { earlier, latest } = this;
    const reader = earlier && new RunReader(earlier, { start: 0, end: earlier.size }, BUFFER_SIZE);
    while (reader?.next()) yield reader;
    for (let at = 0; at < this.size; at = latest.end) {
      latest.moveTo(at);
      yield latest;
    }
  }

  clear(): void {
    this.earlier?.close();
    this.earlier = undefined;
    this.size = this.count = 0;
  }
}

export interface KeyVisitor {
  /** Takes a left record, the `index`th of its key from 0, with the right records of that key. */
  left(record: RecordCursor, index: number, matches: KeyRecords): void;
  /** Takes the right records of a key once they are done with, and the number of left ones that it had. */
  right(records: KeyRecords, leftCount: number): void;
}

/** Both sorters' keys end with the rows' places, which are not compared. It yields now and then, and closes the two. */
export function* mergeByKey(
  left: RowSorter,
  right: RowSorter,
  phase: string,
  events: Events,
  visitor: KeyVisitor,
): Generator<undefined> {
  const others = yield* right.sorted();
  const [matches, leftKey, rightKey] = [new KeyRecords(right.shape.files[0]), new LatestKey(), new LatestKey()];
  let ahead = others.next();
  let leftCount = 0;
  /** Is done with the right records at hand, and takes those of the next key. */
  function advance(takesNext: boolean): void {
    if (matches.count > 0) visitor.right(matches, leftCount);
    matches.clear();
    leftCount = 0;
    if (!takesNext || !ahead) return;
    rightKey.changesAt(ahead, PLACE_SIZE);
    for (; ahead && rightKey.isAt(ahead, PLACE_SIZE); ahead = others.next()) matches.add(ahead);
  }
  /** Negative if the next right key comes before the left one. */
  const order = (): number =>
    ahead
      ? compareKeys(ahead.words, ahead.keyStart, ahead.keyEnd - PLACE_SIZE, leftKey.words, 0, leftKey.offsets[1])
      : 1;
  try {
    yield* left.visit(phase, events, (record) => {
      if (leftKey.changesAt(record, PLACE_SIZE)) {
        let next = order();
        for (; next < 0; next = order()) advance(true);
        advance(next === 0);
      }
      visitor.left(record, leftCount++, matches);
    });
    for (let keys = 1; ahead; keys++) {
      advance(true);
      if (keys % 4096 === 0) yield;
    }
    advance(false);
  } finally {
    matches.clear();
    left.close();
    right.close();
  }
}
