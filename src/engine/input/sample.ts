// Takes the first rows of an open input without using them up, so that a plan can know what its columns mean.
import type { Decoder } from '../../base/decoder.js';
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { FormatDecoder, SourceTable } from '../../base/format.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { peek } from '../../base/table/peek.js';
import { ABSENT, project } from '../../base/table/project.js';
import { knownType } from '../../values/marks.js';
import { formatNamed } from '../registry.js';

/** The options for a sample's decoder. It passes over bad rows, which the run itself will deal with. */
export const sampleOptions = (options: Options): Options => ({
  ...options,
  onError: options.onError === 'repair' ? 'repair' : 'skip',
});

/** The whole rows in `text`, which starts at the decoder's position, up to any fault. */
export function decodeSample(decoder: Decoder, text: Buffer, isWhole: boolean): Batch[] {
  const batches: Batch[] = [];
  try {
    for (let offset = 0; !decoder.isDone; ) {
      const batch = decoder.next();
      if (batch) batches.push(batch.keep());
      else if (decoder.isDone || (offset === text.length && !isWhole)) break;
      else {
        const count = text.copy(decoder.space(text.length + 1), 0, offset);
        decoder.commit(count);
        offset += count;
      }
    }
  } catch (error) {
    if (!(error instanceof CsvjetError)) throw error;
  }
  decoder.release?.();
  return batches;
}

const TEXT_ROWS = 1000;

/** The first cells of the columns of text, with nulls in the others. A format that states its types can be read again. */
async function sampleTexts(table: SourceTable): Promise<Batch[]> {
  const columns = table.header.map((_, column) => (knownType(table, column)?.type === 'string' ? column : ABSENT));
  if (columns.every((column) => column === ABSENT)) return [];
  const { sample, batches } = await peek(table.read({ columns, limit: TEXT_ROWS }), {
    bytes: Infinity,
    rows: TEXT_ROWS,
  });
  for await (const _ of batches) break;
  return sample;
}

/**
 * Rows from the first `size` bytes of a table, with all its columns, and the table to read in its place. A format that
 * states every column's type needs a sample only of its text, which may hold numerals or dates.
 */
export async function sampleSource(
  table: SourceTable,
  options: Options,
  events: Events,
  size = options.sample ?? DEFAULT_SAMPLE_SIZE,
): Promise<{ sample: Batch[]; table: SourceTable }> {
  const { decoding, header, typed, pace } = table;
  if (header.every((_, column) => typed && knownType(table, column)))
    return { sample: await sampleTexts(table), table };
  if (decoding) {
    const { source } = decoding.text;
    const text = await source.fill(size + 1, () => true);
    const format = (await formatNamed(table.format).decoder?.()) as FormatDecoder;
    const decoder = format.createDecoder(decoding.settings as never, sampleOptions(options), events.muted());
    return { sample: decodeSample(decoder, text.subarray(0, size), source.ended && text.length <= size), table };
  }
  const { sample, batches } = await peek(table.read(), { bytes: size, pace });
  // A reader's table may have getters that are costly to call, so it is extended and not copied.
  const read: SourceTable['read'] = (request) => project(batches, request?.columns);
  return { sample, table: Object.create(table, { read: { value: read, enumerable: true } }) };
}
