// The notices about a row's fate, worded once for every format.

import type { Events, RowFault } from '../events.js';
import { option, optionTaking } from '../mention.js';
import type { InputOptions } from '../options.js';
import type { Batch } from './batch.js';

/** What is wrong with a row, and where. It is worked out only for the first row of a kind. */
type Describe = () => { message: string; line?: number };

/** A row's bytes as they were written, or else its cells as a line of JSON. */
export const rawRow = (batch: Batch, row: number): Uint8Array =>
  batch.origins.raw(row) ?? Buffer.from(`${JSON.stringify(batch.row(row))}\n`);

/** Tells of one row, if anybody listens. `describe` gives its error, or the like; `line` is where the row starts. */
export function listRow(
  events: Events,
  action: RowFault['action'],
  describe: () => [
    cause: Omit<RowFault, 'action' | 'raw' | 'file'> & { file?: string },
    raw: Uint8Array,
    line?: number,
  ],
): void {
  const { rowFault } = events.listeners;
  if (!rowFault) return;
  const [{ code, message, file = '', line: faultLine, row, field }, raw, line = faultLine] = describe();
  rowFault({ action, code, message, file, line, row, field, raw });
}

/** Counts a bad row that was left out. */
export function noteSkippedRow(events: Events, file: string, describe: Describe): void {
  events.count('skipped-row', file, () => {
    const { message, line } = describe();
    const hint = events.reject
      ? `${option('onReject')} holds them`
      : `${optionTaking('onReject', 'FILE')} saves such rows, and ${option('onError', 'fail')} stops at them`;
    return { line, message: `left out a bad row: ${message}`, hint };
  });
}

/** The code and the message for a row that was brought to the header's width. `fault` says how it differed. */
export const fitting = (isShort: boolean, fault: string): { code: string; message: string } =>
  isShort
    ? { code: 'short-row', message: `${fault}: padded with empty cells` }
    : { code: 'surplus-cells', message: `${fault}: the surplus, empty cells were dropped` };

/** Counts a row that was brought to the header's width: padded if it `isShort`, else rid of empty cells. */
export function noteFittedRow(events: Events, file: string, isShort: boolean, describe: Describe): void {
  events.count(isShort ? 'short-row' : 'surplus-cells', file, () => {
    const { message, line } = describe();
    return {
      line,
      message: fitting(isShort, message).message,
      hint: `${option('fields', 'any')} keeps rows as they are, and ${option('strict', true)} refuses them`,
    };
  });
}

/** What becomes of a bad row. Somewhere to put rejects implies `skip`. */
export function errorAction({ onError }: InputOptions, { reject }: Events): NonNullable<InputOptions['onError']> {
  return onError ?? (reject ? 'skip' : 'fail');
}
