// A worker decodes two row groups in three, while the main thread decodes the third and passes all the rows on. At
// any notice or fault the worker just stops, and the main thread meets it again in its place.
import { yieldToEventLoop } from '../../../base/event-loop.js';
import { Events } from '../../../base/events.js';
import { host } from '../../../base/host.js';
import type { SeekableFile } from '../../../base/io/input.js';
import type { Options } from '../../../base/options.js';
import { Batch, numberedOrigins } from '../../../base/table/batch.js';
import type { FileReference, WorkerPool } from '../../../base/threads.js';
import { countWork } from '../../../kernel/kernel.js';
import { BatchRing } from './batch-ring.js';
import { ParquetFile } from './file.js';
import { type GroupPart, loadGroupReader } from './groups.js';
import type { Field } from './schema.js';

/** With fewer cells a worker does not earn back its start, and with more columns it takes much memory. */
const [LEAST_CELLS, MOST_COLUMNS] = [8e6, 256];
const WAIT_MS = 10;

export interface ReadingTask {
  parquet: 'read';
  batches: SharedArrayBuffer;
  file: FileReference;
  fields: readonly (Field | undefined)[];
  parts: GroupPart[];
  options: Options;
}

export async function serveGroups({ batches, file, fields, parts, options }: ReadingTask): Promise<void> {
  const ring = new BatchRing(batches);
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
      for (const batch of read(part)) ring.put(batch);
      ring.put();
    }
  } catch {
    // The main thread goes on from the last batch that it got.
  }
  ring.stop();
}

export class ReadAhead {
  private constructor(
    private readonly pool: WorkerPool<ReadingTask, never>,
    private readonly ring: BatchRing,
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
    const [pool, ring] = [threads.startPool<ReadingTask, never>(1, chunking?.workerFile), new BatchRing()];
    const parts = all.filter((_, index) => index % 3 !== 0);
    const reference = { handle: file.handle, size: file.size };
    pool.send({
      parquet: 'read',
      batches: ring.memory,
      file: reference,
      fields,
      parts,
      options: { engine, maxRecordSize },
    });
    return new ReadAhead(pool, ring, new Set(parts), file, fields.length);
  }

  /** A part's batches: those that the worker has made, and then the rest from `readHere`. */
  async *read(part: GroupPart, name: string, readHere: (part: GroupPart) => Iterable<Batch>): AsyncGenerator<Batch> {
    const { pool, ring, width } = this;
    let done = 0;
    while (this.theirs.has(part)) {
      const rows = pool.size > 0 ? ring.take(width, WAIT_MS) : 'stopped';
      if (rows === 'stopped') this.close();
      else if (!rows) await yieldToEventLoop()?.then(() => pool.receive());
      else if (rows.rowCount === 0) return this.file.checkUnchanged();
      else {
        countWork('parquet-read-ahead', rows.rowCount);
        const { bytes, offsets, kinds, rowCount } = rows;
        yield new Batch({
          bytes,
          offsets,
          kinds,
          rowCount,
          width,
          origins: numberedOrigins(name, part.firstRow + done),
        });
        done += rowCount;
      }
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
