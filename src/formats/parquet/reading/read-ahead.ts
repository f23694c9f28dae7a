// A worker decodes two row groups in three, while the main thread decodes the third and passes all the rows on. At
// any notice or fault the worker just stops, and the main thread meets it again in its place.
import { Events } from '../../../base/events.js';
import { host } from '../../../base/host.js';
import type { SeekableFile } from '../../../base/io/input.js';
import type { Options } from '../../../base/options.js';
import { Batch, numberedOrigins } from '../../../base/table/batch.js';
import { type FileReference, SlotRing, type WorkerPool } from '../../../base/threads.js';
import { countWork } from '../../../kernel/kernel.js';
import { BATCH_CELLS, MOST_TEXT } from './fast-rows.js';
import { ParquetFile } from './file.js';
import { type GroupPart, loadGroupReader } from './groups.js';
import type { Field } from './schema.js';

/** With fewer cells a worker does not earn back its start, and with more columns it takes much memory. */
const [LEAST_CELLS, MOST_COLUMNS] = [8e6, 256];
/** About a row group's batches, so that the worker goes on while the main thread reads a group of its own. */
const SLOTS = 80;
/** The most that a batch takes: its offsets, its kinds and its text. */
const SLOT_SIZE = 5 * (BATCH_CELLS + MOST_COLUMNS) + MOST_TEXT + 64;

/** A batch that waits in the ring, the end of a row group, or the end of the worker's help. */
type Result = { chunk: number; rowCount: number; size: number } | 'end' | 'stopped';

interface ReadingTask {
  memory: SharedArrayBuffer;
  file: FileReference;
  fields: readonly (Field | undefined)[];
  parts: GroupPart[];
  options: Options;
}

export async function serve(
  { memory, file, fields, parts, options }: ReadingTask,
  report: (result: Result) => void,
): Promise<void> {
  const ring = new SlotRing(memory, SLOTS);
  const leave = (): never => {
    throw new Error('left to the main thread');
  };
  try {
    const bytes = (await host().threads?.())?.borrowFile(file, '') ?? leave();
    const read = await loadGroupReader(
      new ParquetFile('', bytes),
      fields,
      parts,
      options,
      new Events({ notice: leave }),
    );
    for (const part of parts) {
      for (const { offsets, kinds = leave(), bytes, byteLength, rowCount } of read(part)) {
        const chunk = ring.claim();
        report({ chunk, rowCount, size: ring.fill(chunk, [offsets, kinds, bytes.subarray(0, byteLength)]) });
      }
      report('end');
    }
  } catch {
    report('stopped');
  }
}

export class ReadAhead {
  /** This thread's copy of the latest batch, since shared memory is slow to copy from in the usual ways. */
  private readonly own = Buffer.allocUnsafeSlow(SLOT_SIZE);

  private constructor(
    private readonly pool: WorkerPool<ReadingTask, Result>,
    private readonly ring: SlotRing,
    private readonly theirs: Set<GroupPart>,
    private readonly file: SeekableFile,
    private readonly width: number,
  ) {}

  /** Undefined where a worker would not pay. One that writes Parquet has a worker of its own. */
  static async start(
    file: SeekableFile,
    fields: ReadingTask['fields'],
    all: GroupPart[],
    options: Options,
  ): Promise<ReadAhead | undefined> {
    const { engine, maxRecordSize, chunking, to } = options;
    const cells = fields.length * all.reduce((sum, { count }) => sum + count, 0);
    if (cells < (chunking ? 1 : LEAST_CELLS) || fields.length > MOST_COLUMNS || all.length < 2 || to === 'parquet')
      return undefined;
    const threads = await host().threads?.();
    if (!threads || threads.count(options.threads) < 2) return undefined;
    const pool = threads.startPool<ReadingTask, Result>('parquet-groups', 1, chunking?.workerFile);
    const memory = SlotRing.allocate(SLOTS, SLOT_SIZE);
    const parts = all.filter((_, index) => index % 3 !== 0);
    const reference = { handle: file.handle, size: file.size };
    pool.send({ memory, file: reference, fields, parts, options: { engine, maxRecordSize } });
    return new ReadAhead(pool, new SlotRing(memory, SLOTS), new Set(parts), file, fields.length);
  }

  /** A part's batches: those that the worker has made, and then the rest from `readHere`. */
  async *read(part: GroupPart, name: string, readHere: (part: GroupPart) => Iterable<Batch>): AsyncGenerator<Batch> {
    const { pool, ring, own, width } = this;
    let done = 0;
    while (this.theirs.has(part)) {
      const result = (await pool.next()) ?? 'stopped';
      if (result === 'end') return this.file.checkUnchanged();
      if (result === 'stopped') {
        this.close();
        break;
      }
      const { chunk, rowCount, size } = result;
      own.fill(ring.slot(chunk).subarray(0, size), 0, size);
      ring.release();
      countWork('parquet-read-ahead', rowCount);
      const offsets = new Uint32Array(own.buffer, 0, rowCount * width + 1);
      const textAt = offsets.byteLength + rowCount * width;
      const cells = { offsets, kinds: own.subarray(offsets.byteLength, textAt), bytes: own.subarray(textAt) };
      yield new Batch({ ...cells, rowCount, width, origins: numberedOrigins(name, part.firstRow + done) });
      done += rowCount;
    }
    for (const batch of readHere(part)) {
      if (done < batch.rowCount) yield batch.slice(done);
      done = Math.max(done - batch.rowCount, 0);
    }
  }

  close(): void {
    this.theirs.clear();
    this.pool.close();
  }
}
