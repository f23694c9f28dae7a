import type { RowSource } from '../../base/decoder.js';
import { Batch } from '../../base/table/batch.js';

/** Holds back the last rows, for `--skip-footer` on a format that has parsed them already. */
export async function* withoutFooter(batches: AsyncIterable<Batch>, rows: number): AsyncGenerator<Batch> {
  const held: Batch[] = [];
  let heldRows = 0;
  for await (const batch of batches) {
    // The batch's first rows can go out as they are once enough follow them.
    const free = Math.max(batch.rowCount - rows, 0);
    for (heldRows += batch.rowCount - free; held.length > 0 && (free > 0 || heldRows - held[0].rowCount >= rows); ) {
      heldRows -= held[0].rowCount;
      yield held.shift() as Batch;
    }
    if (heldRows > rows) {
      yield held[0].slice(0, heldRows - rows);
      [held[0], heldRows] = [held[0].slice(heldRows - rows), rows];
    }
    if (free > 0) yield batch.slice(0, free);
    held.push(batch.slice(free).keep());
  }
}

/** Offers the batches of a format that keeps state, and so decodes on one thread, to the same stages as any other. */
export class BatchReader implements RowSource {
  limit = Infinity;
  isDone = false;
  private readonly batches: AsyncIterator<Batch>;
  private batch?: Batch;
  /** The rows of `batch` that were given last. */
  private from = 0;
  private to = 0;

  /** `mostRows` bounds a batch. Without `typed`, batches lose their kinds. */
  constructor(
    batches: AsyncIterable<Batch>,
    private readonly mostRows: number,
    private readonly typed: boolean,
  ) {
    this.batches = batches[Symbol.asyncIterator]();
  }

  /** The format was told of its columns when it was asked for its rows. */
  select(): void {}

  next(): Batch | undefined {
    const { batch } = this;
    if (!batch || this.to === batch.rowCount) return undefined;
    [this.from, this.to] = [this.to, Math.min(this.to + Math.min(this.limit, this.mostRows), batch.rowCount)];
    return batch.slice(this.from, this.to);
  }

  rewind(): void {
    this.to = this.from;
  }

  async fill(): Promise<void> {
    const { done = false, value } = await this.batches.next();
    this.batch = done || this.typed || !value.kinds ? value : new Batch({ ...value, kinds: undefined });
    [this.isDone, this.to] = [done, 0];
  }

  /** Lets the format finish, and tell what it has to, if it was left early. */
  async close(): Promise<void> {
    await this.batches.return?.();
  }
}
