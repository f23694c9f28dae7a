import { Kind } from '../base/table/batch.js';
import { isDigit, NumberForm, Numeral } from './number.js';
import { type CellReader, MISFIT, type NumberReading, RESPELL } from './reading.js';

const CODE = /^(?:\d{2,}[eE]\d+|\dE\d{2,})$/;

/** Whether a number, such as `12E103`, is more likely a code. `1e6` and `2.5E10` are how people write powers of ten. */
export function looksLikeCode(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at < end && (bytes[at] | 0x20) === 0x65 && CODE.test(bytes.toString('latin1', start, end));
}

const pointed = new Numeral();

/** Reads numbers in any style, by the rules of inference. */
export class NumberReader implements CellReader {
  readonly holds = 'numbers';
  /** The decimal separator's byte, if it is a point or a comma and there are no groups. */
  readonly point: number | undefined;
  readonly numeral: Numeral;

  constructor(readonly style: NumberReading) {
    const { decimalChar, groupChar } = style;
    this.point = groupChar === undefined && ['.', ','].includes(decimalChar) ? decimalChar.charCodeAt(0) : undefined;
    this.numeral = new Numeral(style);
  }

  formOf(bytes: Buffer, start: number, end: number): NumberForm {
    return this.numeral.formOf(bytes, start, end);
  }

  kindOf(bytes: Buffer, start: number, end: number): number {
    const { numeral, style } = this;
    if (numeral.formOf(bytes, start, end) < NumberForm.Integer) {
      const mayHavePoint = style.beganWhole && style.decimalChar === ',' && style.groupChar === undefined;
      const hasPoint = mayHavePoint && pointed.formOf(bytes, start, end) === NumberForm.Decimal;
      return hasPoint && !pointed.isOneGroup ? Kind.Number : MISFIT;
    }
    if (style.beganWhole && numeral.hasExponent && looksLikeCode(bytes, start, end)) return MISFIT;
    return numeral.isJson ? Kind.Number : Kind.Number | RESPELL;
  }

  respell(_bytes: Buffer, _start: number, _end: number, target: Buffer, at: number): number {
    return this.numeral.write(target, at);
  }
}
