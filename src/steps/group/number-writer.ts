// Spells the numbers that aggregates compute.
import { Kind } from '../../base/table/batch.js';
import type { BatchBuilder } from '../../base/table/batch-builder.js';
import { type Decimal, formatDecimal } from '../../values/arithmetic.js';
import type { ColumnForm } from '../../values/expression/evaluator.js';

const [MINUS, ZERO] = [0x2d, 0x30];

export class NumberWriter {
  private readonly digits = new Uint8Array(64);
  private readonly mark: Buffer;
  private readonly kind: Kind;

  constructor(private readonly form: ColumnForm) {
    this.mark = Buffer.from(form.decimalChar);
    this.kind = form.kinds === 'values' ? Kind.Number : Kind.String;
  }

  /** Without a value, the cell is null. */
  write(builder: BatchBuilder, value: Decimal | undefined): void {
    if (value) builder.addText(formatDecimal(value, this.form.decimalChar), this.kind);
    else builder.addNull();
  }

  /** Like `write`, for `units` that are a safe integer. It makes no string. */
  writeUnits(builder: BatchBuilder, units: number, scale: number): void {
    const { digits, mark } = this;
    let at = digits.length;
    for (let rest = Math.abs(units), place = 0; rest > 0 || place <= scale; place++) {
      if (place === scale && scale > 0) for (let index = mark.length; index > 0; ) digits[--at] = mark[--index];
      const tens = rest < 2 ** 31 ? ((rest | 0) / 10) | 0 : (rest - (rest % 10)) / 10;
      digits[--at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    if (units < 0) digits[--at] = MINUS;
    builder.addBytes(digits, at, digits.length, this.kind);
  }
}
