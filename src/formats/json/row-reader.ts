import { grownArray } from '../../base/bytes.js';
import type { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { Batch } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import { errorAction, listRow, noteSkippedRow } from '../../base/table/row-notices.js';
import { quoted } from '../../base/text.js';
import { wantsKernel } from '../../kernel/kernel.js';
import { evened } from '../common/evened.js';
import { InputWindow, WINDOW_SIZE } from '../csv/window.js';
import { FastRows } from './fast-rows.js';
import type { ColumnPlan, Field } from './fields.js';
import { RowFinder } from './finder.js';
import type { Lexer } from './lexer.js';
import { asLine, jsonOrigins } from './origins.js';

/** So few rows are read sooner than a kernel starts. */
const FEW_ROWS = 100;

/** Why a batch ends: it is full, at `stop`, short of input or at the end, or a bad row comes, whose error this makes. */
export type Outcome = ReturnType<RowFinder['next']> | 'stop';

/** Makes batches of the rows in a lexer's input, without I/O: with the kernel where it serves, else plainly. */
export class RowReader {
  readonly finder: RowFinder;
  /** The good rows so far. */
  rowCount = 0;
  /** Rows that start at this offset or later are left unread. Only for rows that stand alone. */
  stop = Infinity;
  protected readonly window: InputWindow;
  protected builder: BatchBuilder;
  private spans: Uint32Array = new Uint32Array(256);
  /** For sparse batches: the column of each field, and that of each cell so far. */
  private readonly sparse?: { columnOf: Map<Field | undefined, number>; columns: number[] };
  /** Null once it is known that there is none. */
  protected fast?: FastRows | null;
  /** The number of the batch's first row. */
  protected firstNumber = 1;

  constructor(
    protected readonly lexer: Lexer,
    protected readonly plan: ColumnPlan,
    protected readonly options: Options,
    public events: Events,
    /** Whether the input may pause, so that rows must not wait for more of it. */
    private readonly isLive: boolean,
  ) {
    this.window = new InputWindow(lexer);
    this.finder = new RowFinder(lexer, options, skipsBadRows(options, events));
    this.builder = this.newBuilder();
    if (plan.isSparse) {
      this.sparse = { columnOf: new Map(plan.columns?.map((field, column) => [field, column])), columns: [] };
    }
  }

  /** The offset in the whole text of the first row that has not been read, if the rows stand alone. */
  get nextByte(): number {
    const { lexer } = this;
    return lexer.byte + (this.finder.isBetweenRows && lexer.separator === '' ? lexer.skipBlanks() : lexer.mark);
  }

  protected newBuilder(): BatchBuilder {
    const { isSparse, columns } = this.plan;
    return new BatchBuilder({ width: isSparse ? undefined : columns?.length, typed: true }, this.fast?.store);
  }

  /** Adds rows to the batch, until `limit` good rows have been read in all. */
  protected fill(limit: number): Outcome {
    if (this.fast === undefined) this.startKernel(limit);
    const { finder, builder } = this;
    this.firstNumber = finder.count + 1;
    while (this.rowCount < limit && !builder.isFull) {
      if (this.fast && this.window.isIn(this.fast.window) && builder.isInStore && finder.isBetweenRows) {
        const rows = this.fast.read(builder, limit - this.rowCount, this.stop);
        this.rowCount += rows;
        finder.count += rows;
        if (this.rowCount === limit || builder.isFull) break;
        if (this.mayBeCutOff) return 'more';
      }
      if (this.stop < Infinity && this.nextByte >= this.stop) return 'stop';
      const found = finder.next();
      if (found !== 'row') return found;
      this.addRow();
    }
    return 'row';
  }

  /** Whether to fetch more before the plain reader is given a row that the kernel may only have lacked the end of. */
  private get mayBeCutOff(): boolean {
    const { input, position, isLast, byte } = this.lexer;
    const isNearEnd = input.length - position < WINDOW_SIZE / 2 && position > WINDOW_SIZE / 4;
    return isNearEnd && !isLast && !this.isLive && byte + input.length < this.stop;
  }

  private startKernel(limit: number): void {
    const { lexer, plan, options } = this;
    const fitsWindow = lexer.input.length - lexer.at <= WINDOW_SIZE;
    if (!fitsWindow || !wantsKernel(options, limit < FEW_ROWS ? 0 : lexer.byte + lexer.input.length)) return;
    this.fast = FastRows.start(this.finder, plan) ?? null;
    if (!this.fast) return;
    lexer.prepareToDrop();
    this.window.adopt(this.fast.window);
    this.builder = this.newBuilder();
    this.spans = this.fast.spans;
  }

  private addRow(): void {
    const { builder, lexer, finder } = this;
    const { row } = finder;
    const { fields, columns } = this.plan;
    if (row.shape !== 'array') {
      const repeated = fields.assign(row);
      fields.checkLimits(() => ({ file: lexer.file, line: lexer.lineAt(lexer.mark) }));
      if (repeated !== undefined) this.noteRepeat(repeated);
    }
    for (const member of (this.sparseRow() ?? columns)?.map((field) => fields.valueOf(field)) ?? row.members) {
      if (member) row.addCell(member, builder);
      else builder.addNull();
    }
    this.spans = grownArray(this.spans, 2 * builder.rowCount + 2);
    this.spans[2 * builder.rowCount] = lexer.mark;
    this.spans[2 * builder.rowCount + 1] = lexer.position;
    builder.endRow();
    this.rowCount++;
  }

  protected finish(): Batch {
    const { builder } = this;
    const spans = this.spans.subarray(0, 2 * builder.rowCount);
    const batch = builder.finish(jsonOrigins(this.lexer, this.firstNumber, spans));
    return this.sparse
      ? new Batch({ ...batch, columns: Uint32Array.from(this.sparse.columns.splice(0)) })
      : evened(batch);
  }

  /** For a sparse batch, the fields that the row has, in the order of their columns, which it notes. */
  private sparseRow(): (Field | undefined)[] | undefined {
    const { sparse, plan } = this;
    if (!sparse) return undefined;
    const columns = plan.fields.assigned.flatMap((field) => sparse.columnOf.get(field) ?? []).sort((a, b) => a - b);
    for (const column of columns) sparse.columns.push(column);
    return columns.map((column) => plan.columns?.[column]);
  }

  private noteRepeat(name: string): void {
    const { lexer } = this;
    const isFixed = this.plan.fields.wanted !== undefined;
    this.events.count('repeated-key', lexer.file, () => ({
      line: lexer.lineAt(lexer.mark),
      message: `a row has ${quoted(name)} more than once: ${isFixed ? 'the first value is kept' : 'each value has a column'}`,
      hint: isFixed ? `without ${option('columns')}, each value has a column` : `${option('columns')} picks among them`,
    }));
  }
}

export function skipsBadRows(options: Options, events: Events): boolean {
  return !!events.badRow || errorAction(options, events) !== 'fail';
}

/** Reports the bad row that lies between the lexer's mark and its position. */
export function dropRow(lexer: Lexer, describe: () => CsvjetError, events: Events): void {
  const { file, input, mark, position } = lexer;
  listRow(events, 'skipped', () => [describe(), asLine(input.subarray(mark, position)), lexer.lineAt(mark)]);
  events.reject?.(asLine(input.subarray(mark, position)));
  if (events.badRow) events.badRow(describe());
  else noteSkippedRow(events, file, () => ({ message: describe().message, line: lexer.lineAt(mark) }));
}
