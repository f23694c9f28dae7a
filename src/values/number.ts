// The one parser of numbers outside the kernels. Inference, declared types, comparisons and arithmetic all take a cell
// apart with a `Numeral`, and differ only in how much of its grammar they allow.
import { copyBytes, grownBuffer } from '../base/bytes.js';
import { POWERS_OF_TEN, SAFE_DIGITS, survivesDouble, survivesPrinting } from './double.js';
import { isAt, type Span, spanOf, textOf } from './span.js';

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
const [PLUS, MINUS, ZERO, LOWER_E] = [0x2b, 0x2d, 0x30, 0x65];

const CODE = /^(?:\d{2,}[eE]\d+|\dE\d{2,})$/;

export const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

/** A table may have 100,000 columns, so their readers share the usual marks. */
const USUAL_MARKS = new Map(['', '.', ','].map((mark) => [mark, Buffer.from(mark)]));
const bytesOf = (mark = ''): Buffer => USUAL_MARKS.get(mark) ?? Buffer.from(mark);

/** A number taken apart. One instance is reused, so that a cell costs no allocation. */
export class Numeral implements Span {
  bytes: Buffer = bytesOf();
  start = 0;
  end = 0;
  isNegative = false;
  /** The digits before the decimal mark, not counting leading zeros, and those after it. */
  wholeDigits = 0;
  scale = 0;
  /** All those digits as one integer, which is exact if `isShort`. */
  units = 0.5;
  /** Where the digits end. An exponent may follow them. */
  digitsEnd = 0;
  /** The number of group marks, and whether each stands where a locale puts one. */
  groups = 0;
  isGroupedWell = true;
  /** Whether only its marks set it apart from JSON's spelling, unlike `+3`, `007`, `.5` and `5.`. */
  isBare = true;
  private readonly decimal: Buffer;
  private readonly group: Buffer;
  private respelt?: Span;

  constructor({ decimalChar, groupChar }: NumberStyle = { decimalChar: '.' }) {
    this.decimal = bytesOf(decimalChar);
    this.group = bytesOf(groupChar);
  }

  /** Whether the bytes are a number: maybe a sign, digits with the style's marks, and maybe an exponent. */
  scan(bytes: Buffer, start: number, end: number): boolean {
    const { decimal, group } = this;
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    let at = first;
    let units = 0;
    let wholeDigits = 0;
    this.isGroupedWell = true;
    for (this.groups = 0; ; this.groups++, at += group.length) {
      const from = at;
      for (; at < end && isDigit(bytes[at]); at++) {
        units = 10 * units + bytes[at] - ZERO;
        if (units > 0) wholeDigits++;
      }
      if (group.length === 0) break;
      const size = at - from;
      const goesOn = size > 0 && isAt(group, bytes, at, end - 1) && isDigit(bytes[at + group.length]);
      // Groups are of three digits, or of two before the last, as in India.
      if (goesOn ? size > 3 || (this.groups > 0 && size < 2) : this.groups > 0 && size !== 3)
        this.isGroupedWell = false;
      if (!goesOn) break;
    }
    const wholeEnd = at;
    const hasMark = at < end && isAt(decimal, bytes, at, end);
    if (hasMark) at += decimal.length;
    const fractionStart = at;
    for (; hasMark && at < end && isDigit(bytes[at]); at++) units = 10 * units + bytes[at] - ZERO;
    if ((wholeEnd === first && at === fractionStart) || (at < end && !isExponent(bytes, at, end))) return false;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.isNegative = bytes[start] === MINUS;
    this.wholeDigits = wholeDigits;
    this.scale = at - fractionStart;
    this.units = units;
    this.digitsEnd = at;
    const isPadded = wholeEnd === first || (bytes[first] === ZERO && wholeEnd > first + 1);
    this.isBare = bytes[start] !== PLUS && !isPadded && hasMark === this.scale > 0;
    return true;
  }

  get hasExponent(): boolean {
    return this.digitsEnd < this.end;
  }

  /** Whether it has at most 15 digits. Two such numbers have the same double only if they are equal. */
  get isShort(): boolean {
    return !this.hasExponent && this.units < 1e15 && this.scale < POWERS_OF_TEN.length;
  }

  /** Whether its decimal mark could as well set off thousands, as in `1.200`. */
  get isOneGroup(): boolean {
    return this.scale === 3 && this.wholeDigits > 0 && this.wholeDigits <= 3 && !this.hasExponent;
  }

  /** Whether it is more likely a code, as `12E103` is. `1e6` and `2.5E10` are how people write powers of ten. */
  get isCode(): boolean {
    return this.hasExponent && CODE.test(textOf(this));
  }

