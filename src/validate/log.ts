import type { KnownErrors } from './baseline/baseline.js';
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

/** What a baseline knows an error by, besides its kind: its row's cells, or what stands for them. */
export type Content = () => readonly string[];

const byTurn = (a: Listed, b: Listed): number => a.rank - b.rank || a.row - b.row;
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
    private readonly known?: KnownErrors,
  ) {
    if (limit === 0) this.last = { rank: -1, row: 0 };
  }

  weigh(code: string): Weight {
    return this.weights.get(code) ?? (code === 'division-by-zero' ? 'warn' : 'error');
  }

  /** Whether `add` might still ask for the words of such a fault. */
  wantsWords(kind: ErrorKind, row: number): boolean {
    const weight = this.weigh(kind.code);
    if (weight !== 'error') return weight === 'warn' && !this.warnedKinds.has(kindKey(kind));
    return this.hasRoom(this.kinds.get(kindKey(kind))?.count ?? 0, row);
  }

  /** `row` is 0 for the header. Returns whether the fault is an error, known or new. */
  add(kind: ErrorKind, row: number, describe: () => Finding, content?: Content): boolean {
    const weight = this.weigh(kind.code);
    if (weight === 'warn') this.addLesser(kindKey(kind), describe);
    if (weight === 'error') this.addError(kind, row, describe, content);
    return weight === 'error';
  }

  /** A fault that is in words already, and of no row. */
  addFinding(finding: Finding): boolean {
    return this.add({ code: finding.code }, 0, () => finding);
  }

  /** A notice is a warning, unless its code has another weight. `row` is given if the notice's line is a row's. */
  addNotice(notice: ValidationWarning, row?: number, content?: Content): void {
    const { code, line, message, count } = notice;
    const hint = ownHint(notice.hint);
    const weight = this.weights.get(code) ?? 'warn';
    if (weight === 'warn') this.warnings.push({ code, line, message, hint, count });
    if (weight !== 'error') return;
    const text = count > 1 ? `${message} (the first of ${count})` : message;
    const describe = () => ({ code, line, ...(row !== undefined && { row }), message: text, hint });
    // Without a row, that of a table with one line to a row is near enough to put it in order.
    this.addError({ code }, row ?? Math.max((line ?? 0) - 1, 0), describe, content);
  }

  /** Whether an error of this row is among those that may yet be listed. */
  lists(row: number): boolean {
    return this.listedRows.has(row);
  }

  /** Up to `most` errors, in the order of the input. */
  list(most = this.limit): Finding[] {
    const listed = this.listed.toSorted(byTurn).slice(0, most);
    return listed.sort((a, b) => a.row - b.row || byColumn(a, b)).map(({ finding }) => finding);
  }

  /** Ends the log. With `isFirstAlone`, what was met after the first error does not show. */
  verdict({ isStrict = false, isFirstAlone = false, most = this.limit } = {}): Omit<FileReport, 'file' | 'rows'> {
    this.trim();
    const errorKinds = isFirstAlone
      ? this.listed.map(({ kind }) => ({ ...kindOf(kind), count: 1 }))
      : [...this.kinds].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, kind]) => kind);
    const errorCount = errorKinds.reduce((sum, { count }) => sum + count, 0);
    const errorCounts: FileReport['errorCounts'] = {};
    for (const { code, count } of errorKinds) errorCounts[code] = (errorCounts[code] ?? 0) + count;
    // Where warnings fail, a baseline must know them too.
    const warnings = [...this.warnings, ...this.warnedKinds.values()].filter(
      (warning) => !(isStrict && this.known?.excuses(warning, [], warning.count)),
    );
    const valid = errorCount === 0 && !(isStrict && warnings.length > 0);
    const known = this.known?.count ? { knownCount: this.known.count } : {};
    return { valid, errorCount, ...known, errorCounts, errorKinds, errors: this.list(most), warnings };
  }

  private hasRoom(rank: number, row: number): boolean {
    const { last } = this;
    return !last || rank < last.rank || (rank === last.rank && row < last.row);
  }

  private addError(kind: ErrorKind, row: number, describe: () => Finding, content?: Content): void {
    if (this.known?.isNeeded && this.known.excuses(kind, content?.() ?? [])) return;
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
      const { code, line, field, repeats, message, hint } = describe();
      this.warnedKinds.set(key, { code, line, field, ...(repeats && { repeats }), message, hint, count: 1 });
    }
  }

  private trim(): void {
    const { listed, limit } = this;
    if (listed.length < limit || limit === 0) return;
    listed.sort(byTurn);
    listed.length = limit;
    this.last = listed[limit - 1];
  }
}
