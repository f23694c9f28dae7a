import type { Position } from '../../base/decoder.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { ChunkJob } from '../../base/format.js';
import type { Batch } from '../../base/table/batch.js';
import type { WorkerPool } from '../../base/threads.js';
import { countWork } from '../../kernel/kernel.js';
import type { Plan } from '../plan/plan.js';
import { hearingOf } from '../run/blind-run.js';
import type { ChunkRunner } from '../run/chunk-runner.js';
import type { TextReader } from '../run/text-reader.js';
import { ChunkWorker } from './chunk-worker.js';
import { OutputRing } from './output-ring.js';
import { type ChunkResult, chunkBounds, chunksIn, type Schedule, type Stretch } from './schedule.js';

const SMALLEST_CHUNK = 64 * 1024;
/** With the end of its last record, it still fits four of a decoder's windows. */
const LARGEST_CHUNK = 4 * 1024 * 1024 - 32 * 1024;

/** A chunk is meant to make this much output. Each chunk has a fixed cost, and each slot takes this much memory. */
const CHUNK_OUTPUT = 2 * 1024 * 1024;

/** In whole kibibytes, which keeps the slots aligned. */
const clamp = (size: number, least: number, most: number): number =>
  1024 * Math.round(Math.min(Math.max(size, least), most) / 1024);

/** If a byte of input makes `growth` bytes of output. Later rows may make more, so a slot has room for three times that. */
function sizesFor(growth: number): { chunkSize: number; slotSize: number } {
  const chunkSize = clamp(CHUNK_OUTPUT / growth || LARGEST_CHUNK, SMALLEST_CHUNK, LARGEST_CHUNK);
  return { chunkSize, slotSize: 3 * clamp(chunkSize * growth || 0, CHUNK_OUTPUT / 2, CHUNK_OUTPUT) };
}

/**
 * Commits the chunks of all threads in order. It alone knows the true position and what is left of the range. It takes
 * a chunk only if the rows before it end exactly where it was guessed to start, and reads for itself what none covers.
 */
export class Committer {
  private readonly results = new Map<number, ChunkResult>();
  /** The next chunk to commit. */
  private next = 0;
  /** Whether the last chunk had to be read again, so that the next is not worth trying blindly on this thread. */
  private isWary = false;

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
    parts: readonly Omit<Stretch, 'firstChunk'>[],
    growth: number,
  ): Promise<Committer> {
    const sizes = sizesFor(growth);
    const chunkSize = plan.options.chunking?.chunkSize ?? sizes.chunkSize;
    let chunkCount = 0;
    const stretches = parts.map((part) => {
      const firstChunk = chunkCount;
      chunkCount += chunksIn(part, chunkSize);
      return { ...part, firstChunk };
    });
    const slotCount = 2 * (pool.size + 2);
    const schedule: Schedule = {
      plan,
      hearing: hearingOf(events),
      job: { name: job.name, settings: job.settings },
      stretches,
      chunkSize,
      chunkCount,
      ring: OutputRing.allocate(slotCount, sizes.slotSize),
      slotCount,
    };
    pool.send(schedule);
    return new Committer(schedule, pool, await ChunkWorker.create(schedule, job.createEncoder), job, runner, events);
  }

  /**
   * Commits the chunks of input number `input`, and leaves its reader at the first record that is yet to be read.
   * `readOn` runs the plan at the true position, up to the decoder's `stop`.
   */
  async *commit(input: number, reader: TextReader, readOn: () => AsyncIterable<Batch>): AsyncGenerator<Batch> {
    const { schedule, runner } = this;
    const { decoder } = reader;
    const stretch = schedule.stretches.find((some) => some.input === input);
    if (!stretch) return;
    const finalStop = decoder.stop;
    /** The true position, while the reader rests. It rests from the start, so that this thread's chunks get its memory. */
    let ahead: Position | undefined = reader.file && decoder.isSplittable ? decoder.position : undefined;
    if (ahead) decoder.release?.();
    async function* readUpTo(stop: number): AsyncGenerator<Batch> {
      if (ahead && ahead.byte >= stop) return;
      if (ahead) reader.seek(ahead);
      [ahead, decoder.stop] = [undefined, stop];
      yield* readOn();
    }
    const end = stretch.firstChunk + chunksIn(stretch, schedule.chunkSize);
    for (; this.next < end && !runner.isDone; this.next++) {
      const { done } = await this.resultOf(this.next);
      const [, to] = chunkBounds(stretch, this.next, schedule.chunkSize);
      // Once the reader has begun to transcode, its offsets are no longer the file's.
      if (this.next >= stretch.firstChunk && reader.file) {
        if (done) yield* readUpTo(Math.min(done.start, to));
        const { byte, line, row } = ahead ?? decoder.position;
        this.isWary = !(done?.start === byte && (ahead || decoder.isSplittable) && this.fits(done, reader));
        if (done && !this.isWary && this.job.accepts) {
          const output = this.worker.ring.slot(this.next).subarray(0, done.size);
          this.isWary = done.rows !== done.passed.row || !this.job.accepts(output, done.rows, row);
        }
        if (done && !this.isWary) {
          await this.take(done);
          ahead = { byte: done.passed.byte, line: line + done.passed.line, row: row + done.passed.row };
        }
        yield* readUpTo(to);
      }
      this.worker.ring.release();
    }
    if (this.next === schedule.chunkCount) this.worker.close();
    if (ahead) reader.seek(ahead);
    decoder.stop = finalStop;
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
      const mayWork = pool.size === 0 || !schedule.plan.options.chunking?.mainRests;
      const claimed = mayWork ? worker.ring.tryClaim() : undefined;
      if (claimed === undefined || claimed >= schedule.chunkCount) await pool.wait();
      else results.set(claimed, this.isWary && claimed === chunk ? { chunk } : worker.work(claimed));
    }
  }

  /** Whether all of a chunk is within the range, and all that it met needs no true place. */
  private fits(
    { passed, start, rows, counts, hasMetNonAscii }: NonNullable<ChunkResult['done']>,
    reader: TextReader,
  ): boolean {
    // The first byte beyond ASCII decides the encoding, which is for the reader to do.
    const needsReader = !reader.file || (hasMetNonAscii && !reader.text.isSettled);
    const isKnown = counts.every(([code, file]) => this.events.hasCounted(code, file));
    return passed.byte > start && rows < this.runner.range.limit && isKnown && !needsReader;
  }

  private async take(done: NonNullable<ChunkResult['done']>): Promise<void> {
    const { passed, start, rows, counts, rejects, size, cuts } = done;
    const { events } = this;
    for (const [code, file, times] of counts) events.countMore(code, file, times);
    for (const [index, end] of rejects.ends.entries())
      events.reject?.(rejects.bytes.subarray(rejects.ends[index - 1] ?? 0, end));
    await this.job.take(this.worker.ring.slot(this.next).subarray(0, size), rows, cuts);
    this.runner.range.limit -= rows;
    events.progress?.(passed.byte - start);
    countWork('chunks', rows);
  }
}
