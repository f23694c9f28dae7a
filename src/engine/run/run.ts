import type { Decoder } from '../../base/decoder.js';
import type { Events } from '../../base/events.js';
import type { ChunkJob, Decoding, FormatDecoder } from '../../base/format.js';
import { host } from '../../base/host.js';
import type { Batch } from '../../base/table/batch.js';
import { rowsAtATime } from '../../base/table/project.js';
import type { Rows } from '../../base/table/table.js';
import type { WorkerPool } from '../../base/threads.js';
import type { OpenSource, Source } from '../input/sources.js';
import { type InputPlan, isDirect, type Plan } from '../plan/plan.js';
import type { StageModules } from '../plan/stages.js';
import { formatNamed, hasTrait } from '../registry.js';
import type { Committer } from '../threads/committer.js';
import type { ChunkResult, Schedule, Stretch } from '../threads/schedule.js';
import { BatchReader, withoutFooter } from './batch-reader.js';
import { ChunkRunner } from './chunk-runner.js';
import type { Cut } from './cut.js';
import { TextReader } from './text-reader.js';

/** With less to read, a worker does not earn back the cost of starting it. */
const LEAST_BY_DEFAULT = 128 * 1024 * 1024;

/** With less, this thread is done before a worker is ready, so none starts even if threads are asked for. */
const LEAST_ON_REQUEST = 40 * 1024 * 1024;

/** A guess, for telling whether a range is large enough for threads. */
const BYTES_PER_ROW = 64;

/** One reading of a plan's inputs, in order. It feeds the chunk runner, and turns to threads where that pays. */
export class Run implements Rows {
  private readonly runner: ChunkRunner;
  private job?: ChunkJob;
  private expectsJob = false;
  /** Null once it is known that there will be none. */
  private pool?: WorkerPool<Schedule, ChunkResult> | null;
  private committer?: Committer;
  private current?: OpenSource;

  constructor(
    private readonly plan: Plan,
    private readonly sources: readonly Source[],
    private readonly cut: Cut | undefined,
    modules: StageModules,
    private readonly events: Events,
  ) {
    this.runner = new ChunkRunner(plan, modules, events);
    Object.assign(this.runner.cut, cut?.rows);
  }

  readonly share = (job: ChunkJob): void => {
    this.job = job;
    this.expectJob();
  };

