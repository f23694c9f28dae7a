// Counts rows, as a job that threads can share.
import type { Encoder } from '../../base/format.js';
import type { Rows } from '../../base/table/table.js';

export const createEncoder = (): Encoder => ({ encode: () => [] });

export async function countRows(rows: Rows): Promise<number> {
  let count = 0;
  const take = (_: Uint8Array, more: number): void => {
    count += more;
  };
  rows.share?.({ name: 'count', settings: undefined, createEncoder, bytesPerRow: () => 0, take });
  for await (const batch of rows) count += batch.rowCount;
  return count;
}
