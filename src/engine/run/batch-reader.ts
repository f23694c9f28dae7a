// Rows that come as batches and not as text: from a format that decodes by itself, or from a step that has held them.
import type { RowSource } from '../../base/decoder.js';
import type { Batch } from '../../base/table/batch.js';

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

/** Offers one batch after another to the chunk runner. */
export class BatchReader implements RowSource {
  limit = Infinity;
  readonly isDone = false;
  private batch?: Batch;
  /** The rows of `batch` that were given last. */
  private from = 0;
  private to = 0;

  show(batch: Batch): void {
    [this.batch, this.to] = [batch, 0];
  }

  /** Whoever makes the batches has been told of their columns already. */
  select(): void {}

  next(): Batch | undefined {
    const { batch } = this;
    if (!batch || this.to === batch.rowCount) return undefined;
    [this.from, this.to] = [this.to, Math.min(this.to + this.limit, batch.rowCount)];
    return batch.slice(this.from, this.to);
  }

  rewind(): void {
    this.to = this.from;
  }
}
