import type { Context } from '../context.js';
import { copyBytes, grownArray, grownBuffer } from '../io/grow.js';
import { Batch, Kind } from '../table/batch.js';
import { positionalName } from '../table/names.js';
import { quoted } from '../text.js';
import { type CellReader, MISFIT, RESPELL, RESPELL_GROWTH, type Reading, readerFor } from './reading.js';

/** What to do with a column's cells: read them, make them text, or keep the kinds that they have. */
export type ColumnRule = CellReader | 'text' | 'given';

export function ruleFor(reading: Reading): ColumnRule {
  return readerFor(reading) ?? (reading.as === 'given' ? 'given' : 'text');
}

/** Gives each cell a kind, and that kind's spelling. Cells beyond the last rule are text, unless they have kinds. */
export class Typer {
  private kinds = new Uint8Array(0);
  private bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(0);

  constructor(
    readonly rules: readonly ColumnRule[],
    private readonly names: readonly string[],
    private readonly context: Pick<Context, 'options' | 'notices'>,
  ) {}

  /** The result is valid until the next call, and shares the bytes of `batch` unless a spelling changes. */
  type(batch: Batch): Batch {
    const { cellCount } = batch;
    this.kinds = grownArray(this.kinds, cellCount);
    const kinds = this.kinds.subarray(0, cellCount);
    if (batch.kinds) kinds.set(batch.kinds.subarray(0, cellCount));
    else kinds.fill(Kind.String);
    let marks = 0;
    for (const [column, rule] of this.rules.entries()) {
      if (rule === 'given' || (rule === 'text' && !batch.kinds)) continue;
      marks |= this.typeColumn(batch, column, rule);
    }
    if (marks & MISFIT) this.settleMisfits(batch);
    return new Batch({ ...batch, ...(marks & RESPELL ? this.respell(batch) : undefined), kinds });
  }

  /** Reports `count` cells that do not fit their columns, of which this is the first. */
  noteMisfits(batch: Batch, row: number, column: number, count: number): void {
    const describe = () => {
      const name = quoted(this.names[column] ?? positionalName(column));
      const { holds } = this.rules[column] as CellReader;
      const outcome = this.context.options.to === 'parquet' ? 'the column is written as text' : 'kept as text';
      return {
        line: batch.origins.line(row),
        message: `column ${name} began as ${holds}, but ${quoted(batch.text(row, column))} does not fit: ${outcome}`,
        hint: '--type NAME=string makes the whole column text, --null names missing values, and --sample looks further',
      };
    };
    this.context.notices.count('late-misfit', batch.origins.file, describe, count);
  }

  /** Returns all of the column's kinds, or-ed together. */
  private typeColumn(batch: Batch, column: number, rule: CellReader | 'text'): number {
    const { bytes, offsets, rowCount, rowStarts, width } = batch;
    const { kinds } = this;
    let marks = 0;
    for (let row = 0; row < rowCount; row++) {
      const cell = (rowStarts ? rowStarts[row] : row * width) + column;
      if (rowStarts && cell >= rowStarts[row + 1]) continue;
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

  private respell(batch: Batch): { bytes: Buffer; offsets: Uint32Array } {
    const { bytes: source, offsets: sourceOffsets, cellCount } = batch;
    this.bytes = grownBuffer(this.bytes, 0, batch.byteLength + RESPELL_GROWTH * cellCount);
    this.offsets = grownArray(this.offsets, cellCount + 1);
    const { bytes, offsets, kinds, rules } = this;
    let size = 0;
    for (let row = 0, cell = 0; row < batch.rowCount; row++) {
      for (let column = 0, width = batch.rowWidth(row); column < width; column++, cell++) {
        const start = sourceOffsets[cell];
        const end = sourceOffsets[cell + 1];
        size =
          kinds[cell] & RESPELL
            ? (rules[column] as CellReader).respell(source, start, end, bytes, size)
            : copyBytes(source, start, end, bytes, size);
        kinds[cell] &= ~RESPELL;
        offsets[cell + 1] = size;
      }
    }
    return { bytes, offsets: offsets.subarray(0, cellCount + 1) };
  }
}
