import { copyBytes } from '../io/grow.js';
import { Kind } from '../table/batch.js';
import { COMMA, NumberForm, type NumberStyle, numberForm, POINT, plainSpelling } from './number.js';

/** How a column's cells get their kinds: plain data, so that it can go to another thread. `given` keeps the source's. */
export type Reading = { as: 'text' } | { as: 'given' } | { as: 'boolean' } | ({ as: 'number' } & NumberStyle);

export const TEXT: Reading = { as: 'text' };
export const GIVEN: Reading = { as: 'given' };

/** In place of a kind: the cell does not fit its column. */
export const MISFIT = 0x40;
/** Added to a kind: the cell's text is not yet in that kind's spelling. */
export const RESPELL = 0x80;
/** The most bytes that a cell gains by being respelt. */
export const RESPELL_GROWTH = 16;

/** Reads the cells of a typed column. It is not shown empty ones. */
export interface CellReader {
  /** What the column holds, in the plural, for messages. */
  readonly holds: string;
  /** A `Kind`, maybe with `RESPELL`, or `MISFIT`. */
  kindOf(bytes: Buffer, start: number, end: number): number;
  /** Writes a cell in its kind's spelling at offset `at` of `target`, and returns the offset after it. */
  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number;
}

const LOWER_CASE = 0x20202020;
const TRUE = 0x65757274;
const FALS = 0x736c6166;

export const booleanReader: CellReader = {
  holds: 'booleans',
  kindOf(bytes, start, end) {
    const length = end - start;
    if (length !== 4 && length !== 5) return MISFIT;
    const head = bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24);
    const word = length === 4 ? TRUE : FALS;
    if ((head | LOWER_CASE) !== word || (bytes[end - 1] | 0x20) !== 0x65) return MISFIT;
    return head === word && bytes[end - 1] === 0x65 ? Kind.Boolean : Kind.Boolean | RESPELL;
  },
  respell(bytes, start, end, target, at) {
    for (let from = start; from < end; from++) target[at + from - start] = bytes[from] | 0x20;
    return at + end - start;
  },
};

/** Reads numbers in any style. Those with a point or a comma and no groups are read without making strings. */
export class NumberReader implements CellReader {
  readonly holds = 'numbers';
  /** The decimal separator's byte, if the style is that simple. */
  readonly point: number | undefined;

  constructor(private readonly style: NumberStyle) {
    const isSimple = style.groupChar === undefined && ['.', ','].includes(style.decimalChar);
    this.point = isSimple ? style.decimalChar.charCodeAt(0) : undefined;
  }

  formOf(bytes: Buffer, start: number, end: number): NumberForm {
    if (this.point !== undefined) return numberForm(bytes, start, end, this.point);
    if (numberForm(bytes, start, end) === NumberForm.Integer) return NumberForm.Integer;
    const plain = Buffer.from(plainSpelling(bytes.toString('utf8', start, end), this.style) ?? '');
    return numberForm(plain, 0, plain.length);
  }

  kindOf(bytes: Buffer, start: number, end: number): number {
    const form = this.formOf(bytes, start, end);
    if (form < NumberForm.Integer) return MISFIT;
    const isPlain = this.point === POINT || (this.point === COMMA && form === NumberForm.Integer);
    return isPlain ? Kind.Number : Kind.Number | RESPELL;
  }

  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number {
    if (this.point === undefined) {
      return at + target.write(plainSpelling(bytes.toString('utf8', start, end), this.style) ?? '', at);
    }
    const after = copyBytes(bytes, start, end, target, at);
    for (let to = at; to < after; to++) if (target[to] === COMMA) target[to] = POINT;
    return after;
  }
}

/** Undefined for a column whose cells need no reading. */
export function readerFor(reading: Reading): CellReader | undefined {
  if (reading.as === 'number') return new NumberReader(reading);
  return reading.as === 'boolean' ? booleanReader : undefined;
}
