import type { ColumnType } from '../../../base/table/table.js';
import { survivesDouble } from '../../../values/double.js';
import { Numeral } from '../../../values/number.js';
import type { StoredType } from '../stored-type.js';
import { isShortestDouble } from './numeral.js';

/** The digits of a decimal in 64 and in 128 bits. Few programs read a wider one. */
const [NARROW_PRECISION, WIDE_PRECISION] = [18, 38];

const INT64: StoredType = { name: 'integer', bits: 64, signed: true };
const DOUBLE: StoredType = { name: 'float', bits: 64 };

const numeral = new Numeral();

/** Gathers what it takes to pick a type that changes none of a column's numbers. */
export class NumberSurvey {
  /** Whether there is a NaN or an infinity, which only a double holds. */
  hasNotFinite = false;
  private wholeDigits = 0;
  private leastScale = Infinity;
  private scale = 0;
  private hasExponent = false;
  private hasNegativeZero = false;
  private fitsInt64 = true;
  private fitsDouble = true;
  /** The first number that a double would print otherwise. */
  private oddlySpelt?: string;

  /** Inference lets only numbers through that survive a double, so those need no second trial. */
  constructor(private readonly isInferred: boolean) {}

  add(bytes: Buffer, start: number, end: number): void {
    numeral.scan(bytes, start, end);
    this.wholeDigits = Math.max(this.wholeDigits, numeral.wholeDigits);
    this.leastScale = Math.min(this.leastScale, numeral.scale);
    this.scale = Math.max(this.scale, numeral.scale);
    this.hasExponent ||= numeral.hasExponent;
    this.hasNegativeZero ||= numeral.isNegative && numeral.units === 0;
    if (numeral.wholeDigits > WIDE_PRECISION) this.fitsInt64 = false;
    else if (numeral.wholeDigits > NARROW_PRECISION && this.scale === 0 && !this.hasExponent) {
      const value = BigInt(numeral.text);
      this.fitsInt64 &&= BigInt.asIntN(64, value) === value;
    }
    const isSafe = this.isInferred || numeral.isShort;
    if (!this.fitsDouble || (isSafe && this.oddlySpelt) || isShortestDouble(numeral, isSafe)) return;
    this.oddlySpelt ??= numeral.text;
    this.fitsDouble = isSafe || survivesDouble(bytes, start, end);
  }

  /**
   * The type that gives every number back digit for digit, else one that keeps every value, with a word on what
   * changes. Undefined if only text will do.
   */
  choose(declared: ColumnType | undefined): { stored: StoredType; change?: string } | undefined {
    const { scale, oddlySpelt, fitsDouble } = this;
    const precision = this.wholeDigits + scale;
    const isFixedPoint = !this.hasExponent && !this.hasNotFinite && precision <= WIDE_PRECISION;
    const isUniform = isFixedPoint && this.leastScale >= scale && !this.hasNegativeZero;
    const decimal: StoredType = {
      name: 'decimal',
      precision: precision <= NARROW_PRECISION ? NARROW_PRECISION : WIDE_PRECISION,
      scale,
    };
    const isShortest = fitsDouble && oddlySpelt === undefined;
    if (isUniform && scale === 0 && this.fitsInt64 && !(declared?.type === 'number' && isShortest)) {
      return { stored: INT64 };
    }
    if (isShortest && !(isUniform && declared?.type === 'integer' && scale === 0)) return { stored: DOUBLE };
    if (isUniform) return { stored: decimal };
    if (fitsDouble) {
      return { stored: DOUBLE, change: `as DOUBLE, which keeps the values but not a spelling such as ${oddlySpelt}` };
    }
    if (!isFixedPoint) return undefined;
    return { stored: decimal, change: `as DECIMAL, which keeps the values but gives each ${scale} decimals` };
  }
}
