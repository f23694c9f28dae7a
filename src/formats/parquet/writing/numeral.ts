// What Parquet's writer asks of a number, beyond what a `Numeral` tells.
import type { Numeral } from '../../../values/number.js';
import { EXACT_DIGITS, POWERS_OF_TEN } from '../bytes.js';

const ZERO = 0x30;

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

/** Whether the nearest double is printed just as a JSON number is. `isSafe` says that it is known to have the same digits. */
export function isShortestDouble(numeral: Numeral, isSafe: boolean): boolean {
  const { bytes, start, end, wholeDigits, scale } = numeral;
  if (numeral.hasExponent || wholeDigits > EXACT_DIGITS || !isSafe) return String(numeral.value) === numeral.text;
  // A double below 0.000001 is printed with an exponent.
  const firstDigits = start + (numeral.isNegative ? 3 : 2);
  let zeros = 0;
  while (wholeDigits === 0 && zeros < scale && bytes[firstDigits + zeros] === ZERO) zeros++;
  return scale === 0 || (bytes[end - 1] !== ZERO && zeros < 6);
}

/** A number without an exponent, in units of the decimal place `scale`, which must not be less than its own. */
export function unitsAt(numeral: Numeral, scale: number): number | bigint {
  const units = numeral.units * (POWERS_OF_TEN[scale - numeral.scale] ?? NaN);
  if (units < POWERS_OF_TEN[EXACT_DIGITS]) return numeral.isNegative ? -units : units;
  return BigInt(numeral.text.replace('.', '') + '0'.repeat(scale - numeral.scale));
}
