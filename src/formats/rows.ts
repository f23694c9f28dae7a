import type { Context } from '../context.js';
import type { Sink } from '../io/sink.js';
import type { Batch } from '../table/batch.js';
import type { Table } from '../table/table.js';

/** Turns batches into text. A row's bytes must not depend on earlier rows, so that any thread can write any share. */
export interface RowEncoder {
  /** Yields whole rows. Each chunk is valid until the next is asked for. */
  encode(batch: Batch): Iterable<Uint8Array>;
}

/** What a module with a row encoder exports. `settings` is plain data, which is sent to worker threads. */
export interface EncoderModule<Settings> {
  createEncoder(settings: Settings, context: Context): RowEncoder;
}

export const ENCODERS = {
  csv: () => import('./csv/write.js'),
  json: () => import('./json/write.js'),
};

export interface EncoderSpec {
  module: keyof typeof ENCODERS;
  settings: unknown;
}

export async function loadEncoder({ module, settings }: EncoderSpec, context: Context): Promise<RowEncoder> {
  return ((await ENCODERS[module]()) as unknown as EncoderModule<unknown>).createEncoder(settings, context);
}

/** Writes `batches`, which are the rows of `table` from one `read`, on several threads where that pays. */
export async function writeRows(
  _table: Table,
  batches: AsyncIterable<Batch>,
  spec: EncoderSpec,
  sink: Sink,
  context: Context,
): Promise<void> {
  const encoder = await loadEncoder(spec, context);
  for await (const batch of batches) for (const bytes of encoder.encode(batch)) await sink.write(bytes);
}
