// One reading of a plan's inputs, in order. It feeds the chunk runner, and turns to threads where that pays.
import type { Decoder } from '../../base/decoder.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { ChunkJob, Decoding, FormatDecoder } from '../../base/format.js';
import { host } from '../../base/host.js';
import type { Batch } from '../../base/table/batch.js';
import type { Rows, Table } from '../../base/table/table.js';
import type { WorkerPool } from '../../base/threads.js';
import type { Step } from '../../steps/step.js';
import type { OpenSource, Source } from '../input/sources.js';
import type { StepModules } from '../plan/modules.js';
import { allowsThreads, type InputPlan, type Plan } from '../plan/plan.js';
import { formatNamed, hasTrait } from '../registry.js';
import type { Committer } from '../threads/committer.js';
import type { ChunkResult, Part, Schedule } from '../threads/schedule.js';
import { BatchReader, withoutFooter } from './batch-reader.js';
import { ChunkRunner } from './chunk-runner.js';
import { createEncoder } from './count.js';
import type { Cut } from './cut.js';
import { loadSecondInputs } from './second-inputs.js';
import { TextReader } from './text-reader.js';

/** With less to read, a worker does not earn back the cost of starting it. */
const LEAST_BY_DEFAULT = 128 * 1024 * 1024;

/** With less, this thread is done before a worker is ready, so none starts even if threads are asked for. */
const LEAST_ON_REQUEST = 40 * 1024 * 1024;

/** A guess, for telling whether a range is large enough for threads. */
const BYTES_PER_ROW = 64;

/** What a run reads. */
export interface RunInputs {
  sources: readonly Source[];
  cut?: Cut;
  secondInputs?: readonly Table[];
}

export class Run implements Rows {
  private readonly sources: readonly Source[];
  private runner!: ChunkRunner;
  /** What threads would do with the rows, once that is known; and whether it will be. */
  private job?: ChunkJob;
  private expectsJob = false;
  /** Null once it is known that there will be none. */
  private pool?: WorkerPool<Schedule, ChunkResult> | null;
  private committer?: Committer;
  private current?: OpenSource;

  constructor(
    private plan: Plan,
    private readonly inputs: RunInputs,
    private readonly modules: StepModules,
    private readonly events: Events,
  ) {
    this.sources = inputs.sources;
  }

  readonly share = (job: ChunkJob): void => {
    if (!this.runner?.blocking) this.job = job;
    this.expectJob();
  };

