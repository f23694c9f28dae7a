// What becomes of rows with a cell that does not fit its declared type, or a computation: `--on-error` decides.

import { CsvjetError, type ErrorCode, type ErrorDetails } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { option, optionTaking } from '../base/mention.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { listRow, rawRow } from '../base/table/row-notices.js';

export interface MisfitPolicy {
  onError: NonNullable<Options['onError']>;
  /** What `--on-error repair` has done, for its notice: `kept a cell as it was`. */
  repair: string;
}

/**
 * Deals with the faulty `rows` of a batch, which rise and may repeat, and returns those to leave out. `describe` words
 * the fault at an index of `rows`.
 */
export function settleMisfits(
  batch: Batch,
  rows: readonly number[],
  describe: (index: number) => ErrorDetails & { code: ErrorCode; message: string },
  { onError, repair }: MisfitPolicy,
  events: Events,
): Set<number> {
  const advised = (advice: string) => {
    const { hint, ...fault } = describe(0);
    return { ...fault, hint: hint ? `${hint}; ${advice}` : advice };
  };
  if (onError === 'fail') {
    const { code, message, ...details } = advised(`${option('onError', 'skip')} drops such rows`);
    throw new CsvjetError(code, message, details);
  }
  const { origins } = batch;
  const dropped = new Set(onError === 'skip' ? rows : []);
  const saving = events.reject
    ? `${option('onReject')} holds such rows`
    : `${optionTaking('onReject', 'FILE')} saves such rows`;
  const notice = () => {
    const { line, message, hint } = advised(
      onError === 'skip' ? saving : `${option('onError', 'fail')} stops at such cells`,
    );
    return { line, message: `${onError === 'skip' ? 'left out a bad row' : repair}: ${message}`, hint };
  };
  events.count(
    onError === 'skip' ? 'skipped-misfit' : 'kept-misfit',
    origins.file,
    notice,
    dropped.size || rows.length,
  );
  for (const [index, row] of rows.entries()) {
    if (row === rows[index - 1]) continue;
    listRow(events, dropped.has(row) ? 'skipped' : 'kept', () => [
      describe(index),
      rawRow(batch, row),
      origins.line(row),
    ]);
    if (dropped.has(row)) events.reject?.(rawRow(batch, row), origins.number(row));
  }
  return dropped;
}
