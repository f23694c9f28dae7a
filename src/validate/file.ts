import { CsvjetError, isDataFault } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { type InputSpec, inputName } from '../base/io/input.js';
import type { Sample } from '../base/io/sample.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { hasTrait } from '../engine/registry.js';
import type { BatchCheck, CheckSettings } from './checker.js';
import { clipped, findingOf, makeFinding } from './finding.js';
import { pickKeys } from './item-keys.js';
import { asMarker, findMarkers, LineCheck } from './lines.js';
import { FaultLog } from './log.js';
import { nestColumns } from './nest.js';
import { refuseNonData } from './not-data.js';
import type { FileReport, Finding, ValidationWarning } from './report.js';
import { type BrokenRow, RowChecker } from './row-checker.js';
import { checkOnThreads, openRows } from './source.js';
import { columnNames, type Planner, planTable, type Rule, type TablePlan } from './table-plan.js';
import type { ValidRows } from './valid-rows.js';
import type { Weights } from './weights.js';

const DEFAULT_MAX_ERRORS = 100;
const LINE_FEED = Buffer.from('\n');

export interface FileSettings {
  planner: Planner;
  rules: readonly Rule[];
  weights: Weights;
  checkFor(settings: CheckSettings): Promise<BatchCheck>;
  maxErrors?: number;
  failFast?: boolean;
  /** Whether the report gets the `cells` of the faulty rows. */
  keepsCells?: boolean;
  valid?: ValidRows;
}

/** Unwinds the reading once it is pointless to go on. */
class Stop extends Error {}

/** The validation of one input. */
export class FileValidation {
  /** Whether every row has been seen, sound or not. */
  isComplete = false;
  private readonly log: FaultLog;
  private readonly options: Options;
  private readonly events: Events;
  private readonly broken = new Map<number, BrokenRow>();
  private readonly faultyLines = new Map<number, string[]>();
  private header: readonly string[] = [];
  private cells: FileReport['cells'];
  private markers: Finding[] = [];
  private lineEnd?: string;
  private rows = 0;
  private droppedRows = 0;

  constructor(
    private readonly spec: InputSpec,
    private readonly settings: FileSettings,
    options: Options,
    events: Events,
  ) {
    const log = new FaultLog(settings.failFast ? 1 : (settings.maxErrors ?? DEFAULT_MAX_ERRORS), settings.weights);
    this.log = log;
    this.options = { ...options, onError: undefined, schema: undefined, ignore: undefined, error: undefined };
    const blankLine = (line: number): void =>
      void log.add({ code: 'blank-row' }, line - 1, () => ({ code: 'blank-row', line, message: 'the line is blank' }));
    // The log weighs the notices, so that one which is an error does not end the run.
    this.events = events.with({
      notice: (notice) => this.addNotice(notice),
      ignore: undefined,
      error: undefined,
      each: [...settings.weights].flatMap(([code, weight]) => (weight === 'error' ? code : [])),
      blankLine: settings.weights.has('blank-row') ? blankLine : undefined,
      brokenRow: (code, row, describe) =>
        this.broken.set(row, { code, error: log.wantsWords({ code }, row) ? describe() : undefined }),
      badRow: (error) => {
        this.droppedRows++;
        this.addError(error);
      },
    });
  }

  /** `errors` and `warnings` are those that are known beforehand. */
  async run(errors: readonly Finding[] = [], warnings: readonly ValidationWarning[] = []): Promise<FileReport> {
    for (const finding of errors) this.log.add({ code: finding.code }, 0, () => finding);
    for (const warning of warnings) this.log.addNotice(warning);
    try {
      const table = await openRows(this.spec, this.options, this.events, (sample) => this.inspect(sample));
      try {
        await this.checkTable(table);
      } finally {
        await table.close();
      }
    } catch (error) {
      const isFault = error instanceof CsvjetError && isDataFault(error);
      if (!isFault && !(error instanceof Stop)) throw error;
      if (isFault && !(this.header.length === 0 && this.logMarkers())) this.addError(error);
    }
    // The reader has met these, and an option such as --skip-empty-rows or a fault has kept them back.
    for (const [row, { code, error }] of this.settings.failFast && this.log.errorCount > 0 ? [] : this.broken) {
      this.log.add({ code }, row, () => findingOf(error as CsvjetError, this.header));
    }
    this.events.flush();
    return this.report();
  }

  private report(): FileReport {
    const found = this.log.summary(this.settings.failFast);
    const rows = Math.min(this.rows + this.droppedRows, (this.settings.failFast && found.errors[0]?.row) || Infinity);
    const valid = this.log.passes(this.options.strict);
    return { file: inputName(this.spec), valid, rows, ...found, ...(this.cells && { cells: this.cells }) };
  }

  private inspect(sample: Sample): void {
    refuseNonData(sample, inputName(this.spec), this.options);
    this.markers = findMarkers(sample.bytes);
    if (this.settings.weights.has('mixed-line-ends')) this.lineEnd = LineCheck.firstLineEnd(sample.bytes);
  }

