import type { Events } from '../../base/events.js';
import type { Format, OutputTable } from '../../base/format.js';
import { Gatherer } from '../../base/io/gather.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { Table } from '../../base/table/table.js';
import { type EncoderSpec, loadEncoder } from '../threads/encoders.js';
import { processRows } from '../threads/process.js';

export function outputTable(table: Table, { name }: Format, options: Options, events: Events): OutputTable {
  const encode: OutputTable['encode'] = (settings, sink, batches = table.read()) =>
    writeRows(table, batches, { module: name, settings }, sink, options, events);
  return { ...table, encode };
}

/** Writes `batches`, which are the rows of `table` from one `read`, on several threads where that pays. */
async function writeRows(
  table: Table,
  batches: AsyncIterable<Batch>,
  spec: EncoderSpec,
  sink: Pick<Sink, 'write'>,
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
