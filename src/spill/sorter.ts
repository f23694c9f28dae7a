// The one spill: a stable sort of records by their keys, at any size. Blocks of records are sorted into runs, on any
// thread. The runs go to a spool, which moves to a temporary file when it outgrows its memory, and are merged at the end.
//
// Every step that outgrows its memory falls back on this. Sorting brings equal keys together however common one is, and
// a second sort, by the rows' places, brings back their order.
import { viewOf } from '../base/bytes.js';
import type { Events } from '../base/events.js';
import { Spool } from '../base/io/spool.js';
import { SLACK } from '../keys/key-list.js';
import { RecordBlock } from './block.js';
import { Merger } from './merger.js';
import { copyWords, type RecordCursor, RunReader, type RunSpan } from './records.js';

const KB = 1024;
/** Signals have a turn, and progress is told, after about this many bytes of records. */
const BYTES_PER_TURN = 256 * KB;

const clamp = (size: number, least: number, most: number): number => Math.floor(Math.min(Math.max(size, least), most));

export class Sorter {
  /** Records are added here. Call `settle` now and then. */
  readonly block = new RecordBlock();
  private spool: Spool;
  private runs: RunSpan[] = [];
  private passed = 0;
  private nextTurn = BYTES_PER_TURN;

  /** `name` is that of the input, for errors. It takes about `memory` bytes at most. */
  constructor(
    private readonly name: string,
    private readonly memory: number,
  ) {
    this.spool = new Spool(name, Math.floor(0.75 * memory));
  }

  /** The bytes of all records so far. */
  get size(): number {
    return this.spool.size + this.block.size;
  }

  /** Makes a run of the block, if that is full. */
  settle(): void {
    if (this.block.size >= clamp(this.memory / 32, KB, 4096 * KB)) this.addRun(this.block.takeSorted());
  }

  /** Adds sorted records, which count as later than all that came before. */
  addRun(records: Uint8Array): void {
    if (this.block.size > 0) this.addRun(this.block.takeSorted());
    if (records.length > 0) this.runs.push({ start: this.spool.append(records), end: this.spool.size });
  }

  /**
   * Ends the adding, and returns the records in order. Where there are too many runs to read at once, it first merges
   * them into fewer, and yields meanwhile.
   */
  *sorted(): Generator<undefined, Merger> {
    this.addRun(Buffer.alloc(0));
    const mostRuns = clamp(this.memory / 4 / (16 * KB), 4, 4096);
    while (this.runs.length > mostRuns) {
      const [spool, runs] = [new Spool(this.name), [] as RunSpan[]];
      try {
        for (let first = 0; first < this.runs.length; first += mostRuns) {
          const start = spool.size;
          yield* copyRecords(this.merge(this.runs.slice(first, first + mostRuns)), spool);
          runs.push({ start, end: spool.size });
        }
      } finally {
        this.spool.close();
        [this.spool, this.runs] = [spool, runs];
      }
    }
    return this.merge(this.runs);
  }

  /** Counts a sorted record as done with. Now and then it tells how far the `phase` is, and returns true: time to yield. */
  pass({ start, end }: RecordCursor, phase: string, events: Events): boolean {
    this.passed += end - start;
    if (this.passed < this.nextTurn) return false;
    this.nextTurn = this.passed + BYTES_PER_TURN;
    events.listeners.phase?.(phase, this.passed, this.size);
    return true;
  }

  /** Gives `visit` each record in order. It yields now and then, and whenever that returns true. */
  *visit(phase: string, events: Events, visit: (record: RecordCursor) => unknown): Generator<undefined> {
    const merger = yield* this.sorted();
    for (let record = merger.next(); record; record = merger.next()) {
      const isTurn = this.pass(record, phase, events);
      if (visit(record) === true || isTurn) yield;
    }
  }

  close(): void {
    this.spool.close();
  }

  private merge(runs: readonly RunSpan[]): Merger {
    const bufferSize = clamp(this.memory / 4 / runs.length, KB, 64 * KB);
    return new Merger(runs.map((run) => new RunReader(this.spool, run, bufferSize)));
  }
}

function* copyRecords(merger: Merger, spool: Spool): Generator<undefined> {
  const buffer = Buffer.allocUnsafeSlow(256 * KB);
  const words = viewOf(buffer);
  let size = 0;
  for (let record = merger.next(); record; record = merger.next()) {
    const { start, end } = record;
    if (size + end - start + SLACK <= buffer.length) size = copyWords(record.words, start, end, words, size);
    else {
      spool.append(buffer.subarray(0, size), record.bytes.subarray(start, end));
      size = 0;
      yield;
    }
  }
  spool.append(buffer.subarray(0, size));
}
