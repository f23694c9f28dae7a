// Works on chunks from a guess at where their first records start. The main thread and each worker thread have one.
import type { Decoder, Position } from '../../base/decoder.js';
import type { ChunkJob, Encoder, FormatDecoder } from '../../base/format.js';
import { host } from '../../base/host.js';
import type { RandomAccess } from '../../base/io/input.js';
import { type BorrowedFile, SlotRing, type Threads } from '../../base/threads.js';
import { entriesOf, loadSteps } from '../plan/modules.js';
import { formatNamed } from '../registry.js';
import { DetachedRun, giveUp, unplacedAt } from '../run/detached-run.js';
import { PlaceBoard } from './place-board.js';
import { type ChunkOutput, type ChunkResult, chunkBounds, type Schedule, type Stretch } from './schedule.js';

const PROBE_SIZE = 16 * 1024;

/** Pieces are joined into writes of this size at most. Linux caches a long write in huge pages, which can be slow to get. */
const LONGEST_WRITE = 512 * 1024;

export class ChunkWorker {
  readonly ring: SlotRing;
  readonly places?: PlaceBoard;
  private readonly probe = Buffer.allocUnsafe(PROBE_SIZE);
  private current?: { stretch: Stretch; file: BorrowedFile; decoder: Decoder };

  private constructor(
    private readonly schedule: Schedule,
    private readonly threads: Threads,
    private readonly formats: ReadonlyMap<string, FormatDecoder | undefined>,
    private readonly run: DetachedRun,
    private readonly encoder: Encoder,
  ) {
    this.ring = new SlotRing(schedule.ring, schedule.slotCount);
    this.places = schedule.places && new PlaceBoard(schedule.places);
  }

  static async create(schedule: Schedule, createEncoder: ChunkJob['createEncoder']): Promise<ChunkWorker> {
    const { plan, listeners, job } = schedule;
    const formats = new Map<string, FormatDecoder | undefined>();
    for (const format of new Set(plan.inputs.map((input) => input.format)))
      formats.set(format, await formatNamed(format).decoder?.());
    const run = new DetachedRun(plan, await loadSteps(entriesOf(plan)), listeners);
    const encoder = await createEncoder(job.settings as never, plan.options, run.events);
    return new ChunkWorker(schedule, (await host().threads?.()) as Threads, formats, run, encoder);
  }

  /** Encodes a chunk into its slot. Chunks come in rising order. */
  work(chunk: number): ChunkResult {
    try {
      return { chunk, output: this.open(chunk).file.watching((bytes) => this.encode(chunk, bytes)) };
    } catch {
      // The main thread reads the chunk again, and meets the same thing with its true place.
      for (const _ of this.flush());
      return this.leave(chunk);
    }
  }

  /** Leaves a chunk that has been claimed to the committer. */
  leave(chunk: number): ChunkResult {
    this.places?.postCounts(chunk);
    return { chunk };
  }

  close(): void {
    this.current?.file.close();
    this.current?.decoder.release?.();
    this.current = undefined;
  }

  private open(chunk: number): NonNullable<ChunkWorker['current']> {
    const { plan, stretches } = this.schedule;
    const stretch = stretches.findLast(({ firstChunk }) => firstChunk <= chunk) as Stretch;
    if (this.current?.stretch === stretch) return this.current;
    this.close();
    const { runner } = this.run;
    const input = plan.inputs[stretch.input];
    const decoder = (this.formats.get(input.format) as FormatDecoder).createDecoder(
      stretch.settings as never,
      plan.options,
      runner.events,
    );
    if (this.encoder.lines && input.isDirect) decoder.joinLines?.(this.encoder.lines);
    runner.attach(decoder, input);
    this.current = { stretch, decoder, file: this.threads.borrowFile(stretch.file, stretch.name) };
    return this.current;
  }

  private encode(chunk: number, file: RandomAccess): ChunkOutput {
    const { encoder, probe } = this;
    const { stretch, decoder } = this.open(chunk);
    const [from, to] = chunkBounds(stretch, chunk, this.schedule.chunkSize);
    const start =
      from === stretch.start.byte
        ? from
        : from - 1 + decoder.guessStart(probe.subarray(0, file.readAt(probe, from - 1)));
    const origin = this.originOf(chunk, file, start, to);
    const slot = this.ring.slot(chunk);
    let size = 0;
    const cuts: number[] = [];
    const put = (pieces: Iterable<Uint8Array>): void => {
      for (const bytes of pieces) {
        if (size + bytes.length > slot.length) giveUp();
        const joined = size - (cuts.at(-1) ?? 0);
        if (joined > 0 && bytes.length > 0 && joined + bytes.length > LONGEST_WRITE) cuts.push(size);
        // `fill` is a plain memcpy; `set` copies into shared memory word by word, or byte by byte if unaligned.
        if (bytes.length > 0) slot.fill(bytes, size, size + bytes.length);
        size += bytes.length;
      }
    };
    const report = this.run.read(decoder, file, origin, to, (batch) => put(encoder.encode(batch)));
    put(this.flush());
    if (!decoder.isSplittable) giveUp();
    return { ...report, counts: [...this.run.events.counts.values()], origin, size, cuts };
  }

  /** The place from which to read a chunk whose first record seems to be at offset `start`. */
  private originOf(chunk: number, file: RandomAccess, start: number, stop: number): Position {
    if (!this.places) return unplacedAt(start);
    const { stretch, decoder } = this.open(chunk);
    this.places.postCounts(chunk, this.run.measure(decoder, file, start, stop));
    return { ...(this.places.placeOf(chunk, stretch.firstChunk, stretch.start) ?? giveUp()), byte: start };
  }

  /** What the encoder has held back of the chunk, or else a step that blocks. */
  private flush(): Iterable<Uint8Array> {
    return (this.run.runner.blocking ?? this.encoder).flush?.() ?? [];
  }
}

/** What a worker thread does with a schedule: it takes chunks until there are none. */
export async function serve(
  schedule: Schedule,
  createEncoder: ChunkJob['createEncoder'],
  report: (result: ChunkResult) => void,
): Promise<void> {
  const worker = await ChunkWorker.create(schedule, createEncoder);
  for (let chunk = worker.ring.claim(); chunk < schedule.chunkCount; chunk = worker.ring.claim())
    report(worker.work(chunk));
  worker.close();
}
