import type { CsvjetError } from '../base/errors.js';
import type { Batch } from '../base/table/batch.js';
import { CellCopier } from '../base/table/project.js';
import { asBuffer } from '../base/text.js';
import type { BatchCheck, RowFault } from './check.js';
import { findingOf, makeFinding, withCharacters } from './finding.js';
import { breaksInRow, type LineCheck } from './lines.js';
import type { Content, FaultLog } from './log.js';
import type { Finding, ValidationWarning } from './report.js';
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
  /** The notices that are errors, by their lines, until their rows have been delivered. */
  faultyLines: Map<number, ValidationWarning[]>;
  lines: LineCheck;
  /** Whether batches have every column, and not just the plan's. */
  isWhole: boolean;
  /** Checks that take every column. */
  wholeChecks: readonly BatchCheck[];
  /** Whether a row fails that has lost cells in the reading, also if its fault is no error. */
  needsAllCells: boolean;
  /** Whether to end a batch at its first row with an error. */
  failFast?: boolean;
}

const WIDTH_CODES = ['missing-cell', 'extra-cell'];
const REPEAT_CODES = ['primary-key', 'unique-error'];

/** Finds the faults in the rows of one input, and logs them so that one cause gives one error. */
export class RowChecker {
  private readonly copier = new CellCopier();

  constructor(private readonly parts: RowCheckerParts) {}

  /** Returns the indexes of the rows that have an error, in order. */
  check(batch: Batch): Set<number> {
    const failed = new Set<number>();
    const { faults, passedOver } = this.findFaults(batch, failed);
    const faultyColumns: number[] = [];
    let isDuplicate = false;
    for (const [index, fault] of faults.entries()) {
      const { code, row, column, involves } = fault;
      if (row !== faults[index - 1]?.row) {
        if (this.parts.failFast && failed.has(faults[index - 1]?.row)) break;
        faultyColumns.length = 0;
        isDuplicate = false;
      }
      if (code === 'conflict-marker' || passedOver.has(row)) continue;
      if (involves?.some((each) => faultyColumns.includes(each)) || (isDuplicate && REPEAT_CODES.includes(code)))
        continue;
      if (!this.add(batch, fault)) continue;
      failed.add(row);
      isDuplicate ||= code === 'duplicate-row';
      if (column !== undefined && !involves) faultyColumns.push(column);
    }
    this.failByLines(batch, failed);
    return failed.size > 1 ? new Set([...failed].sort((a, b) => a - b)) : failed;
  }

  /** The faults in the order of their rows, with columns as `delivered` has them; and the rows whose cells do not count. */
  private findFaults(delivered: Batch, failed: Set<number>): { faults: RowFault[]; passedOver: Set<number> } {
    const { plan, check, isWhole, wholeChecks } = this.parts;
    const batch = isWhole ? this.copier.pickColumns(delivered, plan.columns) : delivered;
    const inDelivered = (fault: RowFault): RowFault => {
      if (!isWhole || fault.column === undefined) return fault;
      return {
        ...fault,
        column: plan.columns[fault.column],
        involves: fault.involves?.map((each) => plan.columns[each]),
      };
    };
    const faults = check(batch).map(inDelivered);
    const passedOver = this.checkLines(delivered, faults[0]?.code === 'conflict-marker', failed);
    for (const wholeCheck of wholeChecks) for (const fault of wholeCheck(delivered)) faults.push(fault);
    let from = 0;
    for (const to of plan.keys ? [...passedOver, batch.rowCount] : []) {
      for (const fault of plan.keys?.check(batch, from, to) ?? []) faults.push(inDelivered(fault));
      if (to < batch.rowCount) plan.keys?.passOver?.(batch, to);
      from = to + 1;
    }
    // The sort is stable, so the faults of a row's cells come before those that involve several.
    return { faults: faults.sort((a, b) => a.row - b.row), passedOver };
  }

  /** A notice knows only its line, and a row may take several. */
  private failByLines(batch: Batch, failed: Set<number>): void {
    const { faultyLines, log } = this.parts;
    const { origins, rowCount } = batch;
    for (let row = 0; row < rowCount && faultyLines.size > 0; row++) {
      const [first, breaks] = [origins.line(row) ?? 0, breaksInRow(origins, row)];
      for (let line = first; line <= first + breaks; line++) {
        for (const notice of faultyLines.get(line) ?? [])
          log.addNotice(notice, origins.number(row), () => batch.row(row));
        if (faultyLines.delete(line)) failed.add(row);
      }
    }
    // Those above the rows, such as a title's, would keep this loop running to the end of the file.
    for (const [line, notices] of faultyLines) {
      if (line >= (origins.line(rowCount - 1) ?? Infinity)) continue;
      for (const notice of notices) log.addNotice(notice);
      faultyLines.delete(line);
    }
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
    // The batch has lost what did not fit the header, so the row is known by how it was written.
    const written: Content = () => [
      asBuffer(batch.origins.raw(row) ?? Buffer.alloc(0))
        .toString()
        .replaceAll('\r\n', '\n')
        .trimEnd(),
    ];
    return log.add({ code }, number, describe, code === 'missing-cell' ? () => batch.row(row) : written);
  }

  private add(batch: Batch, { code, row, column, involves = [], field: named, rule, describe }: RowFault): boolean {
    const { log, names, plan, isWhole } = this.parts;
    const { origins } = batch;
    const number = origins.number(row);
    const inTable = (place: number): number => (isWhole ? place : plan.columns[place]);
    const field = column === undefined ? named : names[inTable(column)];
    const word = (): Finding => {
      if (column === undefined) return makeFinding(code, { line: origins.line(row), row: number }, describe());
      const place = origins.locate(row, column);
      const columns = involves.length > 1 ? involves.map((each) => inTable(each) + 1) : undefined;
      const finding = makeFinding(code, place, { ...describe(), field, columns, value: batch.text(row, column) });
      return withCharacters(finding, origins, row, place.byte);
    };
    // Which of the rows with one key gets the error depends on their order, so the key alone stands for them.
    const content = () =>
      REPEAT_CODES.includes(code) ? involves.map((each) => batch.text(row, each)) : batch.row(row);
    return log.add({ code, field, rule }, number, word, content);
  }
}
