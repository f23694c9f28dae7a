import { copyBytes } from '../base/bytes.js';
import { Kind } from '../base/table/batch.js';
import { COMMA, NumberForm, type NumberStyle, numberForm, POINT, plainSpelling } from './number.js';

/** How a column's cells get their kinds: plain data, so that it can go to another thread. `given` keeps the source's. */
export type Reading = { as: 'text' } | { as: 'given' } | { as: 'boolean' } | ({ as: 'number' } & NumberStyle);

export const TEXT: Reading = { as: 'text' };
export const GIVEN: Reading = { as: 'given' };

/** In place of a kind: the cell does not fit its column. */
export const MISFIT = 0x40;
/** Added to a kind where the text is not yet in its spelling: `PATCH` if the length stays, else `RESIZE`. */
export const PATCH = 0x20;
export const RESIZE = 0x80;
/** Tests for either. */
export const RESPELL = PATCH | RESIZE;
/** The most bytes that a cell gains by being respelt. */
export const RESPELL_GROWTH = 16;

/** Reads the cells of a typed column. It is not shown empty ones. */
export interface CellReader {
  /** What the column holds, in the plural, for messages. */
  readonly holds: string;
  /** The bytes that `respell` needs for the latest cell, where a cell can gain more than `RESPELL_GROWTH`. */
  readonly room?: number;
  /** A `Kind`, maybe with `PATCH` or `RESIZE`, or `MISFIT`. `kind` is the cell's in a source that has types. */
  kindOf(bytes: Buffer, start: number, end: number, kind?: Kind): number;
  /** Puts a cell marked `PATCH` into its kind's spelling, in place. */
  patch?(bytes: Buffer, start: number, end: number): void;
  /** Writes a cell with either mark in its kind's spelling at offset `at` of `target`. Returns the offset after it. */
  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number;
}

/** Serves as `respell` for a cell marked `PATCH`. */
export function copyPatched(reader: CellReader, bytes: Buffer, start: number, end: number, target: Buffer, at: number) {
  const after = copyBytes(bytes, start, end, target, at);
  reader.patch?.(target, at, after);
  return after;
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
    return head === word && bytes[end - 1] === 0x65 ? Kind.Boolean : Kind.Boolean | PATCH;
  },
  patch(bytes, start, end) {
    for (let at = start; at < end; at++) bytes[at] |= 0x20;
  },
  respell: (bytes, start, end, target, at) => copyPatched(booleanReader, bytes, start, end, target, at),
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
    if (this.point === undefined) return Kind.Number | RESIZE;
    return this.point === POINT || form === NumberForm.Integer ? Kind.Number : Kind.Number | PATCH;
  }

  patch(bytes: Buffer, start: number, end: number): void {
    for (let at = start; at < end; at++) if (bytes[at] === COMMA) bytes[at] = POINT;
  }

  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number {
    if (this.point !== undefined) return copyPatched(this, bytes, start, end, target, at);
    return at + target.write(plainSpelling(bytes.toString('utf8', start, end), this.style) ?? '', at);
  }
}

/** Undefined for a column whose cells need no reading. */
export function readerFor(reading: Reading): CellReader | undefined {
  if (reading.as === 'number') return new NumberReader(reading);
  return reading.as === 'boolean' ? booleanReader : undefined;
}
