import type { Context } from '../context.js';
import type { InputSpec } from '../io/input.js';
import type { Batch } from './batch.js';
import { deriveTable, type Table } from './table.js';

/** The inputs behind a table, which `open` reads again from the start. */
export interface TableInputs {
  specs: readonly InputSpec[];
  open(context: Context): Promise<Table>;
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
export async function selectRows(table: Table, context: Context, inputs?: TableInputs): Promise<Table> {
  const { skip = 0, limit = Infinity, bytes, part, index } = context.options;
  if (skip === 0 && !bytes && !part && !index) return sliceRows(table, 0, limit);
  return (await import('../access/select.js')).selectRange(table, context, inputs);
}

export async function countRows(table: Table, context: Context): Promise<number> {
  if (context.options.index) {
    const known = (await import('../access/select.js')).indexedCount(table, context);
    if (known !== undefined) return known;
  }
  let count = 0;
  for await (const batch of table.read({ columns: [] })) count += batch.rowCount;
  return count;
}
