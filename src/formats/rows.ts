import type { Events } from '../base/events.js';
import { Gatherer } from '../base/io/gather.js';
import type { Sink } from '../base/io/sink.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { type EncoderSpec, loadEncoder } from '../engine/threads/encoders.js';
import { processRows } from '../engine/threads/process.js';

export type { RowEncoder } from '../engine/threads/encoders.js';

/** Writes `batches`, which are the rows of `table` from one `read`, on several threads where that pays. */
export async function writeRows(
  table: Table,
  batches: AsyncIterable<Batch>,
  spec: EncoderSpec,
  sink: Sink,
  options: Options,
  events: Events,
): Promise<void> {
  const encoder = await loadEncoder(spec, options, events);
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
    await processRows(
      table,
      batches,
      { encoder: spec, takeBatch, takeShare: (bytes) => output.write(bytes) },
      options,
      events,
    );
  } finally {
    await gatherer?.flush();
  }
}
