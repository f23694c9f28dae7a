import type { Context } from '../context.js';
import type { InputSpec } from '../io/input.js';
import type { Batch } from './batch.js';
import { deriveTable, type Table } from './table.js';

async function* sliceRows(batches: AsyncIterable<Batch>, skip: number, limit: number): AsyncGenerator<Batch> {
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

/** The inputs behind a table, which `open` reads again from the start. */
export interface TableInputs {
  specs: readonly InputSpec[];
  open(context: Context): Promise<Table>;
}

/** Applies `--skip` and `--limit`. */
export async function selectRows(table: Table, { options }: Context, _inputs?: TableInputs): Promise<Table> {
  const { skip = 0, limit = Infinity } = options;
  if (skip === 0 && limit === Infinity) return table;
  return deriveTable(table, {
    read(request = {}) {
      const count = Math.min(limit, request.limit ?? Infinity);
      return sliceRows(table.read({ ...request, limit: skip + count }), skip, count);
    },
  });
}

export async function countRows(table: Table, _context: Context): Promise<number> {
  let count = 0;
  for await (const batch of table.read({ columns: [] })) count += batch.rowCount;
  return count;
}
