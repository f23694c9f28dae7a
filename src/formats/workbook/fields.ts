import { damaged } from './errors.js';
import { CellType, type StoredCell } from './stored.js';

// What the records of xls and xlsb have in common.

const ERRORS: Record<number, string> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
  42: '#N/A',
  43: '#GETTING_DATA',
};
const LONE_SURROGATE = /\p{Surrogate}/gu;

const bits = Buffer.alloc(8);

/** A cell's type and value. */
export type Content = Pick<StoredCell, 'type' | 'value'>;

export const numberContent = (value: number): Content => ({ type: CellType.Number, value: `${value}` });
export const booleanContent = (value: number): Content => ({ type: CellType.Boolean, value: value ? '1' : '0' });
export const errorContent = (code: number): Content => ({
  type: CellType.Other,
  value: ERRORS[code] ?? `#ERROR${code}!`,
});

/** Half a surrogate pair is no character. It is spelt as xlsx spells it, so that it does not turn into U+FFFD. */
export function wellFormed(text: string): string {
  return text.replace(LONE_SURROGATE, (half) => `_x${half.charCodeAt(0).toString(16).toUpperCase()}_`);
}

/** Reads the little-endian fields of a record in order. Reading past its end is an error. */
export class Fields {
  /** The record's type. */
  id = -1;
  /** The worksheet row that the reader has come to, for errors. */
  line: number | undefined;
  protected bytes: Buffer = Buffer.alloc(0);
  protected at = 0;
  protected end = 0;

  constructor(readonly file: string) {}

  /** The bytes of the record that are still unread. */
  get left(): number {
    return this.end - this.at;
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  u16(): number {
    return this.bytes.readUInt16LE(this.skip(2));
  }

  u32(): number {
    return this.bytes.readUInt32LE(this.skip(4));
  }

  double(): number {
    return this.bytes.readDoubleLE(this.skip(8));
  }

  /** A number in four bytes: an integer of 30 bits or the top of a double, maybe in hundredths. */
  rk(): number {
    const packed = this.u32();
    bits.writeInt32LE(packed & ~3, 4);
    const value = packed & 2 ? packed >> 2 : bits.readDoubleLE(0);
    return packed & 1 ? value / 100 : value;
  }

  /** The next `size` bytes, valid until the next record. */
  take(size: number): Buffer {
    const start = this.skip(size);
    return this.bytes.subarray(start, start + size);
  }

  text(size: number, encoding: 'latin1' | 'utf16le'): string {
    const start = this.skip(size);
    return this.bytes.toString(encoding, start, start + size);
  }

  /** Moves on by `size` bytes, and returns the offset of the first. */
  skip(size: number): number {
    if (size > this.left) throw damaged(this.file, `a record of type ${this.id} is too short`, this.line);
    this.at += size;
    return this.at - size;
  }
}
