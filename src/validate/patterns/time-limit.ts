import { CsvjetError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import type { Batch } from '../../base/table/batch.js';
import type { BatchCheck } from '../check.js';

/** A second, and another for each megabyte. */
const allowedTime = (batch: Batch): number => 1000 + batch.byteLength / 1000;

/**
 * Guards a check whose patterns may backtrack. A batch that runs out of time is tried again row by row, so the
 * verdict is that of the rows: one that is too slow by itself ends the file with `limit-exceeded`.
 */
export async function withTimeLimit(check: BatchCheck): Promise<BatchCheck> {
  const { withinTime } = await host().checks();
  const attempt = (batch: Batch) => {
    try {
      return withinTime(allowedTime(batch), () => check(batch));
    } catch (error) {
      // The engine's stack for backtracking is full.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  };
  const checkRow = (batch: Batch, row: number) => {
    const faults = attempt(batch.slice(row, row + 1));
    if (faults) return faults.map((fault) => ({ ...fault, row }));
    const { origins } = batch;
    const message = `a pattern took more than a second on row ${origins.number(row)}, so the check of this file ends here`;
    const hint = 'a pattern without lookaround, backreferences and counts above 1,000 needs no time limit';
    throw new CsvjetError('limit-exceeded', message, { line: origins.line(row), row: origins.number(row), hint });
  };
  return (batch) =>
    (batch.rowCount > 1 ? attempt(batch) : undefined) ??
    Array.from({ length: batch.rowCount }, (_, row) => checkRow(batch, row)).flat();
}
