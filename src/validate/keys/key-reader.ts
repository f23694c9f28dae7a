import { viewOf } from '../../base/bytes.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import { EqualKeys } from '../../keys/equal-keys.js';
import type { Field } from '../../values/schema/schema.js';
import type { Key } from './key-set.js';

/** The number that some digits spell, if it has 32 bits and no leading zero; otherwise -1. `zero` is the byte for 0. */
function smallInteger(bytes: Uint8Array, start: number, end: number, zero = 0x30): number {
  if (end === start || end - start > 10 || (bytes[start] === zero && end - start > 1)) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - zero;
    if (digit >>> 0 > 9) return -1;
    value = 10 * value + digit;
  }
  return value < 2 ** 32 ? value : -1;
}

/** Reads a row's key by the values of its cells: `01` and `1` are one integer. */
export class KeyReader implements Key {
  integer = -1;
  readonly list: EqualKeys;
  private source?: { bytes: Buffer; words: DataView };
  /** For each field, the sizes in bytes that a missing value can have. */
  private readonly missingSizes: number[][];
  /** Whether the key is one cell, and any small integer in it stands for itself. */
  private readonly takesIntegers: boolean;

  /** `columns` has each field's place in the batches. */
  constructor(
    readonly fields: readonly Field[],
    readonly columns: readonly number[],
  ) {
    this.list = new EqualKeys(fields.map((declared) => ({ declared })));
    this.missingSizes = fields.map(({ missingValues }) => missingValues.map((text) => Buffer.byteLength(text)));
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
    const { list, fields, columns, missingSizes } = this;
    const { bytes, offsets, kinds } = batch;
    if (this.source?.bytes !== bytes) this.source = { bytes, words: viewOf(bytes) };
    list.clear();
    for (let part = 0; part < fields.length; part++) {
      const cell = batch.firstCell(row) + columns[part] + shift;
      const mayBeMissing = missingSizes[part].includes(offsets[cell + 1] - offsets[cell]);
      if (kinds?.[cell] === Kind.Null || (mayBeMissing && fields[part].missingValues.includes(batch.cellText(cell))))
        return false;
      if (!list.addValue(part, batch, this.source.words, cell)) return false;
    }
    list.endKey();
    // A key has each byte of its text raised by one, and a zero after them.
    this.integer = smallInteger(list.bytes, 0, list.offsets[1] - 1, 0x31);
    return true;
  }
}
