import { type Batch, mapOrigins } from './batch.js';
import { BatchBuilder } from './batch-builder.js';
import type { ReadRequest, Table } from './table.js';

/** These stand in a list of columns for one that the source lacks: with empty cells, or with each row's file name. */
export const ABSENT = -1;
export const FILE_NAME = -2;

function isIdentity(columns: readonly number[], width: number): boolean {
  return columns.length === width && columns.every((column, position) => column === position);
}

/** Serves `ReadRequest.columns` for a reader that always makes whole rows. */
export async function* project(batches: AsyncIterable<Batch>, columns?: readonly number[]): AsyncGenerator<Batch> {
  let builder: BatchBuilder | undefined;
  for await (const batch of batches) {
    if (!columns || (!batch.rowStarts && isIdentity(columns, batch.width))) {
      yield batch;
      continue;
    }
    builder ??= new BatchBuilder({ width: columns.length, typed: !!batch.kinds, quoting: !!batch.quoted });
    let firstRow = 0;
    for (let row = 0; row < batch.rowCount; row++) {
      const [first, width] = [batch.firstCell(row), batch.rowWidth(row)];
      for (const column of columns) {
        if (column === FILE_NAME) builder.addText(batch.origins.file);
        else if (column === ABSENT || column >= width) builder.addNull();
        else builder.addCell(batch, first + column);
      }
      builder.endRow();
      if (!builder.isFull && row + 1 < batch.rowCount) continue;
      const shift = firstRow;
      firstRow = row + 1;
      yield builder.finish(
        mapOrigins(
          batch.origins,
          (index) => index + shift,
          (column) => Math.max(columns[column], 0),
        ),
      );
    }
  }
}

/** Reads columns of which some may be `ABSENT` or `FILE_NAME`. */
export function readWithExtras(
  table: Table,
  request: ReadRequest & { columns: readonly number[] },
): AsyncIterable<Batch> {
  const real = request.columns.filter((column) => column >= 0);
  const batches = table.read({ ...request, columns: real });
  if (real.length === request.columns.length) return batches;
  let next = 0;
  return project(
    batches,
    request.columns.map((column) => (column < 0 ? column : next++)),
  );
}
