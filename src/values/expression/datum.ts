// The values that an expression works with while it runs, and how each is read as another type.
import { isAscii } from 'node:buffer';
import { type Batch, Kind } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { asNull } from '../advice.js';
import { type Decimal, decimalOf } from '../arithmetic.js';
import { type Meaning, type Order, plainMeaning } from '../meaning.js';
import { textOf } from '../span.js';
import { Cell, describeMisfit, describeOperand, ValueReader } from '../value-reader.js';
import { type Stamp, spell, stamped, writeText, writeUsual } from './spell.js';

export type { Stamp };

/** A cell stays a `CellRef` until something needs its value, so that one which is only passed on keeps its spelling. */
export type Datum = null | string | boolean | Decimal | Stamp | CellRef;

/** Thrown for a row that has no result. It is no `Error`, since a stack trace for each bad row would be slow. */
export class RowFault {
  constructor(
    readonly describe: () => { message: string; hint?: string },
    /** The position in the batch of the cell at fault. */
    readonly place?: number,
    readonly code: 'type-error' | 'limit-exceeded' = 'type-error',
  ) {}
}

export function fail(message: string, hint?: string): never {
  throw new RowFault(() => ({ message, hint }));
}

export const TOO_LONG = 'a number has more than 1,000 digits, which is the limit';

/** Like `fail`, for a result that is past one of the stated limits. */
export function exceed(message: string): never {
  throw new RowFault(() => ({ message }), undefined, 'limit-exceeded');
}

/** The bytes that are decoded at once. A longer string would survive garbage collections, and so cost far more memory. */
const WINDOW = 4096;

/** The row that is being worked on, and what has been met in it. */
export class Frame {
  batch!: Batch;
  row = 0;
  /** The first cell of the row that failed a comparison only because it does not fit. */
  misfit?: RowFault;
  dividedByZero = false;
  /** Some of the batch's values as one string, if they are ASCII: slicing that is quicker than decoding each cell. */
  private window: string | false = false;
  private windowStart = 0;
  private windowEnd = 0;

  /** `meaning` is that of the first column used, whose spelling a text that is computed from it is likely to have. */
  constructor(
    readonly decimalChar: string,
    readonly meaning?: Meaning,
  ) {}

  begin(batch: Batch): void {
    this.batch = batch;
    this.windowEnd = 0;
  }

  text({ bytes, start, end }: ValueReader): string {
    const { batch } = this;
    if (bytes !== batch.bytes || start === end) return bytes.toString('utf8', start, end);
    if (start < this.windowStart || end > this.windowEnd) {
      this.windowStart = batch.offsets[batch.firstCell(this.row)];
      this.windowEnd = Math.max(Math.min(start + WINDOW, batch.offsets[batch.cellCount]), end);
      const values = bytes.subarray(this.windowStart, this.windowEnd);
      this.window = isAscii(values) && values.toString('latin1');
    }
    const { window, windowStart } = this;
    return window ? window.slice(start - windowStart, end - windowStart) : bytes.toString('utf8', start, end);
  }
}

const COMPUTED_ADVICE: Partial<Record<Order, string>> = {
  number: 'amount(…) reads a number with a currency or with thousands set off',
  moment: "strptime(…, '%d/%m/%Y') reads a date by its pattern",
};

/** Something that can be read in any order: a column's cell in the current row, or a computed text. */
export abstract class Readable {
  private readonly readers: Partial<Record<Order, ValueReader>> = {};
  /** What has just been read. */
  value!: ValueReader;

  constructor(
    readonly meaning: Meaning,
    readonly place?: number,
  ) {}

  protected reader(order: Order): ValueReader {
    if (this.value?.order !== order) this.value = this.readers[order] ??= new ValueReader(this.meaning, order);
    return this.value;
  }

  abstract read(order: Order): Cell;

  /** The fault of a cell that does not fit an order. */
  misfit(order: Order, describe: typeof describeOperand = describeMisfit): RowFault {
    const { meaning, place } = this;
    this.read('text');
    const text = textOf(this.value);
    return new RowFault(() => {
      const { expected, hint } = describe(meaning, text, order);
      const message = `${quoted(text)}${place === undefined ? '' : ` in column ${quoted(meaning.name)}`} is not ${expected}`;
      // No option reaches a computed text.
      return { message, hint: place === undefined ? COMPUTED_ADVICE[order] : hint };
    }, place);
  }

