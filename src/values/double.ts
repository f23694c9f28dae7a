// Tells whether a number survives a trip through a double. One that does not keeps its column text in typed outputs.
import { numberKey } from './parsers/decimal.js';

/** Whether a number keeps its value when it is parsed to a double and printed. `survivesDouble` is the quick way to ask. */
export function survivesPrinting(text: string): boolean {
  const value = Number(text);
  return Number.isFinite(value) && numberKey(String(value)) === numberKey(text);
}

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const SPLITTER = 2 ** 27 + 1;
/** Far more than the rounding errors of `isSurelyShortest`, in units of the last digit. */
const MARGIN = 1e-6;
const bits = new DataView(new ArrayBuffer(8));

/** What rounding takes from the product of two doubles, exactly (Dekker's method). */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Half the distance to the next double; 0 for a power of two, whose neighbours are not equally far. */
function halfGap(value: number): number {
  bits.setFloat64(0, value);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  const power = bits.getFloat64(0);
  return power === value ? 0 : (power * Number.EPSILON) / 2;
}

/**
 * Whether `(high + low) / scale`, whose last digit is `lastDigit`, is how its nearest double is printed: it is the
 * closest number of its length, and no shorter one rounds to that double. False also where it is too close to call.
 */
function isSurelyShortest(high: number, low: number, scale: number, lastDigit: number): boolean {
  const rough = (high + low) / scale;
  const roughError = high - rough * scale + low - productError(rough, scale);
  const nearest = rough + roughError / scale;
  const error = roughError - (nearest - rough) * scale;
  const reach = halfGap(nearest) * scale;
  const toShorter = Math.min(lastDigit - error, 10 - lastDigit + error);
  return Math.abs(error) < Math.min(reach, 0.5) - MARGIN && toShorter > reach + MARGIN;
}

/** A double holds any number of this many digits, as long as its exponent is within the other limit. */
export const SAFE_DIGITS = 15;
const SAFE_EXPONENT = 290;
/** No double needs more digits than this. */
const MOST_DIGITS = 17;
const HIGH_DIGITS = 9;

function readExponent(bytes: Buffer, start: number, end: number): number {
  let exponent = 0;
  for (let at = start; at < end; at++) if (bytes[at] >= 0x30) exponent = 10 * exponent + bytes[at] - 0x30;
  return bytes[start] === 0x2d ? -exponent : exponent;
}

/**
 * Whether a number has the same value after it is parsed to a double and printed in the fewest digits. It is spelt
 * as in JSON. Programs print floats by the million, with 16 or 17 digits, so those are settled
 * without making strings.
 */
export function survivesDouble(bytes: Buffer, start: number, end: number): boolean {
  let digits = 0;
  let high = 0;
  let low = 0;
  let pointAt = -1;
  let at = bytes[start] === 0x2d ? start + 1 : start;
  for (; at < end && bytes[at] <= 0x39; at++) {
    const digit = bytes[at] - 0x30;
    if (digit < 0) pointAt = at;
    else if (digit > 0 || digits > 0) {
      if (digits++ < HIGH_DIGITS) high = 10 * high + digit;
      else if (digits <= MOST_DIGITS) low = 10 * low + digit;
    }
  }
  const decimals = (pointAt < 0 ? 0 : at - pointAt - 1) - readExponent(bytes, at + 1, end);
  if (digits <= SAFE_DIGITS && Math.abs(decimals) <= SAFE_EXPONENT) return true;
  if (digits > SAFE_DIGITS && digits <= MOST_DIGITS && decimals >= 0 && decimals < POWERS_OF_TEN.length) {
    if (isSurelyShortest(high * POWERS_OF_TEN[digits - HIGH_DIGITS], low, POWERS_OF_TEN[decimals], low % 10))
      return true;
  }
  return survivesPrinting(bytes.toString('latin1', start, end));
}
