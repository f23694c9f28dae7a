import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { CsvDecoder } from '../../formats/csv/decoder.js';

/** Turns batches into output. A row's bytes must not depend on earlier rows, so that any thread can take any share. */
export interface RowEncoder {
  /** Yields whole rows. Each chunk is valid until the next is asked for. */
  encode(batch: Batch): Iterable<Uint8Array>;
  /** Tells it that its batches come straight from `decoder`, which it may then ask for a shorter way. */
  follow?(decoder: CsvDecoder): void;
}

/** What a module with a row encoder exports. `settings` is plain data, which is sent to worker threads. */
interface EncoderModule {
  createEncoder(settings: never, options: Options, events: Events): RowEncoder | Promise<RowEncoder>;
}

const ENCODERS = {
  csv: () => import('../../formats/csv/write.js'),
  json: () => import('../../formats/json/write.js'),
  validate: () => import('../../validate/share.js'),
};

export interface EncoderSpec {
  module: keyof typeof ENCODERS;
  settings: unknown;
}

export async function loadEncoder(
  { module, settings }: EncoderSpec,
  options: Options,
  events: Events,
): Promise<RowEncoder> {
  const loaded: EncoderModule = await ENCODERS[module]();
  return loaded.createEncoder(settings as never, options, events);
}
