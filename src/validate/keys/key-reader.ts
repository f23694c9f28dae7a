import { copyBytes, grownBuffer } from '../../base/bytes.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import type { ValueParser } from '../../values/parsers/field.js';
import { createValueParser } from '../../values/parsers/parser.js';
import type { Field } from '../../values/schema/schema.js';
import type { Key } from './key-set.js';

/** Follows each part of a key. UTF-8 never holds this byte, so `a,bc` and `ab,c` stay apart. */
const PART_END = 0xff;
const LONGEST_PLAIN_INTEGER = 100;

/** Tells whether a cell's bytes, unless they mean a missing value, are its key as they stand. */
type PlainTest = (bytes: Buffer, start: number, end: number) => boolean;

const isPlainInteger: PlainTest = (bytes, start, end) => {
  for (let at = start; at < end; at++) if (bytes[at] < 0x30 || bytes[at] > 0x39) return false;
  return end > start && end - start <= LONGEST_PLAIN_INTEGER && bytes[start] !== 0x30;
};

function plainTest({ type }: Field): PlainTest {
  if (type === 'string' || type === 'any') return () => true;
  return type === 'integer' || type === 'number' ? isPlainInteger : () => false;
}

/** The number that some bytes spell, if it has 32 bits and they have no sign and no leading zero; otherwise -1. */
function smallInteger(bytes: Uint8Array, start: number, end: number): number {
  if (end === start || end - start > 10 || (bytes[start] === 0x30 && end - start > 1)) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >>> 0 > 9) return -1;
    value = 10 * value + digit;
  }
  return value < 2 ** 32 ? value : -1;
}

interface Part {
  column: number;
  missingValues: string[];
  /** The sizes in bytes that a missing value can have. */
  missingSizes: number[];
  isPlain: PlainTest;
  parser: ValueParser;
}

/** Turns some cells of a row into bytes that are equal exactly if the values are: `01` and `1` are one integer. */
export class KeyReader implements Key {
  integer = -1;
  bytes: Buffer = Buffer.alloc(64);
  length = 0;
  private readonly parts: Part[];
  /** Whether the key is one cell, and any small integer in it stands for itself. */
  private readonly takesIntegers: boolean;

  /** `columns` has each field's place in the batches. */
  constructor(
    readonly fields: readonly Field[],
    readonly columns: readonly number[],
  ) {
    this.parts = fields.map((field, index) => ({
      column: columns[index],
      missingValues: field.missingValues,
      missingSizes: field.missingValues.map((text) => Buffer.byteLength(text)),
      isPlain: plainTest(field),
      parser: createValueParser(field),
    }));
    const [{ type, missingValues }] = fields;
    const isMissable = missingValues.some((text) => /^\d+$/.test(text));
    this.takesIntegers = fields.length === 1 && !isMissable && ['integer', 'number', 'string', 'any'].includes(type);
  }

  /** Fills `keys` with the `integer` of `count` rows from `from` on, or with -1 where it takes `read` to tell. */
  readIntegers(batch: Batch, from: number, count: number, keys: Float64Array): void {
    if (!this.takesIntegers) {
      keys.fill(-1);
      return;
    }
    const { bytes, offsets, width } = batch;
    for (let index = 0, cell = from * width + this.columns[0]; index < count; index++, cell += width) {
      keys[index] = smallInteger(bytes, offsets[cell], offsets[cell + 1]);
    }
  }

  /** Reads a row's key, from `shift` columns further on. False if one of its cells is missing or a misfit. */
  read(batch: Batch, row: number, shift = 0): boolean {
    this.length = 0;
    for (const part of this.parts) {
      if (!this.addPart(part, batch, batch.firstCell(row) + part.column + shift)) return false;
      this.bytes[this.length++] = PART_END;
    }
    this.integer = smallInteger(this.bytes, 0, this.length - 1);
    return true;
  }

  private addPart({ missingValues, missingSizes, isPlain, parser }: Part, batch: Batch, cell: number): boolean {
    const start = batch.offsets[cell];
    const end = batch.offsets[cell + 1];
    const kind = batch.kinds?.[cell] as Kind | undefined;
    if (kind === Kind.Null) return false;
    if (missingSizes.includes(end - start) && missingValues.includes(batch.cellText(cell))) return false;
    if (isPlain(batch.bytes, start, end)) {
      this.bytes = grownBuffer(this.bytes, this.length, this.length + end - start + 1);
      this.length = copyBytes(batch.bytes, start, end, this.bytes, this.length);
      return true;
    }
    const value = parser.parse(batch.cellText(cell), kind);
    if (!value) return false;
    const key = parser.key?.(value.text) ?? value.text;
    this.bytes = grownBuffer(this.bytes, this.length, this.length + 3 * key.length + 1);
    this.length += this.bytes.write(key, this.length);
    return true;
  }
}
