import { type Batch, mapOrigins } from './batch.js';
import { BatchBuilder } from './batch-builder.js';
import { ABSENT, FILE_NAME } from './project.js';
import type { ReadRequest, Table } from './table.js';

/**
 * Like `readWithExtras`, for a table whose rows keep their own width: a row's cells beyond the header follow the
 * `columns`, and a short row ends with the last cell that it has.
 */
export async function* readWithSurplus(
  table: Table,
  { columns, limit }: ReadRequest & { columns: readonly number[] },
): AsyncGenerator<Batch> {
  const named = table.header.length;
  const sourceColumn = (column: number): number => Math.max(columns[column] ?? column - columns.length + named, 0);
  let builder: BatchBuilder | undefined;
  for await (const batch of table.read({ limit })) {
    builder ??= new BatchBuilder({ typed: !!batch.kinds, quoting: !!batch.quoted });
    for (let row = 0; row < batch.rowCount; row++) {
      const [first, width] = [batch.firstCell(row), batch.rowWidth(row)];
      const count = width >= named ? columns.length : columns.findLastIndex((c) => c !== ABSENT && c < width) + 1;
      for (const column of columns.slice(0, Math.max(count, 1))) {
        if (column === FILE_NAME) builder.addText(batch.origins.file);
        else if (column === ABSENT || column >= width) builder.addNull();
        else builder.addCell(batch, first + column);
      }
      for (let column = named; column < width; column++) builder.addCell(batch, first + column);
      builder.endRow();
      if (!builder.isFull && row + 1 < batch.rowCount) continue;
      const shift = row + 1 - builder.rowCount;
      yield builder.finish(mapOrigins(batch.origins, (index) => index + shift, sourceColumn));
    }
  }
}
