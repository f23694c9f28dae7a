import { copyBytes, grownBuffer } from '../base/bytes.js';
import { Kind } from '../base/table/batch.js';
import { COMMA, isDigit, NumberForm, numberForm, POINT } from './number.js';
import { type CellReader, MISFIT, type NumberReading, RESPELL } from './reading.js';

const MINUS = 0x2d;
const CODE = /^(?:\d{2,}[eE]\d+|\dE\d{2,})$/;

/** Whether a number, such as `12E103`, is more likely a code. `1e6` and `2.5E10` are how people write powers of ten. */
export function looksLikeCode(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at < end && (bytes[at] | 0x20) === 0x65 && CODE.test(bytes.toString('latin1', start, end));
}

/** Whether a number is one to three digits, `mark`, and three more. */
export function isOneGroup(bytes: Buffer, start: number, end: number, mark: number): boolean {
  const first = isDigit(bytes[start]) ? start : start + 1;
  const hasThreeDigits = isDigit(bytes[end - 2]) && isDigit(bytes[end - 3]);
  return end - first <= 7 && end - first > 4 && bytes[end - 4] === mark && bytes[first] !== 0x30 && hasThreeDigits;
}

const NOTHING = Buffer.alloc(0);
/** A table may have 100,000 readers, so the usual separators are shared. */
const USUAL_MARKS = new Map(['', '.', ','].map((mark) => [mark, Buffer.from(mark)]));
const bytesOf = (mark: string): Buffer => USUAL_MARKS.get(mark) ?? Buffer.from(mark);

function isAt(mark: Uint8Array, bytes: Buffer, at: number, end: number): boolean {
  let same = 0;
  while (same < mark.length && at + same < end && bytes[at + same] === mark[same]) same++;
  return same > 0 && same === mark.length;
}

/** Reads numbers in any style, by the rules of inference. */
export class NumberReader implements CellReader {
  readonly holds = 'numbers';
  /** The decimal separator's byte, if it is a point or a comma and there are no groups. */
  readonly point: number | undefined;
  private readonly decimal: Buffer;
  private readonly group: Buffer;
  private readonly beganWhole: boolean;
  /** The latest cell in JSON's spelling, if the style has no `point`. */
  private plain: Buffer = NOTHING;
  private plainLength = 0;

  /** With `isAnySize`, a number may have more digits than a double holds. */
  constructor(
    readonly style: NumberReading,
    private readonly isAnySize = false,
  ) {
    const { decimalChar, groupChar, beganWhole = false } = style;
    this.point = groupChar === undefined && ['.', ','].includes(decimalChar) ? decimalChar.charCodeAt(0) : undefined;
    this.decimal = bytesOf(decimalChar);
    this.group = bytesOf(groupChar ?? '');
    this.beganWhole = beganWhole;
  }

  formOf(bytes: Buffer, start: number, end: number): NumberForm {
    if (this.point !== undefined) return numberForm(bytes, start, end, this.point, this.isAnySize);
    this.plainLength = this.spellPlainly(bytes, start, end);
    return this.plainLength > 0 ? numberForm(this.plain, 0, this.plainLength, POINT, this.isAnySize) : NumberForm.None;
  }

  kindOf(bytes: Buffer, start: number, end: number): number {
    const form = this.formOf(bytes, start, end);
    if (form === NumberForm.Integer && this.point !== undefined) return Kind.Number;
    if (form < NumberForm.Integer) {
      const mayHavePoint = this.beganWhole && this.point === COMMA && !isOneGroup(bytes, start, end, POINT);
      return mayHavePoint && numberForm(bytes, start, end) === NumberForm.Decimal ? Kind.Number : MISFIT;
    }
    if (form === NumberForm.Decimal && this.beganWhole && looksLikeCode(bytes, start, end)) return MISFIT;
    const hasGroups = this.point === undefined && this.plainLength < end - start;
    return hasGroups || (form === NumberForm.Decimal && this.decimal[0] !== POINT)
      ? Kind.Number | RESPELL
      : Kind.Number;
  }

  /** It may also follow `formOf`. */
  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number {
    if (this.point === undefined) return copyBytes(this.plain, 0, this.plainLength, target, at);
    let to = at;
    for (let from = start; from < end; from++) target[to++] = bytes[from] === COMMA ? POINT : bytes[from];
    return to;
  }

  /** Does on bytes what `plainSpelling` does. Returns the length, or 0 if a separator is out of place. */
  private spellPlainly(bytes: Buffer, start: number, end: number): number {
    if (end - start >= this.plain.length) this.plain = grownBuffer(this.plain, 0, end - start + 1);
    const { plain, decimal, group } = this;
    let at = start;
    let length = 0;
    if (bytes[at] === MINUS) plain[length++] = bytes[at++];
    let groups = 0;
    for (; ; groups++, at += group.length) {
      const from = at;
      while (at < end && isDigit(bytes[at])) plain[length++] = bytes[at++];
      const digits = at - from;
      if (at < end && isAt(group, bytes, at, end) && !isAt(decimal, bytes, at, end)) {
        if (digits > 3 || digits < (groups === 0 ? 1 : 2)) return 0;
      } else if (groups > 0 && digits !== 3) return 0;
      else break;
    }
    if (at === end) return length;
    if (isAt(decimal, bytes, at, end)) {
      plain[length++] = POINT;
      at += decimal.length;
    } else if (groups > 0 || bytes[at] === POINT) return 0;
    return copyBytes(bytes, at, end, plain, length);
  }
}
