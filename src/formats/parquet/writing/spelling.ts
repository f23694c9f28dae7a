import type { Context } from '../../../context.js';
import type { Batch } from '../../../table/batch.js';
import { type ColumnType, deriveTable, type Table } from '../../../table/table.js';
import { typeTable } from '../../../types/typed-table.js';

/** The same rows twice: with kinds and in their spelling, and as the input had them. */
export interface SpeltRows {
  typed: Batch;
  original: Batch;
}

/** Types a table and keeps its own spelling at hand (`TRUE`, `1,5`), which a column needs if it ends up as text. */
export async function typeWithSpelling(
  table: Table,
  context: Context,
): Promise<{ types: readonly ColumnType[]; rows: AsyncIterable<SpeltRows> }> {
  const waiting: Batch[] = [];

  async function* tap(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      waiting.push(batch);
      yield batch;
      // Rows are still waiting only while a sample is gathered.
      const last = waiting.pop();
      if (last) waiting.push(last.keep());
    }
  }

  const typedTable = await typeTable(deriveTable(table, { read: (request) => tap(table.read(request)) }), context);

  async function* pair(): AsyncGenerator<SpeltRows> {
    for await (const batch of typedTable.read()) {
      for (let done = 0; done < batch.rowCount; ) {
        const [next] = waiting;
        const count = Math.min(next.rowCount, batch.rowCount - done);
        if (count === next.rowCount) waiting.shift();
        else waiting[0] = next.slice(count);
        yield { typed: batch.slice(done, done + count), original: next.slice(0, count) };
        done += count;
      }
    }
  }
  return { types: typedTable.types ?? [], rows: pair() };
}
