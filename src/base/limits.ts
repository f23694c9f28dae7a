import { CsvjetError, type Place } from './errors.js';
import { option } from './mention.js';

export const DEFAULT_SAMPLE_SIZE = 256 * 1024;
export const DEFAULT_MAX_RECORD_SIZE = 64 * 1024 * 1024;
export const MAX_COLUMNS = 100_000;

/** The size that readers aim their batches at: large enough to hide the cost of a call, small enough for the cache. */
export const BATCH_BYTES = 128 * 1024;

export function tooManyColumns(place: Place): CsvjetError {
  return new CsvjetError('limit-exceeded', 'more than 100,000 columns, which is the limit', {
    ...place,
    hint: `check the delimiter and the line ends (${option('delimiter')}, ${option('newline')})`,
  });
}

export function recordTooLarge(limit: number): string {
  const size = limit % (1 << 20) === 0 ? `${limit / (1 << 20)} MiB` : `${limit} bytes`;
  return `a record is larger than the limit of ${size}`;
}
