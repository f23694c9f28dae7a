import { grownBuffer } from '../../base/bytes.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { DeclaredReader } from '../declared-reader.js';
import { isJsonNumber, shortNumber } from '../exact-number.js';
import { COMMA, NumberForm, POINT } from '../number.js';
import { isOneGroup, NumberReader } from '../number-reader.js';
import { isTextType } from '../parsers/field.js';
import { type CellReader, MISFIT, RESPELL, RESPELL_GROWTH } from '../reading.js';
import { isOneOf, type Span } from '../span.js';
import type { UsedColumn } from './resolver.js';

export const Cell = { Value: 0, Null: 1, Misfit: 2 } as const;

const commaNumbers = new NumberReader({ decimalChar: ',' }, true);

/** Points at one cell of a column at a time, and shows it in the spelling of its values. */
export class Cursor implements Span {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** Set by `toNumber`: the cell's `shortNumber`. */
  number = 0.5;
  private kind: Kind = Kind.String;
  private spelling: Buffer = Buffer.alloc(0);
  private readonly missing: Uint8Array[];
  private readonly declared?: CellReader;
  private readonly numbers?: NumberReader;

  /** `place` is the column's position in the batches. */
  constructor(
    readonly column: UsedColumn,
    readonly place: number,
  ) {
    const { format, missing = [], style } = column;
    this.missing = missing.filter((text) => text !== '').map((text) => Buffer.from(text));
    this.declared = format && !isTextType(format) ? new DeclaredReader(format) : undefined;
    const numbers = style && !this.declared ? new NumberReader(style, true) : undefined;
    this.numbers = numbers?.point === POINT ? undefined : numbers;
  }

  /** Says which `Cell` it is. A null shows as the empty text, and a misfit of a declared type as it was written. */
  move(batch: Batch, row: number): number {
    const { rowStarts, offsets, kinds } = batch;
    const cell = (rowStarts ? rowStarts[row] : row * batch.width) + this.place;
    const isThere = !rowStarts || cell < rowStarts[row + 1];
    this.bytes = batch.bytes;
    this.start = isThere ? offsets[cell] : 0;
    this.end = isThere ? offsets[cell + 1] : 0;
    if (this.missing.length > 0 && isOneOf(this.missing, this.bytes, this.start, this.end)) this.end = this.start;
    this.kind = !isThere ? Kind.Null : kinds ? (kinds[cell] as Kind) : Kind.String;
    if (this.start === this.end) return this.column.keepsEmptyText && this.kind !== Kind.Null ? Cell.Value : Cell.Null;
    if (!this.declared || (this.column.isConverted && this.kind !== Kind.String)) return Cell.Value;
    const kind = this.declared.kindOf(this.bytes, this.start, this.end, this.kind);
    if (kind !== MISFIT && kind & RESPELL) this.respell(this.declared);
    return kind === MISFIT ? Cell.Misfit : Cell.Value;
  }

  /** Whether the cell is a number. If so, it is then shown in JSON's spelling. */
  toNumber(): boolean {
    const { numbers, bytes, start, end } = this;
    if (numbers && (this.kind !== Kind.Number || this.column.isUntyped))
      return numbers.formOf(bytes, start, end) !== NumberForm.None && this.take(numbers);
    if (this.take()) return !(this.column.doubtsPoints && isOneGroup(bytes, start, end, POINT));
    const { commas } = this.column;
    if (!commas || start === end || commaNumbers.formOf(bytes, start, end) === NumberForm.None) return false;
    return (commas === 'all' || !isOneGroup(bytes, start, end, COMMA)) && this.take(commaNumbers);
  }

  /** Whether the cell is a JSON number, once `reader` has respelt it. */
  private take(reader?: NumberReader): boolean {
    if (reader) this.respell(reader);
    this.number = shortNumber(this.bytes, this.start, this.end);
    return !Number.isNaN(this.number) || isJsonNumber(this);
  }

  private respell(reader: CellReader): void {
    const { bytes, start, end } = this;
    this.bytes = this.spelling = grownBuffer(this.spelling, 0, reader.room ?? end - start + RESPELL_GROWTH);
    this.start = 0;
    this.end = reader.respell(bytes, start, end, this.spelling, 0);
  }
}