  /** For a conflict that leaves no telling where the table starts. Returns whether that is an error. */
  private logMarkers(): boolean {
    const { markers, log } = this;
    return markers.splice(0).filter((finding) => log.add({ code: finding.code }, 0, () => finding)).length > 0;
  }

  /** Detection and the decoder may both tell of one line. */
  private addNotice(notice: ValidationWarning): void {
    const { code, line = 0 } = notice;
    const codes = this.faultyLines.get(line) ?? [];
    if (!codes.includes(code) && this.log.addNotice(notice) && line > 0) this.faultyLines.set(line, [...codes, code]);
  }

  private addError(error: CsvjetError): void {
    const finding = asMarker(findingOf(error, this.header));
    this.log.add({ code: finding.code }, error.row ?? this.rows + this.droppedRows + 1, () => finding);
  }

  private stopIfAsked(): void {
    if (this.settings.failFast && this.log.errorCount > 0) throw new Stop();
  }

  private async checkTable(source: Table): Promise<void> {
    const { options, log } = this;
    const isDelimited = hasTrait(source.format, 'delimited');
    const hidesHeader = !isDelimited || (this.markers[0]?.line ?? 0) <= (source.headerLine ?? 1);
    if (hasTrait(source.format, 'text') && hidesHeader && this.logMarkers()) return;
    if (source.header.length === 0) {
      // A format that finds its columns in its rows has none if each of them is bad.
      for await (const _ of source.read());
      if (this.droppedRows === 0) throw new CsvjetError('source-error', 'the input is empty');
      return;
    }
    const { planner, rules } = this.settings;
    const keys = Array.isArray(options.columns) && hasTrait(source.format, 'json') ? options.columns : undefined;
    const nested = nestColumns(source, [...planner.names, ...(keys ?? [])]);
    const table = keys ? pickKeys(nested, keys) : nested;
    this.header = table.header;
    const plan = await planTable(table, planner, rules, options);
    for (const warning of plan.warnings ?? []) log.addNotice(warning);
    for (const fault of plan.labelFaults.toSorted((a, b) => (a.column ?? 2 ** 30) - (b.column ?? 2 ** 30))) {
      const { code, column, field } = fault;
      const place = { line: source.headerLine, field: column === undefined ? undefined : column + 1 };
      log.add({ code, field }, 0, () => makeFinding(code, place, fault));
    }
    this.stopIfAsked();
    await this.checkRows(table, plan, isDelimited);
    this.isComplete = this.droppedRows === 0;
  }

  private async checkRows(table: Table, plan: TablePlan, isDelimited: boolean): Promise<void> {
    const { events, log, broken, faultyLines } = this;
    const { valid, keepsCells, failFast, weights, checkFor } = this.settings;
    const lines = new LineCheck(weights, this.markers.length > 0, this.lineEnd);
    const isWhole = Boolean(valid || keepsCells || weights.has('blank-row') || (events.reject && !isDelimited));
    const [check, names] = [await checkFor(plan.settings), columnNames(table.header, plan)];
    const parts = { plan, check, log, names, broken, faultyLines, lines };
    const checker = new RowChecker({ ...parts, isWhole, needsAllCells: valid !== undefined, failFast });
    if (keepsCells) this.cells = { header: names, rows: new Map() };
    const takeBatch = (batch: Batch): Set<number> => {
      this.rows += batch.rowCount;
      const failed = checker.check(batch);
      for (const row of failed) {
        this.keepRow(batch, row);
        if (failFast) break;
      }
      this.stopIfAsked();
      return failed;
    };
    valid?.start(table, plan.fields);
    const { columns, settings } = plan;
    const keys = plan.keys?.shared;
    if (isWhole || (plan.keys && !keys) || lines.seesAll) {
      for await (const batch of table.read(isWhole ? {} : { columns })) {
        const failed = takeBatch(batch);
        await valid?.add(batch, failed);
      }
    } else {
      const takePassed = (rows: number): void => {
        this.rows += rows;
      };
      await checkOnThreads(table, { columns, settings, keys, takeBatch, takePassed });
    }
  }

  /** Saves a row that has an error. Where the format has no raw records, its reject is a line of JSON. */
  private keepRow(batch: Batch, row: number): void {
    const number = batch.origins.number(row);
    if (this.cells && this.log.lists(number)) this.cells.rows.set(number, batch.row(row).map(clipped));
    const { reject } = this.events;
    if (!reject) return;
    const raw = batch.origins.raw(row) ?? Buffer.from(JSON.stringify(batch.row(row)));
    reject(raw);
    // The last row of one file must not run into the first of the next.
    if (this.options.newline === undefined && raw.at(-1) !== 0x0a && raw.at(-1) !== 0x0d) reject(LINE_FEED);
  }
}
