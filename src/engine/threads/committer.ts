// The main thread's part in a run on threads. Threads work on chunks ahead of it, each from a guess at where its first
// record starts. The committer goes through their results in order, and alone knows the true position and what is left
// of the range. It takes a result only if the rows before it end exactly at the guess, and if nothing in it has to be
// worded. Whatever no result covers, it reads itself. So a wrong guess costs time and nothing else.
import type { Position } from '../../base/decoder.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { ChunkJob } from '../../base/format.js';
import type { Batch } from '../../base/table/batch.js';
import type { WorkerPool } from '../../base/threads.js';
import { countWork } from '../../kernel/kernel.js';
import type { Plan } from '../plan/plan.js';
import type { ChunkRunner } from '../run/chunk-runner.js';
import type { TextReader } from '../run/text-reader.js';
import { ChunkWorker } from './chunk-worker.js';
import {
  type ChunkOutput,
  type ChunkResult,
  chunkBounds,
  chunksIn,
  type Part,
  type Schedule,
  scheduleOf,
} from './schedule.js';

/** The true position in one input. Its reader rests while results are taken, and seeks only when it has to read again. */
class TruePosition {
  /** Set while the reader rests. */
  private ahead?: Position;

  /** `readOn` runs the plan from the reader's position up to its decoder's `stop`. */
  constructor(
    readonly reader: TextReader,
    private readonly readOn: () => AsyncIterable<Batch>,
  ) {
    if (!reader.file || !reader.decoder.isSplittable) return;
    // It rests from the start, so that this thread's own chunks get the decoder's memory.
    this.ahead = reader.decoder.position;
    reader.decoder.release?.();
  }

  get position(): Position {
    return this.ahead ?? this.reader.decoder.position;
  }

  /** Whether a decoder that starts here, knowing nothing of the rows before, would read what this reader would. */
  get isSplittable(): boolean {
    return this.ahead !== undefined || this.reader.decoder.isSplittable;
  }

  /** Moves on to the end of a chunk whose result has been taken. */
  pass({ byte, line, row }: Position): void {
    this.ahead = { byte, line: this.position.line + line, row: this.position.row + row };
  }

  /** Reads the records that start before `stop`, if any are left. */
  async *readUpTo(stop: number): AsyncGenerator<Batch> {
    if (this.ahead && this.ahead.byte >= stop) return;
    this.wake(stop);
    yield* this.readOn();
  }

  wake(stop: number): void {
    if (this.ahead) this.reader.seek(this.ahead);
    [this.ahead, this.reader.decoder.stop] = [undefined, stop];
  }
}

export class Committer {
  private readonly results = new Map<number, ChunkResult>();
  /** The next chunk to commit. */
  private next = 0;
  /** If the last chunk had to be read again, the next one is likely to, and this thread does not try it from a guess. */
  private hasJustReread = false;

  private constructor(
    private readonly schedule: Schedule,
    private readonly pool: WorkerPool<Schedule, ChunkResult>,
    private readonly worker: ChunkWorker,
    private readonly job: ChunkJob,
    private readonly runner: ChunkRunner,
    private readonly events: Events,
  ) {}

  /** Sets the pool to work on `parts`. A byte of input is expected to make `growth` bytes of output. */
  static async start(
    pool: WorkerPool<Schedule, ChunkResult>,
    { plan, job, runner, events }: { plan: Plan; job: ChunkJob; runner: ChunkRunner; events: Events },
    parts: readonly Part[],
    growth: number,
  ): Promise<Committer> {
    const schedule = scheduleOf(plan, job, events, parts, { growth, workers: pool.size });
    pool.send(schedule);
    return new Committer(schedule, pool, await ChunkWorker.create(schedule, job.createEncoder), job, runner, events);
  }

