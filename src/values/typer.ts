import { grownArray } from '../base/bytes.js';
import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import { Batch, Kind } from '../base/table/batch.js';
import { positionalName } from '../base/table/names.js';
import { quoted } from '../base/text.js';
import { type CellReader, MISFIT, PATCH, RESIZE, RESPELL, RESPELL_GROWTH, type Reading, readerFor } from './reading.js';
import { Rewriter } from './rewriter.js';

/** What to do with a column's cells: read them, make them text, or keep the kinds that they have. */
export type ColumnRule = CellReader | 'text' | 'given';

export function ruleFor(reading: Reading): ColumnRule {
  return readerFor(reading) ?? (reading.as === 'given' ? 'given' : 'text');
}

/** Gives each cell a kind, and that kind's spelling. Cells beyond the last rule are text, unless they have kinds. */
export class Typer {
  private kinds = new Uint8Array(0);
  private readonly rewriter = new Rewriter();

  constructor(
    readonly rules: readonly ColumnRule[],
    private readonly names: readonly string[],
    private readonly options: Options,
    private readonly events: Events,
  ) {}

  /** The result is valid until the next call, and shares the bytes of `batch` unless a spelling changes. */
  type(batch: Batch): Batch {
    const { cellCount } = batch;
    this.kinds = grownArray(this.kinds, cellCount);
    const kinds = this.kinds.subarray(0, cellCount);
    if (batch.kinds) kinds.set(batch.kinds.subarray(0, cellCount));
    else kinds.fill(Kind.String);
    const marks = batch.rowStarts ? this.typeByRows(batch) : this.typeByColumns(batch);
    if (marks & MISFIT) this.settleMisfits(batch);
    const changes = marks & RESPELL ? this.rewrite(batch, marks) : undefined;
    return new Batch({ ...batch, ...changes, kinds });
  }

  /** Reports `count` cells that do not fit their columns, of which this is the first. */
  noteMisfits(batch: Batch, row: number, column: number, count: number): void {
    const describe = () => {
      const name = quoted(this.names[column] ?? positionalName(column));
      const { holds } = this.rules[column] as CellReader;
      const outcome = this.options.to === 'parquet' ? 'the column is written as text' : 'kept as text';
      return {
        line: batch.origins.line(row),
        message: `column ${name} began as ${holds}, but ${quoted(batch.text(row, column))} does not fit: ${outcome}`,
        hint: '--type NAME=string makes the whole column text, --null names missing values, and --sample looks further',
      };
    };
    this.events.count('late-misfit', batch.origins.file, describe, count);
  }

  /** This and the next two return all the kinds that they set, or-ed together. */
  private typeByColumns(batch: Batch): number {
    let marks = 0;
    for (let column = 0; column < batch.width; column++)
      marks |= this.typeCells(batch, column, column, batch.cellCount, batch.width);
    return marks;
  }

  private typeByRows(batch: Batch): number {
    let marks = 0;
    for (let row = 0, cell = 0; row < batch.rowCount; row++) {
      for (let column = 0; column < batch.rowWidth(row); column++, cell++) {
        marks |= this.typeCells(batch, column, cell, cell + 1, 1);
      }
    }
    return marks;
  }

  /** Types the cells from `first` up to `stop`, `step` apart, which are all of one column. */
  private typeCells(batch: Batch, column: number, first: number, stop: number, step: number): number {
    const { bytes, offsets } = batch;
    const { kinds } = this;
    const rule = this.rules[column] ?? 'given';
    if (rule === 'given' || (rule === 'text' && !batch.kinds)) return 0;
    let marks = 0;
    for (let cell = first; cell < stop; cell += step) {
      const start = offsets[cell];
      const end = offsets[cell + 1];
      const kind = rule === 'text' ? Kind.String : start === end ? Kind.Null : rule.kindOf(bytes, start, end);
      kinds[cell] = kind;
      marks |= kind;
    }
    return marks;
  }

  private settleMisfits(batch: Batch): void {
    const kinds = this.kinds.subarray(0, batch.cellCount);
    const first = kinds.indexOf(MISFIT);
    let count = 0;
    for (let cell = first; cell >= 0; cell = kinds.indexOf(MISFIT, cell), count++) kinds[cell] = Kind.String;
    let row = 0;
    while (batch.firstCell(row + 1) <= first) row++;
    this.noteMisfits(batch, row, first - batch.firstCell(row), count);
  }

  private rewrite(batch: Batch, marks: number): { bytes: Buffer; offsets: Uint32Array } {
    const { rewriter } = this;
    const { bytes: source, offsets: old } = batch;
    rewriter.begin(batch, marks & RESIZE ? RESPELL_GROWTH * batch.cellCount : 0);
    if (marks & RESIZE) {
      this.eachMarked(batch, RESIZE, (cell, reader) => {
        const at = rewriter.skipTo(cell);
        rewriter.endCell(reader.respell(source, old[cell], old[cell + 1], rewriter.bytes, at));
      });
    }
    const { bytes, offsets } = rewriter.finish();
    if (marks & PATCH) {
      this.eachMarked(batch, PATCH, (cell, reader) => reader.patch?.(bytes, offsets[cell], offsets[cell + 1]));
    }
    return { bytes, offsets };
  }

  /** Visits the cells that have `mark`, in order, and takes it off. */
  private eachMarked(batch: Batch, mark: number, visit: (cell: number, reader: CellReader) => void): void {
    const { kinds, rules } = this;
    for (let row = 0; row < batch.rowCount; row++) {
      const first = batch.firstCell(row);
      for (let cell = first, end = first + batch.rowWidth(row); cell < end; cell++) {
        if ((kinds[cell] & mark) === 0) continue;
        kinds[cell] ^= mark;
        visit(cell, rules[cell - first] as CellReader);
      }
    }
  }
}
