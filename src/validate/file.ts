import { CsvjetError, isDataFault } from '../base/errors.js';
import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import { inputName } from '../base/io/input.js';
import { MAX_COLUMNS } from '../base/limits.js';
import type { Options } from '../base/options.js';
import { Batch, mapOrigins } from '../base/table/batch.js';
import { project } from '../base/table/project.js';
import type { Table } from '../base/table/table.js';
import { filterRows } from '../engine/filters.js';
import { openSource } from '../engine/open.js';
import { processRows } from '../engine/threads/process.js';
import { unusableLabels } from '../values/schema/labels.js';
import { type BatchCheck, createBatchCheck, type Planner, type RowFault, type TablePlan } from './checker.js';
import { ErrorLog, findingOf, makeFinding } from './log.js';
import { nestColumns } from './nest.js';
import type { FileReport, FindingCode, ValidationSettings, ValidationWarning } from './report.js';

const DEFAULT_MAX_ERRORS = 100;
const LINE_FEED = Buffer.from('\n');

/** Plans the checks that need no schema. */
export const structurePlanner: Planner = {
  names: [],
  plan: ({ header }) => ({ labelFaults: unusableLabels(header), columns: [] }),
};

/** Unwinds the reading under `failFast`. */
class FirstError extends Error {}

/** A table's rows, each with a line of JSON as its raw bytes where the format has none. */
async function* withRawRows(table: Table): AsyncGenerator<Batch> {
  for await (const batch of table.read()) {
    const raw = (row: number): Uint8Array => batch.origins.raw(row) ?? Buffer.from(JSON.stringify(batch.row(row)));
    yield new Batch({ ...batch, origins: { ...mapOrigins(batch.origins, (row) => row), raw } });
  }
}

/** Orders the faults of one row. Those without a column come last. */
const byColumn = (a: { column?: number }, b: { column?: number }): number =>
  (a.column ?? MAX_COLUMNS) - (b.column ?? MAX_COLUMNS);

/** The validation of one input. */
export class FileValidation {
  /** Whether every row has been seen, sound or not. */
  isComplete = false;
  private header: readonly string[] = [];
  private readonly log: ErrorLog;
  private readonly warnings: ValidationWarning[] = [];
  private readonly options: Options;
  private readonly events: Events;
  /** The numbers of the broken rows that the reader has met and is yet to deliver. */
  private readonly broken = new Set<number>();
  private rows = 0;
  private droppedRows = 0;

  constructor(
    private readonly spec: InputSpec,
    private readonly planner: Planner,
    options: Options,
    events: Events,
    private readonly settings: ValidationSettings,
  ) {
    const limit = settings.maxErrors ?? DEFAULT_MAX_ERRORS;
    this.log = new ErrorLog(settings.failFast ? 1 : limit);
    this.options = { ...options, onError: undefined, schema: undefined };
    this.events = events.with({
      notice: ({ code, line, message, hint, count }) => this.warnings.push({ code, line, message, hint, count }),
      brokenRow: (code, row, describe) => {
        this.broken.add(row);
        this.log.add(code as FindingCode, row, () => findingOf(describe(), this.header));
      },
      badRow: (error) => {
        this.droppedRows++;
        this.addError(error);
      },
    });
  }

  /** `warnings` are those that are known beforehand. */
  async run(warnings: readonly ValidationWarning[] = []): Promise<FileReport> {
    this.warnings.push(...warnings);
    try {
      const { table } = await openSource(this.spec, this.options, this.events);
      try {
        const rows = nestColumns(filterRows(table, this.options), this.planner.names);
        await this.checkTable(rows, table.csv?.plan.headerLine);
      } finally {
        await table.close();
      }
    } catch (error) {
      if (error instanceof CsvjetError && isDataFault(error)) this.addError(error);
      else if (!(error instanceof FirstError)) throw error;
    }
    this.events.flush();
    return this.report();
  }

