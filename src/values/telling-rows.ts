// A column may be empty in all of a file's first rows, and a file that is sorted by date may not reach the 13th of a month
// in them. This picks out the later rows that show what such a column means.
import type { Batch } from '../base/table/batch.js';
import { MISSING } from './advice.js';
import { ColumnSample } from './sample.js';
import { isOneOf } from './span.js';

/** The search ends at this many cells that tell something. As many dates in doubt are kept too. */
const ENOUGH = 30;
const MOST_MISSING_TEXTS = 16;
const DATE_IN_DOUBT = /^(?:(?:0?\d|1[0-2])[-/.]){2}\d{4}/;

/** Some of the rows that have a value in `column`. They stay valid. */
export function tellingRows(batches: Iterable<Batch>, column: number, nulls: readonly string[] = []): Batch[] {
  const [telling, inDoubt]: Batch[][] = [[], []];
  const missing = nulls.map((text) => Buffer.from(text));
  for (const batch of batches) {
    new ColumnSample([batch], column).find((bytes, start, end, _, row) => {
      if (isOneOf(missing, bytes, start, end)) return false;
      const text = bytes.toString('utf8', start, end);
      const rows = MISSING.test(text) ? undefined : DATE_IN_DOUBT.test(text) ? inDoubt : telling;
      if (!rows && missing.length < MOST_MISSING_TEXTS) missing.push(Buffer.from(text));
      if (rows && rows.length < ENOUGH) rows.push(batch.slice(row, row + 1).keep());
      return telling.length === ENOUGH;
    });
    if (telling.length === ENOUGH) break;
  }
  return [...inDoubt, ...telling];
}
