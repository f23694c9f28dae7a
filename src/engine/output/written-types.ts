// Rows that are added to JSON Lines belong to the same output as the rows before them, so they keep to their types.
import type { Events } from '../../base/events.js';
import { bytesSource } from '../../base/io/source.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Kind } from '../../base/table/batch.js';
import { uniqueNames } from '../../base/table/names.js';
import { openText } from '../../encoding/decode.js';
import { ColumnSample, sampleRows } from '../../values/sample.js';
import { openInput } from '../input/open-input.js';
import { openSource } from '../input/sources.js';

/** The kind of each column's first value, by the column's name, as far as the start of a file of JSON Lines shows. */
export async function firstKinds(path: string, options: Options, events: Events): Promise<Map<string, Kind>> {
  const { outEncoding: encoding, sample: size = DEFAULT_SAMPLE_SIZE } = options;
  const input = await openInput({ path }, events);
  const kinds = new Map<string, Kind>();
  try {
    // The reader would go through the whole file for its keys, so it gets the start alone, and drops the torn last row.
    const start = (await (await openText(input, { encoding }, events)).source.fill(size)).subarray(0, size);
    const source = bytesSource(start.subarray(0, start.lastIndexOf('\n') + 1 || size));
    const { table } = await openSource({ name: path, source }, { from: 'jsonl', onError: 'skip' }, events);
    const { sample } = await sampleRows(table, { sample: size });
    for (const [column, name] of uniqueNames(table.header).entries()) {
      const first = new ColumnSample(sample, column).find(() => true);
      if (first) kinds.set(name, first.batch.kind(first.row, column));
    }
    return kinds;
  } finally {
    await input.source.close();
  }
}