  expectJob(): void {
    this.expectsJob = true;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Batch> {
    const { sources, inputs, modules, events } = this;
    if (inputs.secondInputs?.length)
      this.plan = await loadSecondInputs(this.plan, inputs.secondInputs, modules, events);
    const runner = new ChunkRunner(this.plan, modules, events);
    this.runner = runner;
    Object.assign(runner.cut, inputs.cut?.rows);
    if (runner.blocking) this.mergeInto(runner.blocking);
    try {
      for (const [index, source] of sources.entries()) {
        if (runner.isDone) break;
        if (source.shape.header.length === 0 && sources.length > 1) continue;
        const input = this.plan.inputs[index];
        this.current = await source.open();
        if (input.notice) events.tell(input.notice);
        const { decoding } = this.current.table;
        yield* decoding ? this.decode(index, this.current, decoding) : this.pull(input, this.current);
        if (sources.length > 1) await this.current.table.close();
      }
      this.stopThreads();
      for (const batch of runner.finish()) {
        if (batch) yield batch;
        else await yieldToEventLoop();
        events.signal?.throwIfAborted();
      }
    } finally {
      this.stopThreads();
      runner.close();
    }
  }

  /** Frees the input that is being read, also while a read is waiting. */
  async close(): Promise<void> {
    this.stopThreads();
    this.runner?.close();
    await this.current?.table.close();
  }

  /** Where a step blocks, the threads work for it, and not for the consumer. */
  private mergeInto(step: Step): void {
    this.expectsJob = true;
    this.job = {
      name: 'count',
      settings: undefined,
      createEncoder,
      bytesPerRow: () => (step.heldBytes ?? 0) / this.runner.rowsRead,
      take: (part, _rows, _cuts, shift) => step.merge?.(Buffer.from(part.buffer, part.byteOffset, part.length), shift),
    };
  }

  private stopThreads(): void {
    this.committer?.close();
    this.pool?.close();
    this.pool = null;
  }

  /** The rows of a format that decodes by itself. */
  private async *pull(input: InputPlan, { table }: OpenSource): AsyncGenerator<Batch> {
    const { plan, runner, inputs } = this;
    const { skipFooter, omitEmpty, arrays, to = 'csv' } = plan.options;
    const { range, cut } = runner;
    const footer = table.applies?.includes('skipFooter') ? 0 : (skipFooter ?? 0);
    const wanted = runner.isRangeAtSource && !inputs.cut?.bytes ? range.skip + range.limit : Infinity;
    const limit = cut.skip + Math.min(cut.limit, wanted) + footer;
    const sparse = this.sources.length === 1 && omitEmpty && !arrays && hasTrait(to, 'json') && input.isDirect;
    let batches: AsyncIterable<Batch> = table.read({ columns: input.columns as number[] | undefined, limit, sparse });
    if (footer > 0) batches = withoutFooter(batches, footer);
    const reader = new BatchReader();
    runner.attach(reader, input);
    // Leaving the loop early lets the format finish, and tell what it has to.
    for await (const batch of inputs.cut?.within(batches) ?? batches) {
      reader.show(plan.typed ? batch : batch.withoutKinds());
      yield* runner.run();
      if (runner.isDone) return;
    }
  }

  private async *decode(index: number, { input }: OpenSource, decoding: Decoding): AsyncGenerator<Batch> {
    const { plan, runner } = this;
    const format = (await formatNamed(plan.inputs[index].format).decoder?.()) as FormatDecoder;
    const decoder = format.createDecoder(decoding.settings as never, plan.options, runner.events);
    const reader = new TextReader(decoder, input, decoding, this.events);
    runner.attach(decoder, plan.inputs[index]);
    await this.inputs.cut?.enter(reader, runner, () => this.readOn(index, reader));
    // The first rows show how large the chunks should be.
    const begin = decoder.position;
    while (!this.committer && !decoder.isDone && !runner.isDone) {
      if (this.pool === undefined) await this.startPool(index, reader);
      for (const batch of this.decoded(index, decoder)) yield batch;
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

  private decoded(index: number, decoder: Decoder): Iterable<Batch> {
    const lines = this.job?.lines;
    if (lines && this.plan.inputs[index].isDirect) decoder.joinLines?.(lines);
    return this.runner.run();
  }

  /** Runs the plan on this thread, up to the decoder's `stop`. */
  private async *readOn(index: number, reader: TextReader): AsyncGenerator<Batch> {
    for (;;) {
      for (const batch of this.decoded(index, reader.decoder)) yield batch;
      if (reader.decoder.isDone || this.runner.isDone) return;
      await reader.fill();
    }
  }

  /** What threads could share, from the reader's position on. */
  private partsFrom(index: number, { decoder, file }: TextReader): Part[] {
    return this.sources.flatMap(({ extent, shape }, input) => {
      if (!extent || input < index || (input === index && !file)) return [];
      const own = input === index ? { start: decoder.position, end: Math.min(extent.end, decoder.stop) } : {};
      const part = { ...extent, ...own, input, name: shape.file };
      return part.start.byte < part.end ? [part] : [];
    });
  }

  /** Starts the workers early, since that takes longer than the first rows do. */
  private async startPool(index: number, reader: TextReader): Promise<void> {
    const { plan, runner } = this;
    const { threads: asked, chunking } = plan.options;
    if (!this.expectsJob || runner.range.skip > 0 || !reader.decoder.isSplittable) return;
    this.pool = null;
    const size = this.partsFrom(index, reader).reduce((sum, { start, end }) => sum + end - start.byte, 0);
    const wanted = runner.isRangeAtSource ? Math.min(size, runner.range.limit * BYTES_PER_ROW) : size;
    const least = chunking ? 0 : asked === undefined ? LEAST_BY_DEFAULT : LEAST_ON_REQUEST;
    if (asked === 1 || wanted <= least || !allowsThreads(plan) || this.inputs.cut?.rows) return;
    const threads = await host().threads?.();
    const pool = threads?.startPool<Schedule, ChunkResult>('chunks', threads.count(asked) - 1, chunking?.workerFile);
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
