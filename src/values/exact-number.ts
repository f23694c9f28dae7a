import { SAFE_DIGITS } from './double.js';
import { isDigit, NumberForm, numberForm, POINT } from './number.js';
import { compareNumbers } from './parsers/decimal.js';
import { type Span, textOf } from './span.js';

const [MINUS, ZERO] = [0x2d, 0x30];
const POWERS = Array.from({ length: SAFE_DIGITS + 1 }, (_, exponent) => 10 ** exponent);

/**
 * The value of a JSON number with no exponent and at most 15 digits; NaN for any other text. Two such numbers have
 * the same double only if they are equal, so comparing the doubles is exact.
 */
export function shortNumber(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let value = 0;
  let at = first;
  for (; at < end && isDigit(bytes[at]); at++) value = 10 * value + bytes[at] - ZERO;
  const whole = at - first;
  if (whole === 0 || whole > SAFE_DIGITS || (whole > 1 && bytes[first] === ZERO)) return Number.NaN;
  if (at < end) {
    const decimals = end - at - 1;
    if (bytes[at] !== POINT || decimals === 0 || whole + decimals > SAFE_DIGITS) return Number.NaN;
    for (at++; at < end && isDigit(bytes[at]); at++) value = 10 * value + bytes[at] - ZERO;
    value = at < end ? Number.NaN : value / POWERS[decimals];
  }
  return first > start ? 0 - value : value;
}

/** Whether the text is a number by JSON's grammar, however many digits it has. */
export function isJsonNumber({ bytes, start, end }: Span): boolean {
  return start < end && numberForm(bytes, start, end, POINT, true) !== NumberForm.None;
}

/** Where the digits of a JSON number are. Its value is `sign × 0.digits × 10^exponent`. */
class Digits {
  sign = 0;
  first = 0;
  end = 0;
  exponent = 0;

  find({ bytes, start, end }: Span): this {
    let point = -1;
    let at = start;
    this.first = -1;
    for (; at < end && bytes[at] <= 0x39; at++) {
      if (bytes[at] === POINT) point = at;
      else if (this.first < 0 && bytes[at] > ZERO) this.first = at;
    }
    this.end = at;
    let power = 0;
    for (at++; at < end; at++) if (isDigit(bytes[at])) power = 10 * power + bytes[at] - ZERO;
    const places = (point < 0 ? this.end : point) - this.first;
    this.exponent = (places < 0 ? places + 1 : places) + (bytes[this.end + 1] === MINUS ? -power : power);
    this.sign = this.first < 0 ? 0 : bytes[start] === MINUS ? -1 : 1;
    return this;
  }
}

const [left, right] = [new Digits(), new Digits()];

/** Orders two JSON numbers by their exact values, as `compareNumbers` does for strings. */
export function compareNumberBytes(a: Span, b: Span): number {
  const x = left.find(a);
  const y = right.find(b);
  if (x.sign !== y.sign || x.sign === 0) return x.sign - y.sign;
  if (Math.abs(x.exponent) > 1e15) return compareNumbers(textOf(a), textOf(b));
  let difference = x.exponent - y.exponent;
  for (let inA = x.first, inB = y.first; difference === 0 && (inA < x.end || inB < y.end); inA++, inB++) {
    if (a.bytes[inA] === POINT) inA++;
    if (b.bytes[inB] === POINT) inB++;
    difference = (inA < x.end ? a.bytes[inA] : ZERO) - (inB < y.end ? b.bytes[inB] : ZERO);
  }
  return difference === 0 ? 0 : x.sign * difference;
}
