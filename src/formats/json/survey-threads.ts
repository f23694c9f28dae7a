// The first pass over a large file of JSON Lines, with each thread on a stretch of its own.
import { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { SeekableFile } from '../../base/io/input.js';
import type { Options } from '../../base/options.js';
import type { FileReference, Threads, WorkerPool } from '../../base/threads.js';
import { countWork } from '../../kernel/kernel.js';
import { guessRowStart, LinesDecoder } from './decoding.js';

/** About what the main thread reads while a worker starts. */
const HEAD_START = 112 * 1024 * 1024;
const PROBE_SIZE = 64 * 1024;

interface SurveyTask {
  file: FileReference;
  /** Where each stretch is guessed to start, and last the size of the file. */
  bounds: number[];
  /** Counts the stretches that have been taken. */
  taken: Int32Array;
  options: Pick<Options, 'maxRecordSize' | 'engine'>;
}

interface Findings {
  rowCount: number;
  /** See `Fields.examples`. */
  examples: readonly string[];
}

interface StretchResult {
  index: number;
  /** Absent unless all its rows are good, and the last ends where the next stretch starts. */
  findings?: Findings;
}

function surveyStretch({ file, bounds, options }: SurveyTask, index: number, threads: Threads): Findings | undefined {
  const [from, to] = bounds.slice(index);
  const decoder = new LinesDecoder({ file: '', start: { byte: from, line: 1, row: 0 } }, options, new Events());
  const bytes = threads.borrowFile(file, '');
  decoder.stop = to;
  try {
    for (let offset = from; !decoder.isDone; ) {
      if (decoder.next() || decoder.isDone) continue;
      const count = bytes.readAt(decoder.space(), offset);
      offset += count;
      decoder.commit(count);
    }
    const { examples } = decoder.fields;
    return examples && decoder.nextByte === to ? { examples, rowCount: decoder.rowCount } : undefined;
  } catch {
    // The main thread reads on by itself, and meets the same thing with its true place.
    return undefined;
  } finally {
    bytes.close();
  }
}

/** What a worker thread does with the task: it takes stretches until there are none. */
export async function serve(task: SurveyTask, report: (result: StretchResult) => void): Promise<void> {
  const threads = (await host().threads?.()) as Threads;
  const take = (): number => Atomics.add(task.taken, 0, 1);
  for (let index = take(); index + 1 < task.bounds.length; index = take()) {
    report({ index, findings: surveyStretch(task, index, threads) });
  }
}

/** Workers that survey a file from `start` to its end. */
export class SurveyWorkers {
  private constructor(
    private readonly pool: WorkerPool<SurveyTask, StretchResult>,
    private readonly bounds: readonly number[],
  ) {}

  get start(): number {
    return this.bounds[0];
  }

  static async start(file: SeekableFile, options: Options): Promise<SurveyWorkers | undefined> {
    const { chunking, maxRecordSize, engine } = options;
    const threads = await host().threads?.();
    const count = threads?.count(options.threads) ?? 1;
    const stretchSize = Math.floor((file.size - (chunking ? 0 : HEAD_START)) / count);
    if (!threads || count < 2 || stretchSize <= 0) return undefined;
    const probe = Buffer.allocUnsafe(PROBE_SIZE);
    const bounds = [file.size];
    for (let index = 1; index < count; index++) {
      const from = file.size - index * stretchSize;
      bounds.unshift(from + guessRowStart(probe.subarray(0, file.readAt(probe, from))));
    }
    const pool = threads.startPool<SurveyTask, StretchResult>('json-survey', count - 1, chunking?.workerFile);
    const taken = new Int32Array(new SharedArrayBuffer(4));
    const { handle, size } = file;
    pool.send({ file: { handle, size }, bounds, taken, options: { maxRecordSize, engine } });
    return new SurveyWorkers(pool, bounds);
  }

  /** What all stretches hold, in order. Undefined if one of them is left to the main thread. */
  async findings(): Promise<Findings | undefined> {
    const found: Findings[] = [];
    for (let left = this.bounds.length - 1; left > 0; left--) {
      const result = await this.pool.next();
      if (!result?.findings) return undefined;
      found[result.index] = result.findings;
    }
    const rowCount = found.reduce((sum, findings) => sum + findings.rowCount, 0);
    countWork('json-survey', rowCount);
    return { rowCount, examples: found.flatMap(({ examples }) => examples) };
  }

  close(): void {
    this.pool.close();
  }
}