  private report(): FileReport {
    const { warnings } = this;
    let found = this.log.summary();
    let rows = this.rows + this.droppedRows;
    const [first] = found.errors;
    if (this.settings.failFast && first) {
      // The reader runs a little ahead, and what it met there must not show.
      found = { errorCount: 1, errorCounts: { [first.code]: 1 }, errors: [first] };
      rows = Math.min(rows, first.row ?? rows);
    }
    const valid = found.errorCount === 0 && !(this.options.strict && warnings.length > 0);
    return { file: inputName(this.spec), valid, rows, ...found, warnings };
  }

  private addError(error: CsvjetError): void {
    const finding = findingOf(error, this.header);
    this.log.add(finding.code, error.row ?? this.rows + this.droppedRows + 1, () => finding);
  }

  private stopIfAsked(): void {
    if (this.settings.failFast) throw new FirstError();
  }

  private async checkTable(table: Table, headerLine: number | undefined): Promise<void> {
    const { options, events } = this;
    this.header = table.header;
    if (table.header.length === 0) {
      // A format that finds its columns in its rows has none if each of them is bad.
      for await (const _ of table.read());
      if (this.log.count === 0) throw new CsvjetError('source-error', 'the input is empty');
      return;
    }
    const plan = this.planner.plan(table);
    for (const fault of plan.labelFaults.toSorted(byColumn)) {
      const place = { line: headerLine, field: fault.column === undefined ? undefined : fault.column + 1 };
      this.log.add(fault.code, 0, () => makeFinding(fault.code, place, fault));
      this.stopIfAsked();
    }
    const check = plan.settings && (await createBatchCheck(plan.settings, options));
    const takeBatch = (batch: Batch): number => {
      this.checkBatch(batch, plan, check);
      return 0;
    };
    const { columns } = plan;
    const batches = events.reject && !table.csv ? project(withRawRows(table), columns) : table.read({ columns });
    if (plan.keys) for await (const batch of batches) takeBatch(batch);
    else {
      const takeShare = (_: Uint8Array, rows: number): void => {
        this.rows += rows;
      };
      const encoder = { module: 'validate', settings: plan.settings } as const;
      await processRows(table, batches, { encoder, takeBatch, takeShare }, options, events);
    }
    this.isComplete = this.droppedRows === 0;
  }

  private checkBatch(batch: Batch, { keys }: TablePlan, check: BatchCheck | undefined): void {
    const { broken } = this;
    const cellFaults = check?.(batch) ?? [];
    this.rows += batch.rowCount;
    const needsRows = keys || cellFaults.length > 0 || broken.size > 0;
    const faults: RowFault[] = [];
    for (let row = 0, next = 0; needsRows && row < batch.rowCount; row++) {
      while (next < cellFaults.length && cellFaults[next].row === row) faults.push(cellFaults[next++]);
      if (broken.size > 0 && broken.delete(batch.origins.number(row))) keys?.passOver?.(batch, row);
      else {
        keys?.check(batch, row, faults);
        if (faults.length === 0) continue;
        for (const fault of faults.sort(byColumn)) this.addFault(batch, fault);
      }
      faults.length = 0;
      this.reject(batch, row);
      this.stopIfAsked();
    }
    if (this.droppedRows > 0) this.stopIfAsked();
  }

  private addFault(batch: Batch, { code, row, column, describe }: RowFault): void {
    const { origins } = batch;
    this.log.add(code, origins.number(row), () => {
      if (column === undefined)
        return makeFinding(code, { line: origins.line(row), row: origins.number(row) }, describe());
      return makeFinding(code, origins.locate(row, column), { ...describe(), value: batch.text(row, column) });
    });
  }

  private reject(batch: Batch, row: number): void {
    const { options } = this;
    const { reject } = this.events;
    const raw = reject && batch.origins.raw(row);
    if (!raw) return;
    reject(raw);
    // The last row of one file must not run into the first of the next.
    if (options.newline === undefined && raw.at(-1) !== 0x0a && raw.at(-1) !== 0x0d) reject(LINE_FEED);
  }
}
