// The binary encoding of a VARIANT (VariantEncoding.md in the Parquet format). hyparquet's decoder rounds decimals.

import { isUtf8 } from 'node:buffer';
import { viewOf } from '../../../base/bytes.js';
import { Kind } from '../../../base/table/batch.js';
import { binaryPrinter, printUuid } from './print.js';
import { byteDecimalPrinter, integerPrinter, printDouble, printFloat } from './print-numbers.js';
import { printDate, timePrinter, timestampPrinter } from './print-times.js';
import { MAX_DEPTH } from './schema.js';
import { type Printer, TextBuffer } from './texts.js';

const [PRIMITIVE, SHORT_STRING, OBJECT] = [0, 1, 2];
const WORDS = ['null', 'true', 'false'];
const [INT8, INT16, DECIMAL4, DECIMAL16, BINARY, STRING] = [3, 4, 8, 10, 15, 16];

/** The size and the printer of each other primitive type, by its number. */
const FIXED_TYPES: Partial<Record<number, [size: number, print: Printer]>> = {
  5: [4, integerPrinter(true, 0)],
  6: [8, integerPrinter(true, 0)],
  7: [8, printDouble],
  11: [4, printDate],
  12: [8, timestampPrinter(6, true)],
  13: [8, timestampPrinter(6, false)],
  14: [4, printFloat],
  17: [8, timePrinter(6, false)],
  18: [8, timestampPrinter(9, true)],
  19: [8, timestampPrinter(9, false)],
  20: [16, printUuid],
};

const NO_PLACES = new Int32Array(0);

function slice(bytes: Buffer, start: number, length: number): Buffer {
  if (length < 0 || start + length > bytes.length) throw new Error('a variant ends before its value does');
  return bytes.subarray(start, start + length);
}

function quote(text: Buffer): string {
  if (!isUtf8(text)) throw new Error('a variant has a string that is not valid UTF-8');
  return JSON.stringify(text.toString());
}

/** Turns variants into compact JSON. Faulty bytes throw. */
export class VariantPrinter {
  /** The current variant's dictionary of keys. */
  metadata: Buffer = Buffer.alloc(0);
  private readonly out = new TextBuffer();
  private readonly printBinary: Printer;

  /** `spend` is told the size of each piece of text, and may throw. */
  constructor(
    private readonly spend: (size: number) => void,
    onEscape: () => void,
  ) {
    this.printBinary = binaryPrinter(onEscape);
  }

  print(bytes: Buffer, at = 0, depth = 0): string {
    const [basic, details] = [bytes.readUInt8(at) & 3, bytes[at] >> 2];
    if (basic === PRIMITIVE) return this.spent(this.primitive(details, bytes, at + 1));
    if (basic === SHORT_STRING) return this.spent(quote(slice(bytes, at + 1, details)));
    if (depth === MAX_DEPTH) throw new Error(`a variant is nested more than ${MAX_DEPTH} deep`);
    const isObject = basic === OBJECT;
    const [offsetSize, idSize] = [(details & 3) + 1, isObject ? ((details >> 2) & 3) + 1 : 0];
    const countSize = details & (isObject ? 16 : 4) ? 4 : 1;
    const count = bytes.readUIntLE(at + 1, countSize);
    const idsAt = at + 1 + countSize;
    const offsetsAt = idsAt + count * idSize;
    const valuesAt = offsetsAt + (count + 1) * offsetSize;
    this.spend(count + 1);
    const items: string[] = [];
    for (let item = 0; item < count; item++) {
      const key = isObject ? `${this.key(bytes.readUIntLE(idsAt + item * idSize, idSize))}:` : '';
      items.push(
        key + this.print(bytes, valuesAt + bytes.readUIntLE(offsetsAt + item * offsetSize, offsetSize), depth + 1),
      );
    }
    return isObject ? `{${items.join(',')}}` : `[${items.join(',')}]`;
  }

  private spent(text: string): string {
    this.spend(text.length);
    return text;
  }

  private key(id: number): string {
    const { metadata } = this;
    if ((metadata.readUInt8(0) & 15) !== 1) throw new Error('a variant has an unknown version');
    const size = (metadata[0] >> 6) + 1;
    const word = (index: number): number => metadata.readUIntLE(1 + index * size, size);
    if (id >= word(0)) throw new Error('a variant has a key that is not in its dictionary');
    return this.spent(quote(slice(metadata, 1 + (word(0) + 2) * size + word(id + 1), word(id + 2) - word(id + 1))));
  }

  private primitive(type: number, bytes: Buffer, at: number): string {
    if (type < WORDS.length) return WORDS[type];
    if (type === INT8 || type === INT16) return String(bytes.readIntLE(at, type === INT8 ? 1 : 2));
    if (type === STRING) return quote(slice(bytes, at + 4, bytes.readUInt32LE(at)));
    if (type === BINARY) return this.scalar(this.printBinary, slice(bytes, at + 4, bytes.readUInt32LE(at)));
    if (type >= DECIMAL4 && type <= DECIMAL16) {
      const bigEndian = Buffer.from(slice(bytes, at + 1, 4 << (type - DECIMAL4))).reverse();
      return this.scalar(byteDecimalPrinter(bytes[at]), bigEndian);
    }
    const fixed = FIXED_TYPES[type];
    if (!fixed) throw new Error(`a variant has a value of the unknown type ${type}`);
    return this.scalar(fixed[1], slice(bytes, at, fixed[0]));
  }

  private scalar(print: Printer, bytes: Buffer): string {
    const { out } = this;
    const kind = print(out, { bytes, view: viewOf(bytes), starts: NO_PLACES, ends: NO_PLACES }, 0, bytes.length);
    const { size } = out;
    const text = out.take().bytes.toString('utf8', 0, size);
    return kind === Kind.Number ? text : JSON.stringify(text);
  }
}
