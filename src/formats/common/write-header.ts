import type { Encoder } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import { type Batch, numberedOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import type { Table } from '../../base/table/table.js';

/** A table's header as a batch of one row. */
export function headerBatch({ file, header }: Pick<Table, 'file' | 'header'>): Batch {
  const builder = new BatchBuilder({ width: header.length });
  for (const label of header) builder.addText(label);
  builder.endRow();
  const origins = {
    ...numberedOrigins(file, 0),
    locate: (_row: number, column: number) => ({ file, field: column + 1 }),
  };
  return builder.finish(origins);
}

/** Writes a table's header as the row that `encoder` makes of it. */
export async function writeHeader(table: Table, encoder: Encoder, sink: Sink): Promise<void> {
  for (const bytes of encoder.encode(headerBatch(table))) await sink.write(bytes);
}