  /**
   * Commits the chunks of input number `input`, and leaves its reader at the first record that is yet to be read.
   * `readOn` runs the plan at the true position, up to the decoder's `stop`.
   */
  async *commit(input: number, reader: TextReader, readOn: () => AsyncIterable<Batch>): AsyncGenerator<Batch> {
    const { schedule, runner, worker } = this;
    const stretch = schedule.stretches.find((some) => some.input === input);
    if (!stretch) return;
    const finalStop = reader.decoder.stop;
    const truth = new TruePosition(reader, readOn);
    const end = stretch.firstChunk + chunksIn(stretch, schedule.chunkSize);
    for (; this.next < end && !runner.isDone; this.next++) {
      const { output } = await this.resultOf(this.next);
      // An earlier input may have left chunks. And once the reader has begun to transcode, its offsets are not the file's.
      if (this.next >= stretch.firstChunk && reader.file) {
        const [, to] = chunkBounds(stretch, this.next, schedule.chunkSize);
        if (output) yield* truth.readUpTo(Math.min(output.origin.byte, to));
        const isTaken = output !== undefined && this.stands(output, truth);
        this.hasJustReread = !isTaken;
        if (isTaken) {
          await this.take(output, truth.position);
          truth.pass(output.passed);
        }
        yield* truth.readUpTo(to);
        worker.places?.postTruePlace(this.next + 1, truth.position);
      }
      worker.ring.release();
    }
    if (this.next === schedule.chunkCount) worker.close();
    truth.wake(finalStop);
  }

  close(): void {
    this.worker.close();
  }

  /** While a chunk is not ready, this thread works on a later one. */
  private async resultOf(chunk: number): Promise<ChunkResult> {
    const { results, pool, worker, schedule } = this;
    for (;;) {
      await yieldToEventLoop();
      this.events.signal?.throwIfAborted();
      for (const result of pool.receive()) results.set(result.chunk, result);
      const result = results.get(chunk);
      if (result && results.delete(chunk)) return result;
      const mayWork = pool.size === 0 || !schedule.plan.options.chunking?.workersOnly;
      const claimed = mayWork ? worker.ring.tryClaim() : undefined;
      if (claimed === undefined || claimed >= schedule.chunkCount) await pool.wait();
      else results.set(claimed, this.hasJustReread && claimed === chunk ? worker.leave(chunk) : worker.work(claimed));
    }
  }

  /** Whether a chunk's output is what this thread would have made from the true position. */
  private stands(output: ChunkOutput, { position, isSplittable, reader }: TruePosition): boolean {
    const { origin, passed, rows, counts, hasMetNonAscii } = output;
    const isPlaced = !this.worker.places || (origin.line === position.line && origin.row === position.row);
    if (origin.byte !== position.byte || passed.byte <= origin.byte || !isSplittable || !isPlaced) return false;
    // The first byte beyond ASCII decides the encoding, which is for the reader to do.
    if (!reader.file || (hasMetNonAscii && !reader.text.isSettled)) return false;
    // The end of the range, and the first notice of each kind, are found at their true lines.
    if (rows >= this.runner.range.limit || !counts.every(([code, file]) => this.events.hasCounted(code, file)))
      return false;
    return !this.job.accepts || (rows === passed.row && this.job.accepts(this.bytesOf(output), rows, position.row));
  }

  private bytesOf({ size }: ChunkOutput): Buffer {
    return this.worker.ring.slot(this.next).subarray(0, size);
  }

  private async take(output: ChunkOutput, { line, row }: Position): Promise<void> {
    const { origin, passed, rows, counts, rejects, cuts } = output;
    const { events } = this;
    for (const [code, file, times] of counts) events.countMore(code, file, times);
    for (const [index, end] of rejects.ends.entries())
      events.reject?.(rejects.bytes.subarray(rejects.ends[index - 1] ?? 0, end));
    await this.job.take(this.bytesOf(output), rows, cuts, { line: line - origin.line, row: row - origin.row });
    this.runner.range.pass(rows);
    events.progress?.(passed.byte - origin.byte);
    countWork('chunks', passed.row);
  }
}
