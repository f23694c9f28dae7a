import { isDigit } from '../../../values/number.js';
import { EXACT_DIGITS, POWERS_OF_TEN } from '../bytes.js';

const [MINUS, POINT, ZERO] = Buffer.from('-.0');

const NOT_FINITE = new Map([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['INF', Infinity],
  ['-INF', -Infinity],
]);

/** The floating-point value that a string stands for, since JSON has no number for it. */
export function notFinite(bytes: Buffer, start: number, end: number): number | undefined {
  return end - start > 9 ? undefined : NOT_FINITE.get(bytes.toString('latin1', start, end));
}

/** A JSON number taken apart. One instance is reused, so that a cell costs no allocation. */
export class Numeral {
  isNegative = false;
  /** The digits before the point, not counting a lone zero, and after it. */
  wholeDigits = 0;
  scale = 0;
  hasExponent = false;
  /** All digits as one integer, which is exact if `isShort`. */
  units = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  read(bytes: Buffer, start: number, end: number): this {
    this.isNegative = bytes[start] === MINUS;
    const first = this.isNegative ? start + 1 : start;
    let point = -1;
    let units = 0;
    let at = first;
    for (; at < end; at++) {
      if (isDigit(bytes[at])) units = units * 10 + (bytes[at] - ZERO);
      else if (bytes[at] === POINT) point = at;
      else break;
    }
    this.wholeDigits = bytes[first] === ZERO ? 0 : (point < 0 ? at : point) - first;
    this.scale = point < 0 ? 0 : at - point - 1;
    this.hasExponent = at < end;
    this.units = units;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    return this;
  }

  get text(): string {
    return this.bytes.toString('latin1', this.start, this.end);
  }

  get isShort(): boolean {
    return !this.hasExponent && this.units < POWERS_OF_TEN[EXACT_DIGITS] && this.scale < POWERS_OF_TEN.length;
  }

  get isNegativeZero(): boolean {
    return this.isNegative && this.units === 0;
  }

  /** The nearest double. */
  get value(): number {
    if (!this.isShort) return Number(this.text);
    return (this.isNegative ? -this.units : this.units) / POWERS_OF_TEN[this.scale];
  }

  /** Whether the nearest double is printed just so. `isSafe` says that it is known to have the same digits. */
  isShortestDouble(isSafe: boolean): boolean {
    if (this.hasExponent || this.wholeDigits > EXACT_DIGITS || !isSafe) {
      return String(this.value) === this.text;
    }
    // A double below 0.000001 is printed with an exponent.
    const firstDigits = this.start + (this.isNegative ? 3 : 2);
    let zeros = 0;
    while (this.wholeDigits === 0 && zeros < this.scale && this.bytes[firstDigits + zeros] === ZERO) zeros++;
    return this.scale === 0 || (this.bytes[this.end - 1] !== ZERO && zeros < 6);
  }

  /** The number in units of the decimal place `scale`, which must not be less than its own. It has no exponent. */
  scaled(scale: number): number | bigint {
    const units = this.units * (POWERS_OF_TEN[scale - this.scale] ?? NaN);
    if (units < POWERS_OF_TEN[EXACT_DIGITS]) return this.isNegative ? -units : units;
    return BigInt(this.text.replace('.', '') + '0'.repeat(scale - this.scale));
  }
}