  expectJob(): void {
    this.expectsJob = true;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Batch> {
    const { sources, plan, runner } = this;
    try {
      for (const [index, source] of sources.entries()) {
        if (runner.isDone) return;
        if (source.shape.header.length === 0 && sources.length > 1) continue;
        const input = plan.inputs[index];
        this.current = await source.open();
        if (input.notice) this.events.tell(input.notice);
        const { decoding } = this.current.table;
        yield* decoding ? this.decode(index, this.current, decoding) : this.pull(input, this.current);
        if (sources.length > 1) await this.current.table.close();
      }
    } finally {
      this.stopThreads();
    }
  }

  /** Frees the input that is being read, also while a read is waiting. */
  async close(): Promise<void> {
    this.stopThreads();
    await this.current?.table.close();
  }

  private stopThreads(): void {
    this.committer?.close();
    this.pool?.close();
    this.pool = null;
  }

  /** The rows of a format that decodes by itself. */
  private async *pull(input: InputPlan, { table }: OpenSource): AsyncGenerator<Batch> {
    const { plan, runner, cut } = this;
    const { skipFooter, omitEmpty, arrays, to = 'csv', tail, random } = plan.options;
    const { range } = runner;
    const footer = table.applies?.includes('skipFooter') ? 0 : (skipFooter ?? 0);
    const limit =
      runner.cut.skip +
      Math.min(runner.cut.limit, plan.drops || cut?.bytes ? Infinity : range.skip + range.limit) +
      footer;
    const sparse =
      this.sources.length === 1 &&
      omitEmpty &&
      !arrays &&
      hasTrait(to, 'json') &&
      isDirect(plan, input) &&
      (tail ?? random) === undefined;
    let batches: AsyncIterable<Batch> = table.read({ columns: input.columns as number[] | undefined, limit, sparse });
    if (footer > 0) batches = withoutFooter(batches, footer);
    const mostRows = Math.min(rowsAtATime(input.pick?.columns), rowsAtATime(plan.pick?.columns));
    const reader = new BatchReader(cut?.within(batches) ?? batches, mostRows, plan.typed);
    runner.attach(reader, input);
    try {
      while (!reader.isDone && !runner.isDone) {
        await reader.fill();
        yield* runner.run();
      }
    } finally {
      await reader.close();
    }
  }

  private async *decode(index: number, { input }: OpenSource, decoding: Decoding): AsyncGenerator<Batch> {
    const { plan, runner } = this;
    const format = (await formatNamed(plan.inputs[index].format).decoder?.()) as FormatDecoder;
    const decoder = format.createDecoder(decoding.settings as never, plan.options, runner.events);
    const reader = new TextReader(decoder, input, decoding, this.events);
    runner.attach(decoder, plan.inputs[index]);
    await this.cut?.enter(reader, runner, () => this.readOn(index, reader), plan.drops);
    // The first rows show how large the chunks should be.
    const begin = decoder.position;
    while (!this.committer && !decoder.isDone && !runner.isDone) {
      if (this.pool === undefined) await this.startPool(index, reader);
      for (const batch of this.step(index, decoder)) yield batch;
      if (decoder.isDone || runner.isDone) break;
      const { byte, row } = decoder.position;
      if (this.pool && this.job && row > begin.row)
        await this.startCommitter(index, reader, (this.job.bytesPerRow() * (row - begin.row)) / (byte - begin.byte));
      else await reader.fill();
    }
    // A file that has changed since it was planned has other settings, which the threads do not know.
    const isAsPlanned = decoding.settings === this.sources[index].extent?.settings;
    if (this.committer && isAsPlanned) yield* this.committer.commit(index, reader, () => this.readOn(index, reader));
    yield* this.readOn(index, reader);
    if (this.committer) input.file?.checkUnchanged();
    decoder.release?.();
  }

  private step(index: number, decoder: Decoder): Iterable<Batch> {
    const lines = this.job?.lines;
    if (lines && isDirect(this.plan, this.plan.inputs[index])) decoder.joinLines?.(lines);
    return this.runner.run();
  }

  /** Runs the plan on this thread, up to the decoder's `stop`. */
  private async *readOn(index: number, reader: TextReader): AsyncGenerator<Batch> {
    for (;;) {
      for (const batch of this.step(index, reader.decoder)) yield batch;
      if (reader.decoder.isDone || this.runner.isDone) return;
      await reader.fill();
    }
  }

  /** What threads could share, from the reader's position on. */
  private partsFrom(index: number, { decoder, file }: TextReader): Omit<Stretch, 'firstChunk'>[] {
    return this.sources.flatMap(({ extent, shape }, input) => {
      if (!extent || input < index || (input === index && !file)) return [];
      const own = input === index ? { start: decoder.position.byte, end: Math.min(extent.end, decoder.stop) } : {};
      const part = { ...extent, ...own, input, name: shape.file };
      return part.start < part.end ? [part] : [];
    });
  }

  /** Starts the workers early, since that takes longer than the first rows do. */
  private async startPool(index: number, reader: TextReader): Promise<void> {
    const { plan, runner } = this;
    const { threads: asked, chunking } = plan.options;
    if (!this.expectsJob || runner.range.skip > 0 || !reader.decoder.isSplittable) return;
    this.pool = null;
    const size = this.partsFrom(index, reader).reduce((sum, { start, end }) => sum + end - start, 0);
    const wanted = plan.drops ? size : Math.min(size, runner.range.limit * BYTES_PER_ROW);
    const least = chunking ? 0 : asked === undefined ? LEAST_BY_DEFAULT : LEAST_ON_REQUEST;
    if (asked === 1 || wanted <= least || plan.isSequential || this.cut?.rows) return;
    const threads = await host().threads?.();
    const pool = threads?.startPool<Schedule, ChunkResult>(threads.count(asked) - 1, chunking?.workerFile);
    if (pool?.size) this.pool = pool;
  }

  private async startCommitter(index: number, reader: TextReader, growth: number): Promise<void> {
    const { plan, job, runner, events, pool } = this;
    const { Committer } = await import('../threads/committer.js');
    if (pool && job)
      this.committer = await Committer.start(
        pool,
        { plan, job, runner, events },
        this.partsFrom(index, reader),
        growth,
      );
  }
}
