import type { Events } from '../../base/events.js';
import type { Format } from '../../base/format.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { CsvDecoder } from '../../formats/csv/decoder.js';
import { formatNamed } from '../registry.js';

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

export interface EncoderSpec {
  module: Format['name'] | 'validate';
  settings: unknown;
}

export async function loadEncoder(
  { module, settings }: EncoderSpec,
  options: Options,
  events: Events,
): Promise<RowEncoder> {
  const loaded = (await (module === 'validate'
    ? import('../../validate/share.js')
    : formatNamed(module).writer?.())) as EncoderModule;
  return loaded.createEncoder(settings as never, options, events);
}
