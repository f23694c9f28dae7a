import { type Batch, mapOrigins } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { ABSENT, project } from '../base/table/project.js';
import { deriveTable, type Table } from '../base/table/table.js';

/** Some columns of a batch, with the same rows. */
export function pickColumns(batch: Batch, columns: readonly number[]): Batch {
  const builder = new BatchBuilder({ width: columns.length, typed: !!batch.kinds });
  for (let row = 0; row < batch.rowCount; row++) {
    for (const column of columns) {
      if (column < batch.rowWidth(row)) builder.addCell(batch, batch.firstCell(row) + column);
      else builder.addNull();
    }
    builder.endRow();
  }
  return builder.finish(
    mapOrigins(
      batch.origins,
      (row) => row,
      (column) => columns[column],
    ),
  );
}

/** The table that a dialect's `itemKeys` make of JSON objects. A key that no object has is an empty column. */
export function pickKeys(table: Table, keys: readonly string[]): Table {
  const places = keys.map((key) => (table.header.includes(key) ? table.header.indexOf(key) : ABSENT));
  return deriveTable(table, {
    header: keys,
    types: undefined,
    read: (request) => project(table.read(), request?.columns?.map((column) => places[column]) ?? places),
  });
}
