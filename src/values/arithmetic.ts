// Exact decimal arithmetic. A sum has the larger scale of its parts, a product their total, and halves round away from
// zero. Nothing here limits a result's size: callers do that with `isTooLong`.
import { Numeral } from './number.js';
import { spanOf } from './span.js';

/** The value `units / 10^scale`. The scale is never negative, and is part of the spelling: `1.50` has the scale 2. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** The most digits that a number in a computation may have. */
export const MOST_DIGITS = 1000;
/** The significant digits of a quotient, unless its whole part is longer. */
const QUOTIENT_DIGITS = 15;

const powers: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  powers[exponent] ??= 10n ** BigInt(exponent);
  return powers[exponent];
}

const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);
const digitCount = (units: bigint): number => String(magnitude(units)).length;

export const whole = (value: number | bigint): Decimal => ({ units: BigInt(value), scale: 0 });

const TOO_LARGE = 10n ** BigInt(MOST_DIGITS);
const TOO_SMALL = -TOO_LARGE;

export function isTooLong({ units, scale }: Decimal): boolean {
  return scale > MOST_DIGITS || units >= TOO_LARGE || units <= TOO_SMALL;
}

/** The value of a scanned number. Undefined if it has too many digits once its exponent is written out. */
export function decimalOf(numeral: Numeral): Decimal | undefined {
  if (numeral.isShort)
    return { units: BigInt(numeral.isNegative ? -numeral.units : numeral.units), scale: numeral.scale };
  const [digits, exponent = 0] = numeral.text.split(/e/i);
  const scale = numeral.scale - Number(exponent);
  if (Math.abs(scale) > MOST_DIGITS || numeral.wholeDigits + numeral.scale > 2 * MOST_DIGITS) return undefined;
  const value = { units: BigInt(digits.replace('.', '')) * powerOfTen(Math.max(-scale, 0)), scale: Math.max(scale, 0) };
  return isTooLong(value) ? undefined : value;
}

const plain = new Numeral();

/** Like `decimalOf`, for text with a decimal point. Undefined also if it is no number. */
export function parseDecimal(text: string): Decimal | undefined {
  const { bytes, end } = spanOf(text);
  return plain.scan(bytes, 0, end) ? decimalOf(plain) : undefined;
}

export function formatDecimal({ units, scale }: Decimal, decimalChar = '.'): string {
  // A double is printed several times as fast as a bigint.
  const rough = Number(units);
  const digits = Number.isSafeInteger(rough) ? String(Math.abs(rough)) : String(magnitude(units));
  const sign = rough < 0 ? '-' : '';
  if (scale === 0) return sign + digits;
  const padded = digits.padStart(scale + 1, '0');
  return sign + padded.slice(0, -scale) + decimalChar + padded.slice(-scale);
}

/** The units of `value` at a scale that is not less than its own. */
const unitsAt = ({ units, scale }: Decimal, target: number): bigint =>
  target === scale ? units : units * powerOfTen(target - scale);

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

export const negate = ({ units, scale }: Decimal): Decimal => ({ units: -units, scale });
export const absolute = ({ units, scale }: Decimal): Decimal => ({ units: magnitude(units), scale });
export const subtract = (a: Decimal, b: Decimal): Decimal => add(a, negate(b));
export const multiply = (a: Decimal, b: Decimal): Decimal => ({ units: a.units * b.units, scale: a.scale + b.scale });

/** Negative if `a` is less, and zero if the two are equal. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  const { units } = subtract(a, b);
  return units < 0n ? -1 : units > 0n ? 1 : 0;
}

/** What is left after a whole number of `b`, with the sign of `a`. Undefined if `b` is zero. */
export function remainder(a: Decimal, b: Decimal): Decimal | undefined {
  const scale = Math.max(a.scale, b.scale);
  return b.units === 0n ? undefined : { units: unitsAt(a, scale) % unitsAt(b, scale), scale };
}

/** Which way to round: to the nearest, or towards an infinity. */
export type Rounding = 'nearest' | 'down' | 'up';

/** `divisor` is positive. */
function roundedQuotient(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const [quotient, rest] = [dividend / divisor, dividend % divisor];
  const goesAway = rounding === 'nearest' ? 2n * magnitude(rest) >= divisor : rounding === 'up' ? rest > 0n : rest < 0n;
  return goesAway ? quotient + (rest < 0n ? -1n : 1n) : quotient;
}

/** Rounds to exactly `places` decimals, or with a negative count to tens, hundreds and so on. */
export function round(value: Decimal, places = 0, rounding: Rounding = 'nearest'): Decimal {
  if (places >= value.scale) return { units: unitsAt(value, places), scale: places };
  const units = roundedQuotient(value.units, powerOfTen(value.scale - places), rounding);
  return places < 0 ? { units: units * powerOfTen(-places), scale: 0 } : { units, scale: places };
}

/** The same value without zeros at the end of its fraction. */
export function trimmed({ units, scale }: Decimal): Decimal {
  if (units === 0n) return whole(0);
  if (scale === 0 || units % 10n !== 0n) return { units, scale };
  const digits = String(units);
  let zeros = 1;
  while (zeros < scale && digits[digits.length - 1 - zeros] === '0') zeros++;
  return { units: units / powerOfTen(zeros), scale: scale - zeros };
}

/** The quotient to 15 significant digits, or to its whole part if that is longer. Undefined if `b` is zero. */
export function divide(a: Decimal, b: Decimal): Decimal | undefined {
  if (b.units === 0n) return undefined;
  const common = Math.max(a.scale, b.scale);
  const dividend = b.units < 0n ? -unitsAt(a, common) : unitsAt(a, common);
  const divisor = magnitude(unitsAt(b, common));
  // The quotient has `shift` or one more digits before its point, and a negative count stands for zeros after it.
  const shift = digitCount(dividend) - digitCount(divisor);
  const isLonger = magnitude(dividend) * powerOfTen(Math.max(-shift, 0)) >= divisor * powerOfTen(Math.max(shift, 0));
  const scale = Math.max(QUOTIENT_DIGITS - shift - Number(isLonger), 0);
  return trimmed({ units: roundedQuotient(dividend * powerOfTen(scale), divisor, 'nearest'), scale });
}
