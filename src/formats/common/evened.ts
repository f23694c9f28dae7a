import { Batch } from '../../base/table/batch.js';

/** The batch with one width, if all its rows have the same: later stages are faster with that. */
export function evened(batch: Batch): Batch {
  const { rowStarts, rowCount } = batch;
  if (!rowStarts) return batch;
  const width = rowStarts[1];
  for (let row = 2; row <= rowCount; row++) if (rowStarts[row] !== row * width) return batch;
  return new Batch({ ...batch, width, rowStarts: undefined });
}
