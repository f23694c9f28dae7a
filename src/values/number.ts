import { SAFE_DIGITS, survivesDouble, survivesPrinting } from './double.js';

/** What some text is as a number. `Lossy` is spelt as one, but a trip through a double would change it. */
export const NumberForm = { None: 0, Lossy: 1, Integer: 2, Decimal: 3 } as const;
export type NumberForm = (typeof NumberForm)[keyof typeof NumberForm];

/** How the numbers of a column are written. */
export interface NumberStyle {
  decimalChar: string;
  groupChar?: string;
}

export const POINT = 0x2e;
export const COMMA = 0x2c;
const MINUS = 0x2d;
const PLUS = 0x2b;
const ZERO = 0x30;
const LOWER_E = 0x65;

export const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

function skipDigits(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}

function isExponent(bytes: Uint8Array, at: number, end: number): boolean {
  const digits = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1;
  return (bytes[at] | 0x20) === LOWER_E && digits < end && skipDigits(bytes, digits, end) === end;
}

/**
 * Judges a cell by JSON's grammar, with the byte `point` before the fraction. An `Integer` is a safe one, unless
 * `isAnySize`: then nobody asks what a double holds, and no number is `Lossy`.
 */
export function numberForm(bytes: Buffer, start: number, end: number, point = POINT, isAnySize = false): NumberForm {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const wholeEnd = skipDigits(bytes, first, end);
  if (wholeEnd === first || (bytes[first] === ZERO && wholeEnd > first + 1)) return NumberForm.None;
  if (wholeEnd === end) {
    // No integer type has a negative zero.
    if (first > start && bytes[first] === ZERO) return NumberForm.Decimal;
    if (end - first <= SAFE_DIGITS || isAnySize) return NumberForm.Integer;
    return longIntegerForm(bytes.toString('latin1', start, end));
  }
  const fractionEnd = bytes[wholeEnd] === point ? skipDigits(bytes, wholeEnd + 1, end) : wholeEnd;
  if (fractionEnd === wholeEnd + 1 || (fractionEnd < end && !isExponent(bytes, fractionEnd, end))) {
    return NumberForm.None;
  }
  const isShort = fractionEnd === end && end - first <= SAFE_DIGITS + 1;
  return isShort || isAnySize || survivesDouble(bytes, first, end) ? NumberForm.Decimal : NumberForm.Lossy;
}

/** Past the safe range, some programs print a double's exact value and some its shortest, so both must match. */
function longIntegerForm(text: string): NumberForm {
  const value = Number(text);
  if (Number.isSafeInteger(value)) return NumberForm.Integer;
  const survives = survivesPrinting(text.replace('-', '')) && BigInt(value) === BigInt(text);
  return survives ? NumberForm.Decimal : NumberForm.Lossy;
}

/** Groups are of three digits, or of two before the last, as in India. */
function isGroup(group: string, index: number, groups: readonly string[]): boolean {
  return (index === 0 ? /^-?\d{1,3}$/ : index + 1 < groups.length ? /^\d{2,3}$/ : /^\d{3}$/).test(group);
}

/** A number's text with no group separators and with a point. Undefined if a separator is out of place. */
export function plainSpelling(text: string, { decimalChar, groupChar }: NumberStyle): string | undefined {
  const [whole, ...fraction] = text.split(decimalChar);
  const groups = groupChar === undefined ? [whole] : whole.split(groupChar);
  if (groups.length > 1 && !groups.every(isGroup)) return undefined;
  const parts = [groups.join(''), ...fraction];
  return parts.some((part) => part.includes('.')) ? undefined : parts.join('.');
}
