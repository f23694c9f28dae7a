// Reads a column of a batch as exact decimals. Most fit a double as a whole number of units and a scale.
import { grownArray } from '../../base/bytes.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { DistinctCells } from '../../kernel/distinct-cells.js';
import { type Decimal, decimalOf } from '../../values/arithmetic.js';
import type { Meaning } from '../../values/meaning.js';
import { Cell, ValueReader } from '../../values/value-reader.js';

/** In place of a scale: the cell is empty, or its value is among the `long` ones. */
export const [NO_VALUE, LONG_VALUE] = [255, 254];

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];

export class NumberColumn {
  units = new Float64Array(0);
  scales = new Uint8Array(0);
  /** By row. */
  long: Decimal[] = [];
  private readonly reader: ValueReader;
  private readonly distinct: DistinctCells;

  constructor(meaning: Meaning, options: Options) {
    this.distinct = new DistinctCells(options);
    this.reader = new ValueReader(meaning, 'number');
  }

  /** Reads the cells at `position`, and returns the rows whose cell is no number that can be computed with. */
  read(batch: Batch, position: number): number[] {
    const [units, scales] = [grownArray(this.units, batch.rowCount), grownArray(this.scales, batch.rowCount)];
    [this.units, this.scales] = [units, scales];
    const { rows, ...cells } = this.distinct.of(batch, [position]);
    if (!rows || this.readAll(cells.batch, 0).length > 0 || this.long.length > 0) return this.readAll(batch, position);
    for (let row = rows.length - 1; row >= 0; row--) {
      units[row] = units[rows[row]];
      scales[row] = scales[rows[row]];
    }
    return [];
  }

  valueAt(row: number): Decimal {
    return this.scales[row] === LONG_VALUE
      ? this.long[row]
      : { units: BigInt(this.units[row]), scale: this.scales[row] };
  }

  private readAll(batch: Batch, position: number): number[] {
    const { rowCount, width, bytes, offsets } = batch;
    const { units, scales } = this;
    const { missing, declared, spelling, spellings } = this.reader.meaning;
    // Digits alone are the same number in every spelling, unless they stand for a missing value.
    const longest = missing ? 0 : 15;
    const isPlain = !declared && !spellings && !spelling.commas && !spelling.doubtsPoints;
    const point = isPlain && spelling.decimalChar === '.' ? POINT : -1;
    const misfits: number[] = [];
    this.long = [];
    for (let row = 0, cell = position; row < rowCount; row++, cell += width) {
      const [start, end] = [offsets[cell], offsets[cell + 1]];
      const first = bytes[start] === MINUS ? start + 1 : start;
      let [at, value, scale] = [first, 0, 0];
      for (; at < end; at++) {
        const digit = bytes[at] - ZERO;
        if (digit >>> 0 < 10) value = 10 * value + digit;
        else if (bytes[at] === point && scale === 0 && at > first && at + 1 < end) scale = end - at - 1;
        else break;
      }
      if (at === end && at > first && at - first <= longest) {
        units[row] = first > start ? 0 - value : value;
        scales[row] = scale;
      } else if (start === end) scales[row] = NO_VALUE;
      else if (!this.readCell(batch, row, position)) misfits.push(row);
    }
    return misfits;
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
