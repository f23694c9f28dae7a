import { ownHint } from './finding.js';
import { type ErrorKind, type FileReport, type Finding, kindKey, kindOf, type ValidationWarning } from './report.js';
import type { Weight, Weights } from './weights.js';

interface Listed {
  /** How many errors of its kind came before it. */
  rank: number;
  row: number;
  kind: ErrorKind;
  finding: Finding;
}

const byColumn = (a: Listed, b: Listed): number => (a.finding.column ?? 2 ** 30) - (b.finding.column ?? 2 ** 30);

/**
 * Weighs and counts the faults of one file, and lists `limit` errors. The kinds take turns in the list, so that one
 * noisy column cannot hide the others. Only the errors that may be listed are worded.
 */
export class FaultLog {
  errorCount = 0;
  private readonly kinds = new Map<string, ErrorKind & { count: number }>();
  private readonly listed: Listed[] = [];
  private readonly listedRows = new Set<number>();
  private readonly warnings: ValidationWarning[] = [];
  private readonly warnedKinds = new Map<string, ValidationWarning>();
  /** The least wanted of a full list. An error that would come after it can no longer be listed. */
  private last?: Pick<Listed, 'rank' | 'row'>;

  constructor(
    private readonly limit: number,
    private readonly weights: Weights,
  ) {
    if (limit === 0) this.last = { rank: -1, row: 0 };
  }

  weigh(code: string): Weight {
    return this.weights.get(code) ?? 'error';
  }

  /** Whether `add` might still ask for the words of such a fault. */
  wantsWords(kind: ErrorKind, row: number): boolean {
    const weight = this.weigh(kind.code);
    if (weight !== 'error') return weight === 'warn' && !this.warnedKinds.has(kindKey(kind));
    return this.hasRoom(this.kinds.get(kindKey(kind))?.count ?? 0, row);
  }

  /** `row` is 0 for the header. Returns whether the fault is an error. */
  add(kind: ErrorKind, row: number, describe: () => Finding): boolean {
    const weight = this.weigh(kind.code);
    if (weight === 'warn') this.addLesser(kindKey(kind), describe);
    if (weight === 'error') this.addError(kind, row, describe);
    return weight === 'error';
  }

  /** A notice is a warning, unless its code has another weight. Returns whether it is an error. */
  addNotice(notice: ValidationWarning): boolean {
    const { code, line, message, count } = notice;
    const hint = ownHint(notice.hint);
    const weight = this.weights.get(code) ?? 'warn';
    if (weight === 'warn') this.warnings.push({ code, line, message, hint, count });
    if (weight !== 'error') return false;
    const text = count > 1 ? `${message} (the first of ${count})` : message;
    // Its row is not known. That of a table with one line to a row is near enough to put it in order.
    this.addError({ code }, Math.max((line ?? 0) - 1, 0), () => ({ code, line, message: text, hint }));
    return true;
  }

  /** Whether an error of this row is among those that may yet be listed. */
  lists(row: number): boolean {
    return this.listedRows.has(row);
  }

  passes(isStrict = false): boolean {
    return this.errorCount === 0 && !(isStrict && this.warnings.length + this.warnedKinds.size > 0);
  }

  /** With `isFirstAlone`, what was met after the first error does not show. */
  summary(isFirstAlone = false): Pick<FileReport, 'errorCount' | 'errorCounts' | 'errorKinds' | 'errors' | 'warnings'> {
    this.trim();
    const errorKinds = isFirstAlone
      ? this.listed.map(({ kind }) => ({ ...kindOf(kind), count: 1 }))
      : [...this.kinds].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, kind]) => kind);
    const errorCount = errorKinds.reduce((sum, { count }) => sum + count, 0);
    const errorCounts: FileReport['errorCounts'] = {};
    for (const { code, count } of errorKinds) errorCounts[code] = (errorCounts[code] ?? 0) + count;
    const errors = this.listed.sort((a, b) => a.row - b.row || byColumn(a, b)).map(({ finding }) => finding);
    const warnings = [...this.warnings, ...this.warnedKinds.values()];
    return { errorCount, errorCounts, errorKinds, errors, warnings };
  }

  private hasRoom(rank: number, row: number): boolean {
    const { last } = this;
    return !last || rank < last.rank || (rank === last.rank && row < last.row);
  }

  private addError(kind: ErrorKind, row: number, describe: () => Finding): void {
    const key = kindKey(kind);
    const tally = this.kinds.get(key) ?? { ...kindOf(kind), count: 0 };
    const rank = tally.count++;
    if (rank === 0) this.kinds.set(key, tally);
    this.errorCount++;
    if (!this.hasRoom(rank, row)) return;
    this.listed.push({ rank, row, kind, finding: describe() });
    this.listedRows.add(row);
    if (this.listed.length >= 2 * this.limit) this.trim();
  }

  private addLesser(key: string, describe: () => Finding): void {
    const known = this.warnedKinds.get(key);
    if (known) known.count++;
    else {
      const { code, line, field, message, hint } = describe();
      this.warnedKinds.set(key, { code, line, field, message, hint, count: 1 });
    }
  }

  private trim(): void {
    const { listed, limit } = this;
    if (listed.length < limit || limit === 0) return;
    listed.sort((a, b) => a.rank - b.rank || a.row - b.row);
    listed.length = limit;
    this.last = listed[limit - 1];
  }
}
