import type { Encoder } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import { numberedOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import type { Table } from '../../base/table/table.js';

/** Writes a table's header as the row that `encoder` makes of it. */
export async function writeHeader({ file, header }: Table, encoder: Encoder, sink: Sink): Promise<void> {
  const builder = new BatchBuilder({ width: header.length });
  for (const label of header) builder.addText(label);
  builder.endRow();
  const origins = {
    ...numberedOrigins(file, 0),
    locate: (_row: number, column: number) => ({ file, field: column + 1 }),
  };
  for (const bytes of encoder.encode(builder.finish(origins))) await sink.write(bytes);
}
