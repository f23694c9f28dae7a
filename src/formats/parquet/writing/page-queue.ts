import { CsvjetError } from '../../../base/errors.js';
import type { Options } from '../../../base/options.js';
import type { Threads, WorkerPool } from '../../../base/threads.js';
import { countWork } from '../../../kernel/kernel.js';
import { codecOf, type PagePacker } from './pack.js';
import { LARGEST_BODY, type PackingTask, PageRing, SLOTS } from './page-ring.js';
import type { RawPage } from './pages.js';
import type { RecordQueue } from './record-queue.js';

/** After this many bytes of pages, more are likely to follow than it takes to earn back a worker's start. */
const SIZE_BEFORE_WORKERS = 8 * 1024 * 1024;
/** Each worker takes some 20 MB, and twice that with zstd. */
const MOST_WORKERS = { SNAPPY: 1, ZSTD: 1, GZIP: 2 };
const PATIENCE_MS = 120_000;

/** Packs pages and puts them in a spool, in order. Workers help, but this thread does whatever they have not begun. */
export class PageQueue {
  private size = 0;
  private shared?: { ring: PageRing; pool: WorkerPool<PackingTask, never> };
  private taken = 0;

  constructor(
    readonly spool: RecordQueue,
    readonly pack: PagePacker,
    private readonly options: Options,
    private threads: Threads | undefined,
  ) {}

  put(page: RawPage): void {
    this.size += page.body.length;
    if (this.threads && (this.size > SIZE_BEFORE_WORKERS || this.options.chunking)) this.startWorkers(this.threads);
    if (this.shared && page.body.length <= LARGEST_BODY) {
      this.drain(SLOTS - 1);
      this.shared.ring.add(page);
    } else {
      this.drain(0);
      this.spool.put(...this.pack(page));
    }
  }

  /** Spools pages until no more than `most` are left. */
  drain(most: number): void {
    if (!this.shared) return;
    const { ring } = this.shared;
    while (ring.added - this.taken > most) {
      const packed = ring.take(this.taken);
      if (packed) {
        this.spool.put(packed);
        this.taken++;
        countWork('parquet-shared-pages', 1);
        continue;
      }
      let page = this.taken;
      while (page < ring.added && !ring.tryPack(page, this.pack)) page++;
      if (page < ring.added || ring.waitForPacking(this.taken, PATIENCE_MS)) continue;
      throw new CsvjetError('io-error', 'a worker thread has stopped', {
        hint: '--threads 1 runs without worker threads',
      });
    }
  }

  close(): void {
    this.shared?.pool.close();
  }

  private startWorkers(threads: Threads): void {
    const { compression, engine, chunking } = this.options;
    const most = MOST_WORKERS[codecOf(this.options) as keyof typeof MOST_WORKERS] ?? 0;
    const count = Math.min(threads.count(this.options.threads) - 1, most);
    this.threads = undefined;
    if (count === 0) return;
    this.shared = { ring: new PageRing(), pool: threads.startPool(count, chunking?.workerFile) };
    this.shared.pool.send({ parquet: 'pack', pages: this.shared.ring.memory, options: { compression, engine } });
  }
}
