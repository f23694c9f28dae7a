import type { CsvjetError, ErrorDetails } from '../base/errors.js';
import type { FileReport, Finding, FindingCode } from './report.js';

const LONGEST_VALUE = 1000;

/** What a finding says, apart from its code and its place. */
export type Remark = Pick<Finding, 'field' | 'value' | 'message' | 'hint'>;

export function makeFinding(code: FindingCode, place: ErrorDetails, remark: Remark): Finding {
  const { line, row, field: column, excerpt } = place;
  const { field, message, hint } = remark;
  // Copied character by character, so that it neither ends in half a character nor keeps a large string alive.
  const value = remark.value && [...remark.value.slice(0, 2 * LONGEST_VALUE)].slice(0, LONGEST_VALUE).join('');
  const finding = { code, line, row, column, field, value, message, hint, excerpt };
  return Object.fromEntries(Object.entries(finding).filter(([, part]) => part !== undefined)) as unknown as Finding;
}

/** A reader's error as a finding. Advice on `--on-error`, which validation does not have, is left out. */
export function findingOf(error: CsvjetError, header: readonly string[] = []): Finding {
  const advice = error.hint?.split('; ').filter((clause) => !clause.includes('--on-error'));
  const field = error.field === undefined ? undefined : header[error.field - 1];
  const remark = { field, message: error.message, hint: advice?.join('; ') || undefined };
  return makeFinding(error.code as FindingCode, error, remark);
}

/** Counts every error of a file and keeps the first `limit`. They may come in any order; only those kept are worded. */
export class ErrorLog {
  count = 0;
  private readonly counts: FileReport['errorCounts'] = {};
  private readonly kept: { row: number; finding: Finding }[] = [];
  /** Errors in this row or a later one can no longer be among the first. */
  private cutoff: number;

  constructor(private readonly limit: number) {
    this.cutoff = limit > 0 ? Infinity : -1;
  }

  /** `row` is 0 for the header. Errors in one row keep the order in which they are added. */
  add(code: FindingCode, row: number, describe: () => Finding): void {
    this.count++;
    this.counts[code] = (this.counts[code] ?? 0) + 1;
    if (row >= this.cutoff) return;
    this.kept.push({ row, finding: describe() });
    if (this.kept.length >= 2 * this.limit) this.trim();
  }

  summary(): Pick<FileReport, 'errorCount' | 'errorCounts' | 'errors'> {
    this.trim();
    const counts = Object.entries(this.counts).sort(([a], [b]) => (a < b ? -1 : 1));
    const errors = this.kept.map(({ finding }) => finding);
    return { errorCount: this.count, errorCounts: Object.fromEntries(counts), errors };
  }

  private trim(): void {
    const { kept, limit } = this;
    kept.sort((a, b) => a.row - b.row);
    if (kept.length < limit || limit === 0) return;
    kept.length = limit;
    this.cutoff = kept[limit - 1].row;
  }
}
