// Takes the first rows of an open input without using them up, so that a plan can know what its columns mean.
import type { Decoder } from '../../base/decoder.js';
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { FormatDecoder, SourceTable } from '../../base/format.js';
import type { RandomAccess } from '../../base/io/input.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { peek } from '../../base/table/peek.js';
import { ABSENT, project } from '../../base/table/project.js';
import { knownType } from '../../values/marks.js';
import { tellingRows } from '../../values/telling-rows.js';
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

/** The most bytes of a file that are searched for what its sample does not show: for one column, and for them all. */
const [MOST_SEARCHED, MOST_SEARCHED_IN_ALL] = [64 * 2 ** 20, 128 * 2 ** 20];

/** Rows from beyond the sample, which show what one of an input's columns means. */
export type LaterRows = (column: number) => Batch[];

function searchFile(file: RandomAccess, start: number, createDecoder: () => Decoder, { nulls }: Options): LaterRows {
  let bytesLeft = MOST_SEARCHED_IN_ALL;
  function* batches(decoder: Decoder): Generator<Batch> {
    try {
      for (let searched = 0; !decoder.isDone; ) {
        const batch = decoder.next();
        if (batch) yield batch;
        else if (decoder.isDone || searched >= MOST_SEARCHED || bytesLeft <= 0) break;
        else {
          const count = file.readAt(decoder.space(), start + searched);
          decoder.commit(count);
          searched += count;
          bytesLeft -= count;
        }
      }
    } catch (error) {
      if (!(error instanceof CsvjetError)) throw error;
    } finally {
      decoder.release?.();
    }
  }
  return (column) => (bytesLeft > 0 ? tellingRows(batches(createDecoder()), column, nulls) : []);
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
 * states every column's type needs a sample only of its text, which may hold numerals or dates. With the
 * table's `file`, the result has `laterRows`, which works for as long as that file is open.
 */
export async function sampleSource(
  { table, input: { file } }: { table: SourceTable; input: { file?: RandomAccess } },
  options: Options,
  events: Events,
  size = options.sample ?? DEFAULT_SAMPLE_SIZE,
): Promise<{ sample: Batch[]; table: SourceTable; laterRows?: LaterRows }> {
  const { decoding, header, typed, pace } = table;
  if (header.every((_, column) => typed && knownType(table, column)))
    return { sample: await sampleTexts(table), table };
  if (decoding) {
    const { source } = decoding.text;
    const text = await source.fill(size + 1, () => true);
    const format = (await formatNamed(table.format).decoder?.()) as FormatDecoder;
    const decoder = () => format.createDecoder(decoding.settings as never, sampleOptions(options), events.muted());
    const isWhole = source.ended && text.length <= size;
    const laterRows =
      file && decoding.text.isVerbatim && !isWhole
        ? searchFile(file, decoding.start.byte, decoder, options)
        : undefined;
    return { sample: decodeSample(decoder(), text.subarray(0, size), isWhole), table, laterRows };
  }
  const { sample, batches } = await peek(table.read(), { bytes: size, pace });
  // A reader's table may have getters that are costly to call, so it is extended and not copied.
  const read: SourceTable['read'] = (request) => project(batches, request?.columns);
  return { sample, table: Object.create(table, { read: { value: read, enumerable: true } }) };
}
