import type { Context } from '../context.js';
import { Gatherer } from '../io/gather.js';
import type { Sink } from '../io/sink.js';
import { type EncoderSpec, loadEncoder } from '../parallel/encoders.js';
import { processRows } from '../parallel/process.js';
import type { Batch } from '../table/batch.js';
import type { Table } from '../table/table.js';

export type { RowEncoder } from '../parallel/encoders.js';

/** Writes `batches`, which are the rows of `table` from one `read`, on several threads where that pays. */
export async function writeRows(
  table: Table,
  batches: AsyncIterable<Batch>,
  spec: EncoderSpec,
  sink: Sink,
  context: Context,
): Promise<void> {
  const encoder = await loadEncoder(spec, context);
  if (table.csv) encoder.follow?.(table.csv.decoder);
  const gatherer = table.pace && new Gatherer(sink);
  const output = gatherer ?? sink;
  const takeBatch = async (batch: Batch): Promise<number> => {
    let size = 0;
    for (const bytes of encoder.encode(batch)) {
      size += bytes.length;
      await output.write(bytes);
    }
    return size;
  };
  try {
    await processRows(table, batches, { encoder: spec, takeBatch, takeShare: (bytes) => output.write(bytes) }, context);
  } finally {
    await gatherer?.flush();
  }
}
