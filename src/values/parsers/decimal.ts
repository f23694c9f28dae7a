// Compares numbers exactly, as text: JSON numbers, and `NaN`, `INF` and `-INF`. Unlike ../arithmetic.ts it never writes an
// exponent out, so it takes numbers of any size.

/** The value `0.digits × 10^point`. The digits have no zero at either end, so zero has none. */
interface Scientific {
  sign: number;
  digits: string;
  point: bigint;
}

/** A key is written out in full if its point lies within this many places of its first digit. */
const PLAIN_REACH = 400n;
const PLAIN_INTEGER = /^(?:0|-?[1-9]\d{0,99})$/;

const isSpecialNumber = (text: string): boolean => text === 'NaN' || text === 'INF' || text === '-INF';

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 0 && digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

function toScientific(text: string): Scientific {
  const [, minus, whole = '', fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text) ?? [];
  const significant = (whole + fraction).replace(/^0+/, '');
  if (significant === '') return { sign: 0, digits: '', point: 0n };
  const point = BigInt(significant.length - fraction.length) + BigInt(exponent);
  return { sign: minus ? -1 : 1, digits: withoutTrailingZeros(significant), point };
}

export function toDouble(text: string): number {
  return text.endsWith('INF') ? (text === 'INF' ? Infinity : -Infinity) : Number(text);
}

export function order<T extends number | bigint | string>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function compareNumbers(a: string, b: string): number {
  const [roundedA, roundedB] = [toDouble(a), toDouble(b)];
  // Rounding keeps the order, so only a tie needs the digits.
  if (roundedA !== roundedB) return Math.sign(roundedA - roundedB);
  if (a === b) return 0;
  if (isSpecialNumber(a)) return Math.sign(roundedA);
  if (isSpecialNumber(b)) return -Math.sign(roundedB);
  const [x, y] = [toScientific(a), toScientific(b)];
  return order(x.sign, y.sign) || x.sign * (order(x.point, y.point) || order(x.digits, y.digits)) || 0;
}

/** One spelling for each value: `1.50`, `15e-1` and `1.5` all give `1.5`. */
export function numberKey(text: string): string {
  if (PLAIN_INTEGER.test(text) || isSpecialNumber(text)) return text;
  const { sign, digits, point } = toScientific(text);
  if (sign === 0) return '0';
  const minus = sign < 0 ? '-' : '';
  if (point > PLAIN_REACH || point < -PLAIN_REACH) return `${minus}0.${digits}e${point}`;
  const at = Number(point);
  if (at <= 0) return `${minus}0.${'0'.repeat(-at)}${digits}`;
  return minus + (at >= digits.length ? digits.padEnd(at, '0') : `${digits.slice(0, at)}.${digits.slice(at)}`);
}

/** Whether `text` is a whole multiple of the positive `factor`. Both are finite. */
export function isMultipleOf(text: string, factor: string): boolean {
  const [value, unit] = [toScientific(text), toScientific(factor)];
  if (value.sign === 0) return true;
  const shift = value.point - BigInt(value.digits.length) - (unit.point - BigInt(unit.digits.length));
  // The factor has fewer than four twos or fives for each digit, so a higher power of ten cannot change the answer.
  const enough = BigInt(4 * unit.digits.length);
  return shift >= 0n && (BigInt(value.digits) * 10n ** (shift < enough ? shift : enough)) % BigInt(unit.digits) === 0n;
}
