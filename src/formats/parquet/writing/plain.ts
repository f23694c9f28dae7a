import type { SchemaElement, Statistics } from 'hyparquet';
import { grownBuffer } from '../../../base/bytes.js';
import { Kind } from '../../../base/table/batch.js';
import { unescapeBinary } from '../binary-text.js';
import { copyWords, roughInt64, viewOf } from '../bytes.js';
import { type StoredType, valueWidth } from '../stored-type.js';
import { type Chunk, valueIndex } from './chunk.js';
import { type Converter, converterFor } from './convert.js';

/** A chunk's entries in Parquet's plain encoding, back to back; a boolean is a byte. */
export interface PlainValues {
  bytes: Buffer;
  /** Value `i` is `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`. */
  offsets: Int32Array;
  /** For each entry of the chunk, its value, or -1 for null. */
  ofEntry: Int32Array;
}

const LENGTH_SIZE = 4;
const BARE_JSON: readonly number[] = [Kind.Number, Kind.Boolean, Kind.Json];

function fixedValues(chunk: Chunk, width: number, convert: Converter): PlainValues {
  const { kinds, offsets: texts } = chunk;
  const bytes = Buffer.allocUnsafe(kinds.length * width);
  const view = viewOf(bytes);
  const offsets = new Int32Array(kinds.length);
  const ofEntry = new Int32Array(kinds.length).fill(-1);
  let count = 0;
  for (let entry = 1; entry < kinds.length; entry++) {
    if (kinds[entry] === Kind.Null) continue;
    const index = valueIndex(chunk, entry);
    if (!convert(kinds[entry], chunk.bytes, texts[index], texts[index + 1], view, count * width)) {
      throw new Error('a value does not fit the Parquet type that was chosen for it');
    }
    ofEntry[entry] = count++;
    offsets[count] = count * width;
  }
  return { bytes: bytes.subarray(0, count * width), offsets: offsets.subarray(0, count + 1), ofEntry };
}

/** The bytes to store in place of a text, if they differ. */
function recode(stored: StoredType, kind: number, text: Buffer): Buffer {
  if (stored.name === 'binary') return unescapeBinary(text);
  return BARE_JSON.includes(kind) ? text : Buffer.from(JSON.stringify(text.toString()));
}

function varyingValues(chunk: Chunk, stored: StoredType): PlainValues {
  const { kinds, offsets: texts } = chunk;
  const source = viewOf(chunk.bytes);
  let bytes: Buffer = Buffer.allocUnsafe(chunk.bytes.length + kinds.length * LENGTH_SIZE);
  let view = viewOf(bytes);
  const offsets = new Int32Array(kinds.length);
  const ofEntry = new Int32Array(kinds.length).fill(-1);
  const isText = stored.name === 'text';
  let count = 0;
  for (let entry = 1; entry < kinds.length; entry++) {
    if (!isText && kinds[entry] === Kind.Null) continue;
    const at = offsets[count];
    let length = texts[2 * entry + 1] - texts[2 * entry];
    if (isText) {
      copyWords(source, texts[2 * entry], view, at + LENGTH_SIZE, length);
    } else {
      const value = recode(stored, kinds[entry], chunk.bytes.subarray(texts[2 * entry], texts[2 * entry + 1]));
      bytes = grownBuffer(bytes, at, at + LENGTH_SIZE + value.length);
      view = viewOf(bytes);
      length = value.copy(bytes, at + LENGTH_SIZE);
    }
    view.setUint32(at, length, true);
    ofEntry[entry] = count++;
    offsets[count] = at + LENGTH_SIZE + length;
  }
  return { bytes: bytes.subarray(0, offsets[count]), offsets: offsets.subarray(0, count + 1), ofEntry };
}

export function plainValues(chunk: Chunk, stored: StoredType, element: SchemaElement): PlainValues {
  const convert = converterFor(stored);
  return convert ? fixedValues(chunk, valueWidth(element), convert) : varyingValues(chunk, stored);
}

const READERS: Partial<Record<string, (view: DataView, at: number) => number>> = {
  INT32: (view, at) => view.getInt32(at, true),
  INT64: roughInt64,
  FLOAT: (view, at) => view.getFloat32(at, true),
  DOUBLE: (view, at) => view.getFloat64(at, true),
};

/** The least and greatest of numbers, dates and times, by which other programs skip row groups. */
export function valueRange({ bytes }: PlainValues, stored: StoredType, element: SchemaElement): Statistics {
  const read = READERS[element.type ?? ''];
  if (!read || bytes.length === 0 || (stored.name === 'integer' && !stored.signed)) return {};
  const [view, width] = [viewOf(bytes), valueWidth(element)];
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < bytes.length; at += width) {
    const value = read(view, at);
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  if (stored.name === 'float') {
    // The format asks for zeros to be given the sign that takes both in.
    return Number.isNaN(least) ? {} : { min_value: least === 0 ? -0 : least, max_value: most === 0 ? 0 : most };
  }
  if (!Number.isSafeInteger(least) || !Number.isSafeInteger(most)) return {};
  // The library would scale a decimal that is not given as a bigint.
  if (stored.name === 'decimal') return { min_value: BigInt(least), max_value: BigInt(most) };
  return { min_value: least, max_value: most };
}
