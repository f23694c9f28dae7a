import { copyBytes, grownBuffer } from '../../base/bytes.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import type { ValueParser } from '../../values/parsers/field.js';
import { createValueParser } from '../../values/parsers/parser.js';
import type { Field } from '../../values/schema/schema.js';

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

interface Part {
  column: number;
  missingValues: string[];
  /** The sizes in bytes that a missing value can have. */
  missingSizes: number[];
  isPlain: PlainTest;
  parser: ValueParser;
}

/** Turns some cells of a row into bytes that are equal exactly if the values are: `01` and `1` are one integer. */
export class KeyReader {
  /** The last key is the first `length` of these. */
  bytes: Buffer = Buffer.alloc(64);
  length = 0;
  private readonly parts: Part[];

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
  }

  /** Reads a row's key, from `shift` columns further on. False if one of its cells is missing or a misfit. */
  read(batch: Batch, row: number, shift = 0): boolean {
    this.length = 0;
    for (const part of this.parts) {
      if (!this.addPart(part, batch, batch.firstCell(row) + part.column + shift)) return false;
      this.bytes[this.length++] = PART_END;
    }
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
