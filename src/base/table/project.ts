// Picks rows and columns of plain batches, for readers and writers, which know nothing of views.
import { Batch, type RowOrigins } from './batch.js';
import { CellGatherer } from './gather.js';
import { type ColumnPlace, type Part, repeated, View } from './view.js';

/** These stand for a column that the source lacks: one with empty cells, and one with each row's file name. */
export const ABSENT = -1;
export const FILE_NAME = -2;

/** A position from 0, one of the two above, or a text that every row has. */
export type Column = number | string;

export const isPosition = (column: Column): column is number => typeof column === 'number' && column >= 0;

export function isIdentity(columns: readonly Column[], width: number): boolean {
  return columns.length === width && columns.every((column, position) => column === position);
}

function constantCell(text: string, origins: RowOrigins): Batch {
  const bytes = Buffer.from(text);
  return new Batch({ bytes, offsets: Uint32Array.of(0, bytes.length), rowCount: 1, width: 1, origins });
}

/** Makes batches of the cells of others. A result is valid until the next call. */
export class CellCopier {
  private readonly gatherer = new CellGatherer();

  /** The rows of `batch` whose indexes are the first `count` of `rows`, which rise. */
  keepRows(batch: Batch, rows: ArrayLike<number>, count = rows.length): Batch {
    if (count === batch.rowCount) return batch;
    const list = Uint32Array.from(rows).subarray(0, count);
    // Of rows that keep their own width, every cell is copied as surplus.
    return this.pick({ batch, rows: list }, count, [...Array(batch.width).keys()], batch.rowStarts && 0);
  }

  /** The given columns of each row. With `named`, the width of the header, rows keep their own width. */
  pickColumns(batch: Batch, columns: readonly Column[], named?: number): Batch {
    if (!batch.rowStarts && isIdentity(columns, batch.width)) return batch;
    return this.pick({ batch }, batch.rowCount, columns, named);
  }

  private pick(source: Part, rowCount: number, columns: readonly Column[], named?: number): Batch {
    const { origins, rowStarts, width } = source.batch;
    const parts = [source];
    const layout = columns.map((column): ColumnPlace | undefined => {
      if (typeof column === 'number' && column !== FILE_NAME)
        return column !== ABSENT && (rowStarts || column < width) ? { part: 0, position: column } : undefined;
      const text = typeof column === 'string' ? column : origins.file;
      return { part: parts.push(repeated(constantCell(text, origins), rowCount)) - 1, position: 0 };
    });
    return this.gatherer.gather(new View(parts, layout, rowCount, named), [...columns.keys()], named !== undefined);
  }
}

/** Few enough rows that so many cells of each take little memory. */
export function rowsAtATime(cells: number): number {
  return Math.ceil(2 ** 20 / (cells || 1));
}

/** Serves `ReadRequest.columns` for a reader that always makes whole rows. See `pickColumns` for `named`. */
export async function* project(
  batches: AsyncIterable<Batch>,
  columns?: readonly Column[],
  named?: number,
): AsyncGenerator<Batch> {
  if (!columns) return yield* batches;
  const copier = new CellCopier();
  const step = rowsAtATime(columns.length);
  for await (const batch of batches) {
    for (let row = 0; row < batch.rowCount; row += step) {
      yield copier.pickColumns(batch.slice(row, Math.min(row + step, batch.rowCount)), columns, named);
    }
  }
}