  /** Whether it is spelt as JSON spells it. */
  get isJson(): boolean {
    return this.isBare && this.groups === 0 && (this.scale === 0 || this.decimal === bytesOf('.'));
  }

  /** The nearest double. */
  get value(): number {
    if (!this.isShort) return Number(this.text);
    return (this.isNegative ? -this.units : this.units) / POWERS_OF_TEN[this.scale];
  }

  /** It in JSON's spelling, digit for digit. The span is valid until the next `scan`. */
  get json(): Span {
    if (this.isJson) return this;
    this.respelt ??= spanOf('');
    this.respelt.bytes = grownBuffer(this.respelt.bytes, 0, this.end - this.start + 1);
    this.respelt.end = this.write(this.respelt.bytes, 0);
    return this.respelt;
  }

  get text(): string {
    return textOf(this.json);
  }

  /** Writes it in JSON's spelling, which is at most one byte longer. Returns the offset after it. */
  write(target: Buffer, from: number): number {
    const { bytes, wholeDigits, scale, digitsEnd } = this;
    let at = from;
    if (this.isNegative) target[at++] = MINUS;
    if (wholeDigits === 0) target[at++] = ZERO;
    for (let source = this.start, left = wholeDigits; left > 0; source++) {
      if (!isDigit(bytes[source]) || (left === wholeDigits && bytes[source] === ZERO)) continue;
      target[at++] = bytes[source];
      left--;
    }
    if (scale > 0) target[at++] = POINT;
    return copyBytes(bytes, digitsEnd - scale, this.end, target, at);
  }

  /**
   * Scans a cell, and judges it by JSON's grammar with the style's marks. An `Integer` is a safe one, unless
   * `isAnySize`: then nobody asks what a double holds, and no number is `Lossy`.
   */
  formOf(bytes: Buffer, start: number, end: number, isAnySize = false): NumberForm {
    if (!this.scan(bytes, start, end) || !this.isBare || !this.isGroupedWell) return NumberForm.None;
    const { wholeDigits, scale, hasExponent } = this;
    // No integer type has a negative zero.
    if (scale === 0 && !hasExponent && !(this.isNegative && wholeDigits === 0)) {
      return wholeDigits <= SAFE_DIGITS || isAnySize ? NumberForm.Integer : longIntegerForm(this.text);
    }
    if (isAnySize || this.isShort) return NumberForm.Decimal;
    const { json } = this;
    return survivesDouble(json.bytes, json.start, json.end) ? NumberForm.Decimal : NumberForm.Lossy;
  }
}

function isExponent(bytes: Uint8Array, from: number, end: number): boolean {
  const digits = bytes[from + 1] === MINUS || bytes[from + 1] === PLUS ? from + 2 : from + 1;
  let at = digits;
  while (at < end && isDigit(bytes[at])) at++;
  return (bytes[from] | 0x20) === LOWER_E && at > digits && at === end;
}

/** Past the safe range, some programs print a double's exact value and some its shortest, so both must match. */
function longIntegerForm(text: string): NumberForm {
  const value = Number(text);
  if (Number.isSafeInteger(value)) return NumberForm.Integer;
  return survivesPrinting(text) && BigInt(value) === BigInt(text) ? NumberForm.Decimal : NumberForm.Lossy;
}

const plain = new Numeral();

/** What a cell is by JSON's grammar. */
export function numberForm(bytes: Buffer, start: number, end: number, isAnySize = false): NumberForm {
  return plain.formOf(bytes, start, end, isAnySize);
}

/** A number's text in JSON's spelling. Undefined unless only the marks of `style` set it apart from that. */
export function plainSpelling(text: string, style: NumberStyle): string | undefined {
  const [numeral, { bytes, end }] = [new Numeral(style), spanOf(text)];
  return numeral.formOf(bytes, 0, end, true) === NumberForm.None ? undefined : numeral.text;
}

/** The value of `INF`, `-Infinity`, `NaN` and the like, in any letter case. JSON has no number for these. */
export function notFinite(bytes: Buffer, start: number, end: number): number | undefined {
  const last = bytes[end - 1] | 0x20;
  if (end - start > 9 || (last !== 0x66 && last !== 0x79 && last !== 0x6e)) return undefined;
  const [word, minus] = /^(?:nan|(?:\+|(-))?inf(?:inity)?)$/i.exec(bytes.toString('latin1', start, end)) ?? [];
  return word === undefined ? undefined : last === 0x6e ? Number.NaN : minus ? -Infinity : Infinity;
}
