// Reads a column of a batch as exact decimals. Most fit a double as a whole number of units and a scale.
import { grownArray } from '../../base/bytes.js';
import type { Batch } from '../../base/table/batch.js';
import { type Decimal, decimalOf } from '../../values/arithmetic.js';
import type { Meaning } from '../../values/meaning.js';
import { Cell, ValueReader } from '../../values/value-reader.js';

/** In place of a scale: the cell is empty, or its value is among the `long` ones. */
export const [NO_VALUE, LONG_VALUE] = [255, 254];

const [MINUS, ZERO] = [0x2d, 0x30];

export class NumberColumn {
  units = new Float64Array(0);
  scales = new Uint8Array(0);
  /** By row. */
  long: Decimal[] = [];
  private readonly reader: ValueReader;

  constructor(meaning: Meaning) {
    this.reader = new ValueReader(meaning, 'number');
  }

  /** Reads the cells at `position`, and returns the rows whose cell is no number that can be computed with. */
  read(batch: Batch, position: number): number[] {
    const { rowCount, width, bytes, offsets } = batch;
    const [units, scales] = [grownArray(this.units, rowCount), grownArray(this.scales, rowCount)];
    [this.units, this.scales, this.long] = [units, scales, []];
    // Digits alone are the same number in every spelling, unless they stand for a missing value.
    const longestPlain = this.reader.meaning.missing ? 0 : 15;
    const misfits: number[] = [];
    for (let row = 0, cell = position; row < rowCount; row++, cell += width) {
      const [start, end] = [offsets[cell], offsets[cell + 1]];
      const first = bytes[start] === MINUS ? start + 1 : start;
      let [at, value] = [first, 0];
      for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) value = 10 * value + bytes[at] - ZERO;
      if (at === end && at > first && at - first <= longestPlain) {
        units[row] = first > start ? 0 - value : value;
        scales[row] = 0;
      } else if (start === end) scales[row] = NO_VALUE;
      else if (!this.readCell(batch, row, position)) misfits.push(row);
    }
    return misfits;
  }

  valueAt(row: number): Decimal {
    return this.scales[row] === LONG_VALUE
      ? this.long[row]
      : { units: BigInt(this.units[row]), scale: this.scales[row] };
  }

  private readCell(batch: Batch, row: number, position: number): boolean {
    const found = this.reader.read(batch, row, position);
    const numeral = found === Cell.Value ? this.reader.numbers.numeral : undefined;
    this.scales[row] = NO_VALUE;
    if (numeral?.isShort) {
      this.units[row] = numeral.isNegative ? 0 - numeral.units : numeral.units;
      this.scales[row] = numeral.scale;
      return true;
    }
    const value = numeral && decimalOf(numeral);
    if (value) [this.long[row], this.scales[row]] = [value, LONG_VALUE];
    return value !== undefined || found === Cell.Null;
  }
}
