import type { SchemaElement } from 'hyparquet';
import { viewOf } from '../../../base/bytes.js';
import { copyWords } from '../bytes.js';
import { HybridDecoder } from '../hybrid.js';
import { valueWidth } from '../stored-type.js';
import { type Cursor, unpackDeltas } from './deltas.js';
import type { Page } from './pages.js';

/** Values as Parquet's plain encoding has them, but a boolean is a byte. Value `i` is `starts[i]` up to `ends[i]`. */
export interface Values {
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Gives a page's next `count` values, and sets their places in the arrays it is given. */
export type ValueReader = (count: number, starts: Int32Array, ends: Int32Array) => Values;

type Hold = (size: number) => void;

const TOO_SHORT = 'a page ends before its values do';

/** Sets the places of `count` values from offset `start` on, and returns the offset after them. It may be too far. */
type Locate = (start: number, count: number, starts: Int32Array, ends: Int32Array) => number;

function inOrder(bytes: Buffer, locate: Locate): ValueReader {
  const view = viewOf(bytes);
  let position = 0;
  return (count, starts, ends) => {
    position = locate(position, count, starts, ends);
    if (position > bytes.length) throw new Error(TOO_SHORT);
    return { bytes, view, starts, ends };
  };
}

function locateFixed(width: number, start: number, count: number, starts: Int32Array, ends: Int32Array): number {
  for (let index = 0, at = start | 0; index < count; index++) {
    starts[index] = at;
    ends[index] = at = (at + width) | 0;
  }
  return start + count * width;
}

function locatePrefixed(view: DataView, start: number, count: number, starts: Int32Array, ends: Int32Array): number {
  const size = view.byteLength | 0;
  let at = start | 0;
  for (let index = 0; index < count; index++) {
    const length = view.getInt32(at, true);
    if (length < 0 || length > size) return Infinity;
    starts[index] = at + 4;
    ends[index] = at = at + 4 + length;
  }
  return at;
}

const fixed = (bytes: Buffer, width: number): ValueReader => inOrder(bytes, locateFixed.bind(null, width));
const lengthPrefixed = (bytes: Buffer): ValueReader => inOrder(bytes, locatePrefixed.bind(null, viewOf(bytes)));

/** Values that lie back to back, and whose lengths are apart. */
function adjacent(bytes: Buffer, lengths: Int32Array): ValueReader {
  let taken = 0;
  return inOrder(bytes, (start, count, starts, ends) => {
    let at = start;
    for (let index = 0; index < count; index++) {
      const length = lengths[taken++];
      if (!(length >= 0)) return Infinity;
      starts[index] = at;
      ends[index] = at += length;
    }
    return at;
  });
}

function booleans(page: Buffer, isPlain: boolean): ValueReader {
  const runs = isPlain ? undefined : new HybridDecoder(page.subarray(4), 1);
  const bytes = Buffer.of(0, 1);
  let bit = 0;
  return (count, starts, ends) => {
    if (runs) runs.read(starts, count);
    else if (bit + count > page.length * 8) throw new Error(TOO_SHORT);
    else for (let index = 0; index < count; index++, bit++) starts[index] = (page[bit >>> 3] >> (bit & 7)) & 1;
    for (let index = 0; index < count; index++) ends[index] = starts[index] + 1;
    return { bytes, view: viewOf(bytes), starts, ends };
  };
}

function joinStreams(bytes: Buffer, width: number): Buffer {
  const count = bytes.length / width;
  if (!Number.isInteger(count)) throw new Error(TOO_SHORT);
  const joined = Buffer.allocUnsafe(bytes.length);
  for (let stream = 0, from = 0; stream < width; stream++) {
    for (let to = stream; to < joined.length; to += width) joined[to] = bytes[from++];
  }
  return joined;
}

function unpackLengths(cursor: Cursor, slots: number, hold: Hold): Int32Array {
  return new Int32Array(unpackDeltas(cursor, 4, slots, hold).buffer);
}

/** Strings that each start with a part of the one before. */
function sharedPrefixes({ bytes, slots }: Page, hold: Hold): ValueReader {
  const reader = { view: viewOf(bytes), offset: 0 };
  const prefixes = unpackLengths(reader, slots, hold);
  const lengths = unpackLengths(reader, slots, hold);
  const size = lengths.reduce((sum, suffix, index) => sum + prefixes[index] + suffix, 0);
  hold(size);
  const whole = Buffer.allocUnsafe(size);
  const view = viewOf(whole);
  for (let index = 0, at = 0, previous = 0; index < lengths.length; index++) {
    const [prefix, suffix] = [prefixes[index], lengths[index]];
    if (!(prefix >= 0 && prefix <= previous && suffix >= 0)) throw new Error('a string has a faulty prefix');
    if (reader.offset + suffix > bytes.length) throw new Error(TOO_SHORT);
    copyWords(view, at - previous, view, at, prefix);
    copyWords(reader.view, reader.offset, view, at + prefix, suffix);
    reader.offset += suffix;
    at += lengths[index] = previous = prefix + suffix;
  }
  return adjacent(whole, lengths);
}

/** Undefined for an encoding that is unknown, or that does not go with the column's type. */
export function valueReader(page: Page, element: SchemaElement, hold: Hold): ValueReader | undefined {
  const { bytes, slots } = page;
  const encoding = page.isDictionary ? 'PLAIN' : page.encoding;
  const { type } = element;
  const width = valueWidth(element);
  const reader = { view: viewOf(bytes), offset: 0 };
  if (type === 'BOOLEAN')
    return ['PLAIN', 'RLE'].includes(encoding) ? booleans(bytes, encoding === 'PLAIN') : undefined;
  if (encoding === 'PLAIN') return width > 0 ? fixed(bytes, width) : lengthPrefixed(bytes);
  if (encoding === 'BYTE_STREAM_SPLIT' && width > 0) return fixed(joinStreams(bytes, width), width);
  if (encoding === 'DELTA_BINARY_PACKED' && (type === 'INT32' || type === 'INT64')) {
    return fixed(unpackDeltas(reader, width, slots, hold), width);
  }
  if (encoding === 'DELTA_BYTE_ARRAY' && type?.endsWith('BYTE_ARRAY')) return sharedPrefixes(page, hold);
  if (encoding !== 'DELTA_LENGTH_BYTE_ARRAY' || width > 0) return undefined;
  const lengths = unpackLengths(reader, slots, hold);
  return adjacent(bytes.subarray(reader.offset), lengths);
}
