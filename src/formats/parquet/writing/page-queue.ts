import type { Options } from '../../../base/options.js';
import { SlotRing, type Threads, type WorkerPool } from '../../../base/threads.js';
import { countWork } from '../../../kernel/kernel.js';
import { codecOf, loadPagePacker, type PagePacker } from './pack.js';
import type { RawPage } from './pages.js';
import { RecordQueue } from './record-queue.js';

/** After this many bytes of pages, more are likely to follow than it takes to earn back a worker's start. */
const SIZE_BEFORE_WORKERS = 8 * 1024 * 1024;
/** Each worker takes some 20 MB, and twice that with zstd. */
const MOST_WORKERS: Partial<Record<string, number>> = { SNAPPY: 1, ZSTD: 1, GZIP: 2 };
/** Enough for a row group of a few columns, so that a worker has pages while the next group is read. */
const SLOTS = 12;
/** A slot takes a body up to the first size, and has room for it to grow in packing. */
const [LARGEST_BODY, SLOT_SIZE] = [1088 * 1024, 1280 * 1024];

/** A page whose body, of `size` bytes, waits in a ring to be packed in place. */
interface PackingTask extends Omit<RawPage, 'body'> {
  memory: SharedArrayBuffer;
  chunk: number;
  size: number;
  options: Options;
}

/** Returns the size of the packed page. */
function packInPlace({ memory, chunk, size, role, slots }: PackingTask, pack: PagePacker): number {
  const ring = new SlotRing(memory, SLOTS);
  return ring.fill(chunk, pack({ role, slots, body: ring.slot(chunk).subarray(0, size) }));
}

let workersPacker: Promise<PagePacker> | undefined;

export async function serve(task: PackingTask, report: (size: number) => void): Promise<void> {
  workersPacker ??= loadPagePacker(task.options);
  report(packInPlace(task, await workersPacker));
}

/** A worker, with the pages that it has been sent and those that it has packed. */
interface Helper {
  pool: WorkerPool<PackingTask, number>;
  ring: SlotRing;
  sent: PackingTask[];
  packed: RecordQueue;
}

/** Packs pages and keeps them in order. A page goes to a worker that has a free slot, and is otherwise packed here. */
export class PageQueue {
  private size = 0;
  private readonly helpers: Helper[] = [];
  /** For each page: itself if it was packed here, and else one byte, the index of its helper. */
  private readonly records: RecordQueue;

  constructor(
    private readonly name: string,
    readonly pack: PagePacker,
    private readonly options: Options,
    private threads: Threads | undefined,
  ) {
    this.records = new RecordQueue(name);
  }

  put({ role, slots, body }: RawPage): void {
    const { compression, engine, chunking } = this.options;
    this.size += body.length;
    if (this.threads && (this.size > SIZE_BEFORE_WORKERS || chunking)) this.startWorkers(this.threads);
    for (const [index, helper] of this.helpers.entries()) {
      const { pool, ring, sent } = helper;
      for (const size of pool.receive()) this.store(helper, size);
      const chunk = body.length <= LARGEST_BODY ? ring.tryClaim() : undefined;
      if (chunk === undefined) continue;
      const size = ring.fill(chunk, [body]);
      sent.push({ memory: ring.memory, chunk, size, role, slots, options: { compression, engine } });
      pool.send(sent[sent.length - 1]);
      this.records.put(Uint8Array.of(index));
      return;
    }
    this.records.put(...this.pack({ role, slots, body }));
  }

  /** Waits for the last pages, and ends the workers. */
  async finish(): Promise<void> {
    for (const helper of this.helpers) {
      while (helper.sent.length > 0) this.store(helper, await helper.pool.next());
      helper.pool.close();
    }
  }

  /** After `finish`: the oldest page that has not been taken. It is valid until the next is. */
  take(): Buffer {
    const record = this.records.take();
    return record.length === 1 ? this.helpers[record[0]].packed.take() : record;
  }

  close(): void {
    for (const owned of [this.records, ...this.helpers.flatMap(({ pool, packed }) => [pool, packed])]) owned.close();
  }

  /** Takes a helper's oldest page. Without a `size`, its worker never started. */
  private store({ ring, sent, packed }: Helper, size: number | undefined): void {
    const [task] = sent.splice(0, 1);
    packed.put(ring.slot(task.chunk).subarray(0, size ?? packInPlace(task, this.pack)));
    ring.release();
    if (size !== undefined) countWork('parquet-shared-pages', 1);
  }

  private startWorkers(threads: Threads): void {
    const { options } = this;
    const count = Math.min(threads.count(options.threads) - 1, MOST_WORKERS[codecOf(options)] ?? 0);
    this.threads = undefined;
    while (this.helpers.length < count) {
      this.helpers.push({
        pool: threads.startPool('parquet-pages', 1, options.chunking?.workerFile),
        ring: new SlotRing(SlotRing.allocate(SLOTS, SLOT_SIZE), SLOTS),
        sent: [],
        packed: new RecordQueue(this.name),
      });
    }
  }
}
