// Parquet's mix of repeated and bit-packed runs, which holds levels and dictionary indexes. Every cell passes through
// it. The libraries' versions go byte by byte, and unpack a whole page at once, however many values it claims.

import { readVarInt } from 'hyparquet/src/thrift.js';
import { viewOf } from '../../base/bytes.js';

export function bitsFor(greatest: number): number {
  return 32 - Math.clz32(greatest);
}

/** Values up to this wide lie within one 32-bit word, wherever in a byte they start. */
const WORD_WIDTH = 25;

function unpackWords(view: DataView, start: number, width: number, into: Int32Array, from: number, to: number): void {
  const mask = (1 << width) - 1;
  let bit = start | 0;
  let index = from | 0;
  for (const double = 2 * width; double <= WORD_WIDTH && index + 1 < to; index += 2, bit = (bit + double) | 0) {
    const word = view.getInt32(bit >>> 3, true) >> (bit & 7);
    into[index] = word & mask;
    into[index + 1] = (word >> width) & mask;
  }
  for (; index < to; index++, bit = (bit + width) | 0)
    into[index] = (view.getInt32(bit >>> 3, true) >> (bit & 7)) & mask;
}

export class HybridDecoder {
  private readonly reader: { view: DataView; offset: number };
  private left = 0;
  private isPacked = false;
  private repeated = 0;
  /** In a packed run: the position of its next value. */
  private bit = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly width: number,
  ) {
    if (width > 32) throw new Error(`a page packs its values in ${width} bits`);
    this.reader = { view: viewOf(bytes), offset: 0 };
  }

  /** Fills the first `count` items of `into`. Returns true if they came from one repeated run. */
  read(into: Int32Array, count: number): boolean {
    let runs = 0;
    for (let done = 0; done < count; ) {
      while (this.left === 0) this.startRun();
      const end = Math.min(count, done + this.left);
      if (this.isPacked) this.unpack(into, done, end);
      else into.fill(this.repeated, done, end);
      this.left -= end - done;
      done = end;
      runs++;
    }
    return runs === 1 && !this.isPacked;
  }

  private startRun(): void {
    const { reader, width } = this;
    const header = readVarInt(reader);
    this.isPacked = (header & 1) === 1;
    this.left = (header >>> 1) * (this.isPacked ? 8 : 1);
    if (this.isPacked) {
      this.bit = reader.offset * 8;
      reader.offset += (header >>> 1) * width;
      return;
    }
    this.repeated = 0;
    for (let shift = 0; shift < width; shift += 8) this.repeated |= reader.view.getUint8(reader.offset++) << shift;
  }

  private unpack(into: Int32Array, from: number, to: number): void {
    const { bytes, width, reader } = this;
    const { view } = reader;
    let bit = this.bit;
    this.bit += (to - from) * width;
    if (this.bit > bytes.length * 8) throw new Error('a page ends before its values do');
    let index = from;
    if (width <= WORD_WIDTH) {
      const words = Math.floor(((bytes.length - 4) * 8 - bit) / width) + 1;
      index = words > 0 ? Math.min(from + words, to) : from;
      unpackWords(view, bit, width, into, from, index);
      bit += (index - from) * width;
    }
    for (; index < to; index++) {
      let value = 0;
      for (let place = 0; place < width; place++, bit++) value |= ((bytes[bit >>> 3] >> (bit & 7)) & 1) << place;
      into[index] = value;
    }
  }
}

/** A repeated run is worth ending a packed one from this length. */
const SHORTEST_REPEAT = 16;

export function writeVarInt(target: Uint8Array, at: number, value: number): number {
  let [to, rest] = [at, value];
  for (; rest > 0x7f; rest >>>= 7) target[to++] = rest | 0x80;
  target[to] = rest;
  return to + 1;
}

/** Packs values, the first lowest, and returns the offset after them. It may write four bytes more. */
export function packBits(values: Int32Array, width: number, target: DataView, at: number): number {
  let to = at;
  let pending = 0;
  let bits = 0;
  // Narrow values go in pairs, which halves the steps.
  const pairs = width < 16 ? values.length - 1 : 0;
  for (let index = 0; index < values.length; ) {
    const isPair = index < pairs;
    const value = isPair ? values[index] | (values[index + 1] << width) : values[index];
    const size = isPair ? 2 * width : width;
    index += isPair ? 2 : 1;
    pending |= value << bits;
    bits += size;
    if (bits < 32) continue;
    target.setInt32(to, pending, true);
    to += 4;
    bits -= 32;
    pending = value >>> (size - bits);
  }
  target.setInt32(to, pending, true);
  return to + Math.ceil(bits / 8);
}

/** Encodes a value that is repeated, and returns the offset after it. */
export function encodeRun(value: number, count: number, width: number, target: Buffer, at: number): number {
  return target.writeUIntLE(value, writeVarInt(target, at, count * 2), Math.ceil(width / 8));
}

/** The room that `encodeHybrid` needs. */
export function hybridSize(count: number, width: number): number {
  return Math.ceil(count / 8) * (width + 1) + 16;
}

/** Encodes values of 1 to 31 bits at offset `start` of `target`, and returns the offset after them. */
export function encodeHybrid(values: Int32Array, width: number, target: Buffer, start: number): number {
  const count = values.length;
  const view = viewOf(target);
  let at = start;
  let packedFrom = 0;
  const pack = (end: number): void => {
    if (end === packedFrom) return;
    const groups = Math.ceil((end - packedFrom) / 8);
    at = writeVarInt(target, at, groups * 2 + 1);
    const padding = packBits(values.subarray(packedFrom, end), width, view, at);
    at += groups * width;
    if (padding < at) target.fill(0, padding, at);
  };
  for (let index = 0; index < count; ) {
    const value = values[index];
    let end = index + 1;
    // One look ahead rules most runs out, and is easier to foresee than a comparison of neighbours.
    const mayRepeat = index + SHORTEST_REPEAT <= count && values[index + SHORTEST_REPEAT - 1] === value;
    while (mayRepeat && end < count && values[end] === value) end++;
    if (end - index < SHORTEST_REPEAT) {
      index += 8;
      continue;
    }
    pack(index);
    at = encodeRun(value, end - index, width, target, at);
    index = packedFrom = end;
  }
  pack(count);
  return at;
}
