import type { CsvjetError } from '../base/errors.js';
import type { Batch } from '../base/table/batch.js';
import { CellCopier } from '../base/table/project.js';
import type { BatchCheck, RowFault } from './checker.js';
import { findingOf, makeFinding, withCharacters } from './finding.js';
import type { LineCheck } from './lines.js';
import type { FaultLog } from './log.js';
import type { Finding } from './report.js';
import type { TablePlan } from './table-plan.js';

/** A record whose syntax or width is wrong. It has its error only if the log might want the words. */
export interface BrokenRow {
  code: string;
  error?: CsvjetError;
}

export interface RowCheckerParts {
  plan: TablePlan;
  check: BatchCheck;
  log: FaultLog;
  /** The name of each column of the table. */
  names: readonly string[];
  /** The broken rows that the reader has met and is yet to deliver, by their numbers. */
  broken: Map<number, BrokenRow>;
  /** The codes of the notices that are errors, by their lines, until their rows have been delivered. */
  faultyLines: Map<number, string[]>;
  lines: LineCheck;
  /** Whether batches have every column, and not just the plan's. */
  isWhole: boolean;
  /** Whether a row fails that has lost cells in the reading, also if its fault is no error. */
  needsAllCells: boolean;
  /** Whether to end a batch at its first row with an error. */
  failFast?: boolean;
}

const WIDTH_CODES = ['missing-cell', 'extra-cell'];

/** Finds the faults in the rows of one input, and logs them so that one cause gives one error. */
export class RowChecker {
  private readonly copier = new CellCopier();

  constructor(private readonly parts: RowCheckerParts) {}

  /** Returns the indexes of the rows that have an error, in order. */
  check(delivered: Batch): Set<number> {
    const { plan, check, isWhole, failFast } = this.parts;
    const batch = isWhole ? this.copier.pickColumns(delivered, plan.columns) : delivered;
    const faults = check(batch);
    const failed = new Set<number>();
    const passedOver = this.checkLines(delivered, faults[0]?.code === 'conflict-marker', failed);
    let from = 0;
    for (const to of plan.keys ? [...passedOver, batch.rowCount] : []) {
      for (const fault of plan.keys?.check(batch, from, to) ?? []) faults.push(fault);
      if (to < batch.rowCount) plan.keys?.passOver?.(batch, to);
      from = to + 1;
    }
    // The sort is stable, so the faults of a row's cells come before those that involve several.
    faults.sort((a, b) => a.row - b.row);
    const faultyColumns: number[] = [];
    for (const [index, fault] of faults.entries()) {
      const { row, column, involves } = fault;
      if (row !== faults[index - 1]?.row) {
        if (failFast && failed.has(faults[index - 1]?.row)) break;
        faultyColumns.length = 0;
      }
      if (fault.code === 'conflict-marker' || passedOver.has(row)) continue;
      if (involves?.some((each) => faultyColumns.includes(each))) continue;
      if (!this.add(batch, fault)) continue;
      failed.add(row);
      if (column !== undefined && !involves) faultyColumns.push(column);
    }
    this.failByLines(delivered, failed);
    return failed.size > 1 ? new Set([...failed].sort((a, b) => a - b)) : failed;
  }

  /** A notice knows only its line, and a row may take several. */
  private failByLines({ origins, rowCount }: Batch, failed: Set<number>): void {
    const { faultyLines } = this.parts;
    for (let row = 0; row < rowCount && faultyLines.size > 0; row++) {
      const [first, raw] = [origins.line(row) ?? 0, origins.raw(row)];
      const breaks = raw?.reduce((count, byte, at) => count + Number(byte === 0x0a && at < raw.length - 1), 0) ?? 0;
      for (let line = first; line <= first + breaks; line++) if (faultyLines.delete(line)) failed.add(row);
    }
    // Those above the rows, such as a title's, would keep this loop running to the end of the file.
    for (const line of faultyLines.keys())
      if (line < (origins.line(rowCount - 1) ?? Infinity)) faultyLines.delete(line);
  }

  /** Logs the faults in how rows are written. Returns, in order, those rows whose cells are not to be checked. */
  private checkLines(batch: Batch, hasMarker: boolean, failed: Set<number>): Set<number> {
    const { broken, lines, needsAllCells } = this.parts;
    const passedOver = new Set<number>();
    if (broken.size === 0 && !hasMarker && !lines.seesAll) return passedOver;
    for (let row = 0; row < batch.rowCount; row++) {
      const number = batch.origins.number(row);
      const record = broken.get(number);
      if (!record && !hasMarker && !lines.seesAll) continue;
      broken.delete(number);
      const mixed = lines.mixedEnd(batch, row);
      if (mixed) this.add(batch, mixed);
      const fault = lines.marker(batch, row) ?? lines.blank(batch, row);
      const isError = fault ? this.add(batch, fault) : record && this.addBroken(record, number, batch, row);
      const isCut = record !== undefined && record.code !== 'missing-cell';
      if (isError || (isCut && needsAllCells)) failed.add(row);
      // If a wrong width is let pass, the row's cells must still be right.
      if (fault || isError || (record && !WIDTH_CODES.includes(record.code))) passedOver.add(row);
    }
    return passedOver;
  }

  private addBroken({ code, error }: BrokenRow, number: number, batch: Batch, row: number): boolean {
    const { log, names } = this.parts;
    const describe = () => withCharacters(findingOf(error as CsvjetError, names), batch.origins, row, error?.byte);
    return log.add({ code }, number, describe);
  }

  private add(batch: Batch, { code, row, column, field: named, rule, describe }: RowFault): boolean {
    const { log, names, plan } = this.parts;
    const { origins } = batch;
    const number = origins.number(row);
    const field = column === undefined ? named : names[plan.columns[column]];
    const word = (): Finding => {
      if (column === undefined) return makeFinding(code, { line: origins.line(row), row: number }, describe());
      const place = origins.locate(row, column);
      const finding = makeFinding(code, place, { ...describe(), field, value: batch.text(row, column) });
      return withCharacters(finding, origins, row, place.byte);
    };
    return log.add({ code, field, rule }, number, word);
  }
}
