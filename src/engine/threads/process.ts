import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { Table } from '../../base/table/table.js';
import type { CsvReader } from '../../formats/csv/reader.js';
import type { EncoderSpec } from './encoders.js';

/** Work on a table's rows that threads can share. Its two functions are called in the order of the rows. */
export interface RowJob {
  /**
   * What any thread may do with a share. If it throws, or gives a notice that is not a repeat, the rows concerned
   * come to `takeBatch` after all. Its rows have no true line or row numbers.
   */
  encoder: EncoderSpec;
  /** Takes rows on this thread, with their true origins. Resolves to the size of their output. */
  takeBatch(batch: Batch): number | Promise<number>;
  /** Takes the output of `rows` rows that went well on some thread. */
  takeShare(output: Uint8Array, rows: number): void | Promise<void>;
}

/** With less to read, a worker does not earn back the cost of starting it. */
const LEAST_BY_DEFAULT = 128 * 1024 * 1024;

/** With less, this thread is done before a worker is ready, so none starts even if threads are asked for. */
const LEAST_ON_REQUEST = 40 * 1024 * 1024;

/** The offset up to which `reader` is worth splitting, if it is. */
function splitEnd(reader: CsvReader, options: Options): number | undefined {
  const { file, decoder } = reader;
  if (!file || options.threads === 1 || !decoder.isSplittable) return undefined;
  const end = Math.min(file.size, decoder.stop);
  const least = options.threads === undefined ? LEAST_BY_DEFAULT : LEAST_ON_REQUEST;
  return end - decoder.position.byte > (options.chunking ? 0 : least) ? end : undefined;
}

/** Gives `job` all of `batches`, which are the rows of `table` from one `read`, on several threads where that pays. */
export async function processRows(
  table: Table,
  batches: AsyncIterable<Batch>,
  job: RowJob,
  options: Options,
  events: Events,
): Promise<void> {
  const reader = table.csv;
  const end = reader && splitEnd(reader, options);
  if (reader && end !== undefined)
    return (await import('./split.js')).runSplit(reader, end, batches, job, options, events);
  for await (const batch of batches) await job.takeBatch(batch);
}
