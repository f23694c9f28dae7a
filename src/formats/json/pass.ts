import type { Context } from '../../context.js';
import type { Cursor } from '../../csv/cursor.js';
import { InputWindow } from '../../csv/window.js';
import type { CsvjetError } from '../../errors.js';
import { grownArray } from '../../io/grow.js';
import type { ByteSource } from '../../io/source.js';
import { Batch } from '../../table/batch.js';
import { BatchBuilder } from '../../table/batch-builder.js';
import { quoted } from '../../text.js';
import type { Field, Fields } from './fields.js';
import { RowFinder } from './finder.js';
import { Lexer } from './lexer.js';
import { asLine, jsonOrigins } from './origins.js';

/** What a pass makes of the rows. */
export interface Layout {
  fields: Fields;
  /** For rows of objects, the field of each column, or undefined for an empty one. Arrays keep their own cells. */
  columns?: readonly (Field | undefined)[];
}

/** The batch with one width, if all its rows have the same: later stages are faster with that. */
function evened(batch: Batch): Batch {
  const width = batch.rowWidth(0);
  const isEven = batch.rowStarts?.every((cell, row) => cell === row * width);
  return isEven ? new Batch({ ...batch, width, rowStarts: undefined }) : batch;
}

/** One reading of a JSON text, from its start. */
export class Pass {
  readonly finder: RowFinder;
  /** The good rows so far. */
  rowCount = 0;
  isAtEnd = false;
  private readonly lexer: Lexer;
  private readonly window: InputWindow;
  private readonly builder: BatchBuilder;
  private spans = new Uint32Array(256);
  /** The number of the batch's first row. */
  private firstNumber = 1;

  constructor(
    private readonly source: ByteSource,
    start: { file: string; byte: number },
    private readonly layout: Layout,
    private readonly context: Context,
  ) {
    const { options, reject } = context;
    this.lexer = new Lexer(start.file, start.byte);
    this.window = new InputWindow(this.lexer as unknown as Cursor);
    this.finder = new RowFinder(this.lexer, options, (options.onError ?? (reject ? 'skip' : 'fail')) !== 'fail');
    this.builder = new BatchBuilder({ width: layout.columns?.length, typed: true });
  }

  /** Reads on until `limit` good rows have been read in all. The rows before a fault come before it is thrown. */
  async *batches(limit: number): AsyncGenerator<Batch> {
    const { builder } = this;
    while (this.rowCount < limit && !this.isAtEnd) {
      let stop: ReturnType<RowFinder['next']>;
      try {
        stop = this.fill(limit);
      } finally {
        if (builder.rowCount > 0) yield this.finish();
      }
      if (stop === 'more') await this.fetch();
      else if (stop === 'end') this.isAtEnd = true;
      else if (stop !== 'row') this.drop(stop);
    }
  }

  /** Adds rows to the batch, and returns what the finder met last. */
  private fill(limit: number): ReturnType<RowFinder['next']> {
    const { finder, builder } = this;
    this.firstNumber = finder.count + 1;
    while (this.rowCount < limit && !builder.isFull) {
      const found = finder.next();
      if (found !== 'row') return found;
      this.addRow();
    }
    return 'row';
  }

  private addRow(): void {
    const { builder, lexer, finder } = this;
    const { row } = finder;
    const { fields, columns } = this.layout;
    if (row.shape !== 'array') {
      const repeated = fields.assign(row);
      fields.checkLimits(() => ({ file: lexer.file, line: lexer.lineAt(lexer.mark) }));
      if (repeated !== undefined) this.noteRepeat(repeated);
    }
    for (const member of columns?.map((field) => fields.valueOf(field)) ?? row.members) {
      if (member) row.addCell(member, builder);
      else builder.addNull();
    }
    this.spans = grownArray(this.spans, 2 * builder.rowCount + 2);
    this.spans[2 * builder.rowCount] = lexer.mark;
    this.spans[2 * builder.rowCount + 1] = lexer.position;
    builder.endRow();
    this.rowCount++;
  }

  private finish(): Batch {
    const { builder } = this;
    const spans = this.spans.subarray(0, 2 * builder.rowCount);
    return evened(builder.finish(jsonOrigins(this.lexer, this.firstNumber, spans)));
  }

  private async fetch(): Promise<void> {
    this.lexer.prepareToDrop();
    this.window.commit(await this.source.read(this.window.space()));
  }

  private noteRepeat(name: string): void {
    const { lexer } = this;
    const isFixed = this.layout.fields.wanted !== undefined;
    this.context.notices.count('repeated-key', lexer.file, () => ({
      line: lexer.lineAt(lexer.mark),
      message: `a row has ${quoted(name)} more than once: ${isFixed ? 'the first value is kept' : 'each value has a column'}`,
      hint: isFixed ? 'without --columns, each value has a column' : '--columns picks among them',
    }));
  }

  private drop(describe: () => CsvjetError): void {
    const { notices, reject } = this.context;
    const { file, input, mark, position } = this.lexer;
    reject?.(asLine(input.subarray(mark, position)));
    notices.count('skipped-row', file, () => ({
      line: this.lexer.lineAt(mark),
      message: `left out a bad row: ${describe().message}`,
      hint: reject ? '--rejects holds them' : '--rejects FILE saves such rows, and --on-error fail stops at them',
    }));
  }
}
