// Gives the cells of an inferred column of numbers their kind, and JSON's spelling, for a typed output.
import { Kind } from '../base/table/batch.js';
import { NumberForm, Numeral } from './number.js';
import { type CellReader, MISFIT, type NumberReading, RESPELL } from './reading.js';

const pointed = new Numeral();

/** Reads numbers in any style, by the rules of inference. */
export class NumberReader implements CellReader {
  readonly holds = 'numbers';
  /** The decimal separator's byte, if it is a point or a comma and there are no groups. */
  readonly point: number | undefined;
  private readonly numeral: Numeral;

  constructor(readonly style: NumberReading) {
    const { decimalChar, groupChar } = style;
    this.point = groupChar === undefined && ['.', ','].includes(decimalChar) ? decimalChar.charCodeAt(0) : undefined;
    this.numeral = new Numeral(style);
  }

  kindOf(bytes: Buffer, start: number, end: number): number {
    const { numeral, style } = this;
    if (numeral.formOf(bytes, start, end) < NumberForm.Integer) {
      const mayHavePoint = style.beganWhole && style.decimalChar === ',' && style.groupChar === undefined;
      const hasPoint = mayHavePoint && pointed.formOf(bytes, start, end) === NumberForm.Decimal;
      return hasPoint && !pointed.isOneGroup ? Kind.Number : MISFIT;
    }
    if (style.beganWhole && numeral.isCode) return MISFIT;
    return numeral.isJson ? Kind.Number : Kind.Number | RESPELL;
  }

  respell(_bytes: Buffer, _start: number, _end: number, target: Buffer, at: number): number {
    return this.numeral.write(target, at);
  }
}
