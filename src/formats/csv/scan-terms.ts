// Which rows the scanner may take by itself, so that the result is the one that the row policy would give.
import type { Events } from '../../base/events.js';
import { DEFAULT_MAX_RECORD_SIZE, MAX_COLUMNS } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { CsvPlan } from './plan.js';
import type { RecordReader } from './record-reader.js';
import { notesQuoting, type RowPolicy } from './row-policy.js';
import { type ScanTerms, suitsFastScanner } from './scanner-setup.js';
import { declaredWidths } from './widths.js';

/** Undefined if every record needs the general parser. */
export function scanTerms(
  plan: CsvPlan,
  options: Options,
  policy: RowPolicy,
  { keepsBlanks, heedsDamage }: RecordReader,
): ScanTerms | undefined {
  const { dialect, closingLine } = plan.layout;
  const declared = declaredWidths(options);
  const width = plan.header.length;
  const terms: ScanTerms = {
    maxRecordSize: options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE,
    notesQuoting: notesQuoting(options),
    skipsBlankLines: !keepsBlanks && !policy.heedsGaps && !policy.events.listeners.blankLine,
    keepsWidths: declared !== undefined,
    leavesDamage: heedsDamage,
    ...policy.doubts,
    leavesEmptyRows: Boolean(options.skipEmptyRows || policy.doubts?.leavesEmptyRows),
  };
  // A blank line, or the one that closes the table, would pass for a row of one field.
  const least = Math.max(declared?.min ?? 0, keepsBlanks && closingLine === undefined ? 1 : 2);
  const isRegularSound = width >= least && width <= (declared?.max ?? Infinity);
  return isRegularSound && suitsFastScanner(dialect, terms) ? terms : undefined;
}

/** The widths that a row may have now. The first short and the first long row go to the policy, which words a notice. */
export function scanBounds(
  { file, header, layout }: CsvPlan,
  options: Options,
  { fitsRows, events }: RowPolicy,
): { least: number; most: number } {
  const narrowest = layout.closingLine === undefined ? 1 : 2;
  const declared = declaredWidths(options);
  if (declared) return { least: Math.max(declared.min, narrowest), most: Math.min(declared.max, MAX_COLUMNS) };
  return {
    least: fitsRows && events.hasCounted('short-row', file) ? narrowest : header.length,
    most: fitsRows && events.hasCounted('surplus-cells', file) ? MAX_COLUMNS : header.length + layout.spareColumns,
  };
}

/** Counts the rows that the scanner has padded or cut, given their widths. */
export function countFittedRows(
  widths: Uint32Array,
  { file, header, layout }: CsvPlan,
  options: Options,
  events: Events,
): void {
  if (options.fields !== undefined) return;
  const [least, most] = [header.length, header.length + layout.spareColumns];
  let [short, long] = [0, 0];
  for (let row = 0; row < widths.length; row++) {
    short += Number(widths[row] < least);
    long += Number(widths[row] > most);
  }
  if (short > 0) events.countMore('short-row', file, short);
  if (long > 0) events.countMore('surplus-cells', file, long);
}
