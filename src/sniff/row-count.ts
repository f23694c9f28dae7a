import type { SourceTable } from '../base/format.js';
import type { Input } from '../base/io/input.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';

/** An input with no more than this many bytes of cells is always counted exactly. */
const COUNTED_BYTES = 16 * 1024 * 1024;

/** Counts a table's rows, first as another reader takes some of them and then by itself. */
export class RowCounter {
  private readonly iterator: AsyncIterator<Batch>;
  private pending?: Promise<IteratorResult<Batch>>;
  private rows = 0;
  private bytes = 0;
  /** The offset of the last row seen, if the format has such a thing. */
  private lastStart?: number;
  private isEnded = false;

  constructor(table: Table) {
    this.iterator = table.read()[Symbol.asyncIterator]();
  }

  /** The rows not yet seen. Whoever leaves them early does not end the table. */
  async *batches(): AsyncGenerator<Batch> {
    for (let batch = await this.next(); batch; batch = await this.next()) yield batch;
  }

  async countAll(): Promise<{ rows: number; rowsExact: boolean }> {
    while (await this.next());
    return { rows: this.rows, rowsExact: true };
  }

  /** Counts a small input, and estimates a large one from its start. `taken` tells how much of it has been fetched. */
  async estimate(
    source: SourceTable,
    input: Input,
    taken: () => number,
  ): Promise<{ rows: number; rowsExact: boolean }> {
    while (!this.isEnded && this.bytes < COUNTED_BYTES) {
      const step = this.next();
      if (await source.pace?.stalls(step)) break;
      await step;
    }
    if (this.isEnded || input.size === undefined) return { rows: this.rows, rowsExact: this.isEnded };
    const hasFileOffsets = input.file && this.lastStart && source.encoding?.().encoding === 'utf-8';
    const share = (hasFileOffsets ? (this.lastStart as number) : taken()) / input.size;
    // A reader that has fetched most of its input may have done so at once, which tells nothing of the rows.
    if (share === 0 || share > 0.9) return this.countAll();
    return { rows: Math.max(Number((this.rows / share).toPrecision(3)), this.rows), rowsExact: false };
  }

  /** A reader that gave up on a paused input leaves its request open; the next one takes that over. */
  private async next(): Promise<Batch | undefined> {
    this.pending ??= this.iterator.next().then((step) => {
      this.pending = undefined;
      if (step.done) this.isEnded = true;
      else this.add(step.value);
      return step;
    });
    const step = await this.pending;
    return step.done ? undefined : step.value;
  }

  private add(batch: Batch): void {
    this.rows += batch.rowCount;
    this.bytes += batch.byteLength + batch.cellCount;
    if (this.bytes >= COUNTED_BYTES) this.lastStart = batch.origins.byte(batch.rowCount - 1);
  }
}
