// The notices about a row's fate, worded once for every format.

import type { Events } from '../events.js';
import { option, optionTaking } from '../mention.js';
import type { InputOptions } from '../options.js';

/** What is wrong with a row, and where. It is worked out only for the first row of a kind. */
type Describe = () => { message: string; line?: number };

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

/** Counts a row that was brought to the header's width: padded if it `isShort`, else rid of empty cells. */
export function noteFittedRow(events: Events, file: string, isShort: boolean, describe: Describe): void {
  events.count(isShort ? 'short-row' : 'surplus-cells', file, () => {
    const { message, line } = describe();
    const outcome = isShort ? 'padded with empty cells' : 'the surplus, empty cells were dropped';
    return {
      line,
      message: `${message}: ${outcome}`,
      hint: `${option('fields', 'any')} keeps rows as they are, and ${option('strict', true)} refuses them`,
    };
  });
}

/** What becomes of a bad row. Somewhere to put rejects implies `skip`. */
export function errorAction({ onError }: InputOptions, { reject }: Events): NonNullable<InputOptions['onError']> {
  return onError ?? (reject ? 'skip' : 'fail');
}
