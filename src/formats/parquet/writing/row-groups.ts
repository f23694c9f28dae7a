import { type Batch, Kind } from '../../../base/table/batch.js';
import { viewOf } from '../bytes.js';
import { type Chunk, type ChunkBuilder, ROW_LIMIT } from './chunk.js';

/** A whole number of the blocks that query engines work in. */
const MOST_ROWS = ROW_LIMIT - 2048;
const MOST_BYTES = 48 * 1024 * 1024;
/** What a cell may take besides its text, until its group is complete. */
const CELL_OVERHEAD = 16;

export interface TextGroup {
  rows: number;
  /** Ragged rows can add columns, which the groups before them lack. */
  chunks: Chunk[];
}

/** How full a row group is. Groups end at places that do not depend on the sizes of the batches. */
class Gauge {
  rows = 0;
  private size = 0;

  constructor(public width: number) {}

  get isFull(): boolean {
    return this.wouldBeFull(0, 0);
  }

  /** Counts in the batch's first rows until the group is full, and returns how many. */
  admit(batch: Batch): number {
    if (!batch.rowStarts && batch.width <= this.width && !this.wouldBeFull(batch.rowCount, batch.byteLength)) {
      this.rows += batch.rowCount;
      this.size += batch.byteLength;
      return batch.rowCount;
    }
    let row = 0;
    for (; row < batch.rowCount && !this.isFull; row++, this.rows++) {
      this.size += batch.offsets[batch.firstCell(row + 1)] - batch.offsets[batch.firstCell(row)];
      this.width = Math.max(this.width, batch.rowWidth(row));
    }
    return row;
  }

  reset(): void {
    this.rows = this.size = 0;
  }

  private wouldBeFull(moreRows: number, moreBytes: number): boolean {
    const rows = this.rows + moreRows;
    return rows >= MOST_ROWS || (rows > 0 && this.size + moreBytes + rows * this.width * CELL_OVERHEAD >= MOST_BYTES);
  }
}

/** Cuts rows into groups, each valid until the next. `startColumn` is told how many rows of the group it has missed. */
export async function* rowGroups(
  batches: AsyncIterable<Batch>,
  headerWidth: number,
  startColumn: (column: number, missedRows: number) => ChunkBuilder,
): AsyncGenerator<TextGroup> {
  const builders: ChunkBuilder[] = [];
  const gauge = new Gauge(headerWidth);
  const take = (): TextGroup => ({ rows: gauge.rows, chunks: builders.map((builder) => builder.take()) });
  for await (const batch of batches) {
    const view = viewOf(batch.bytes);
    for (let done = 0; done < batch.rowCount; ) {
      const rowsBefore = gauge.rows;
      const part = batch.slice(done, done + gauge.admit(batch.slice(done)));
      while (builders.length < gauge.width) builders.push(startColumn(builders.length, rowsBefore));
      for (const [column, builder] of builders.entries()) builder.add(part, view, column);
      done += part.rowCount;
      if (!gauge.isFull) continue;
      yield take();
      gauge.reset();
    }
  }
  if (gauge.rows > 0) yield take();
}

export function nullChunk(rows: number): Chunk {
  return {
    ids: new Uint16Array(rows),
    kinds: Uint8Array.of(Kind.Null),
    offsets: new Int32Array(3),
    bytes: Buffer.of(),
  };
}
