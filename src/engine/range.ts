import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { deriveTable, type Table } from '../base/table/table.js';

/** The inputs behind a table, which `open` reads again from the start. */
export interface TableInputs {
  specs: readonly InputSpec[];
  open(events: Events): Promise<Table>;
}

async function* sliceBatches(batches: AsyncIterable<Batch>, skip: number, limit: number): AsyncGenerator<Batch> {
  let [toSkip, toTake] = [skip, limit];
  if (toTake === 0) return;
  for await (const batch of batches) {
    const from = Math.min(toSkip, batch.rowCount);
    const to = Math.min(from + toTake, batch.rowCount);
    toSkip -= from;
    toTake -= to - from;
    if (to > from) yield batch.slice(from, to);
    if (toTake === 0) return;
  }
}

/** At most `limit` rows of a table, after its first `skip`, which are read and thrown away. */
export function sliceRows(table: Table, skip: number, limit: number): Table {
  if (skip === 0 && limit === Infinity) return table;
  return deriveTable(table, {
    read(request = {}) {
      const count = Math.min(limit, request.limit ?? Infinity);
      return sliceBatches(table.read({ ...request, limit: skip + count }), skip, count);
    },
  });
}

/** Applies `--bytes` or `--part`, then `--skip` and `--limit` within that, with `--index` to get there. */
export async function selectRows(table: Table, options: Options, events: Events, inputs?: TableInputs): Promise<Table> {
  const { skip = 0, limit = Infinity, bytes, part, index } = options;
  if (skip === 0 && !bytes && !part && !index) return sliceRows(table, 0, limit);
  return (await import('./index/select.js')).selectRange(table, options, events, inputs);
}

export async function countRows(table: Table, options: Options, events: Events): Promise<number> {
  if (options.index) {
    const known = (await import('./index/select.js')).indexedCount(table, events);
    if (known !== undefined) return known;
  }
  let count = 0;
  for await (const batch of table.read({ columns: [] })) count += batch.rowCount;
  return count;
}