  /** Undefined for a null. It throws for a misfit. */
  need(order: Order): ValueReader | undefined {
    const found = this.read(order);
    if (found === Cell.Misfit) throw this.misfit(order, describeOperand);
    return found === Cell.Null ? undefined : this.value;
  }
}

export class CellRef extends Readable {
  constructor(
    private readonly frame: Frame,
    meaning: Meaning,
    override readonly place: number,
  ) {
    super(meaning, place);
  }

  read(order: Order): Cell {
    return this.reader(order).read(this.frame.batch, this.frame.row, this.place);
  }

  get kind(): Kind {
    return this.frame.batch.kind(this.frame.row, this.place);
  }

  get text(): string {
    this.read('text');
    const text = this.frame.text(this.value);
    return this.meaning.isComputed && this.kind === Kind.Number ? text.replace('.', this.frame.decimalChar) : text;
  }
}

/** The fault of a datum whose `text` a function cannot read. For a cell without digits, the advice is to make it null. */
export function datumFault(datum: Datum, text: string, describe: () => { fault: string; hint?: string }): RowFault {
  const cell = datum instanceof CellRef ? datum : undefined;
  return new RowFault(() => {
    const { fault, hint } = describe();
    const message = `${quoted(text)}${cell ? ` in column ${quoted(cell.meaning.name)}` : ''} ${fault}`;
    return { message, hint: cell && !/\d/.test(text) ? asNull(text) : hint };
  }, cell?.place);
}

export const isComputed = (datum: Datum): datum is Decimal | Stamp =>
  typeof datum === 'object' && datum !== null && !(datum instanceof CellRef);

/** A datum's text, with this decimal mark if it is a computed number. */
export function toText(datum: Datum, decimalChar: string): string {
  if (typeof datum === 'string') return datum;
  if (datum === null || typeof datum === 'boolean') return String(datum ?? '');
  if (datum instanceof CellRef) return datum.text;
  return spell(datum, decimalChar);
}

/** Lets one operand be read in any order, whatever its datum is. */
export class Operand extends Readable {
  private bytes = Buffer.alloc(64);
  private end = 0;

  private readonly mark: string;

  /** A text may have a point although the table has decimal commas, unless the options name a `groupChar`. */
  constructor(decimalChar: string, groupChar?: string) {
    const mark = decimalChar === ',' ? ',' : '.';
    const isGrouped = !!groupChar && groupChar !== mark;
    const commas = mark === ',' ? 'all' : undefined;
    super({
      ...plainMeaning('', 'string'),
      spelling: isGrouped ? { decimalChar: mark, groupChar } : { decimalChar: '.', commas },
    });
    this.mark = mark;
  }

  /** The result is valid until the next call. */
  of(datum: Datum): Readable {
    if (datum instanceof CellRef) return datum;
    const { mark } = this;
    this.end = isComputed(datum) ? writeUsual(datum, mark, this.bytes, 0) : -1;
    if (this.end >= 0) return this;
    const text = toText(datum, mark);
    if (3 * text.length > this.bytes.length) this.bytes = Buffer.alloc(6 * text.length);
    this.end = writeText(text, this.bytes, 0);
    return this;
  }

  read(order: Order): Cell {
    return this.reader(order).take(this.bytes, 0, this.end);
  }
}

export function toDecimal(source: Readable): Decimal | null {
  const reader = source.need('number');
  if (!reader) return null;
  if (!reader.numbers.numeral)
    throw new RowFault(() => ({ message: 'an infinite number cannot be computed with' }), source.place);
  return decimalOf(reader.numbers.numeral) ?? exceed(TOO_LONG);
}

export function toStamp(source: Readable): Stamp | null {
  const reader = source.need('moment');
  return reader?.date ? stamped(reader.date.moment(reader.bytes), reader.date.hasTime ? 'datetime' : 'date') : null;
}
