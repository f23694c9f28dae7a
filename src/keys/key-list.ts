// The one key encoding. Equal values give equal bytes, and the bytes sort as the values do. Each part of a key shows its
// own end, so no key is the start of another, and `1,11` is not `11,1`.
import { grownArray, grownBuffer, viewOf } from '../base/bytes.js';
import type { Value } from '../values/value-reader.js';

/** These follow every value, in either direction. A misfit's text comes after its mark. */
export const MISFIT_MARK = 0xfe;
export const EMPTY_MARK = 0xff;

/** The first byte of a number that is not negative. Between `Tiny` and `Huge`, it holds the power of ten as well. */
const Lead = { Zero: 0x80, Tiny: 0x81, One: 0xb4, Huge: 0xf9, Infinite: 0xfa } as const;
const [MINUS, POINT, ZERO, NINE] = [0x2d, 0x2e, 0x30, 0x39];

/** Loops read and write whole words, so the bytes are followed by some slack. */
export const SLACK = 32;

/** Keys that lie back to back. One is written part by part, and then ended. */
export class KeyList {
  bytes: Buffer = Buffer.alloc(256);
  words = viewOf(this.bytes);
  /** Key `i` is `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`. */
  offsets = new Uint32Array(16);
  count = 0;
  private size = 0;

  clear(): void {
    this.count = this.size = 0;
  }

  endKey(): void {
    if (this.count + 2 > this.offsets.length) this.offsets = grownArray(this.offsets, this.count + 2);
    this.offsets[++this.count] = this.size;
  }

  /** Forgets the parts since the last key was ended, and returns where they end. Their bytes stay until more are added. */
  dropParts(): number {
    const end = this.size;
    this.size = this.offsets[this.count];
    return end;
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.size++] = byte;
  }

  /** A whole number from 0 up to 2^48, such as a row's place. */
  addCount(count: number): void {
    this.reserve(6);
    this.words.setUint16(this.size, count / 2 ** 32);
    this.words.setUint32(this.size + 2, count >>> 0);
    this.size += 6;
  }

  /** Bytes that are a key, or parts of one, already. */
  addEncoded(source: DataView, start: number, end: number): void {
    this.reserve(end - start);
    const { words } = this;
    for (let from = start, to = this.size; from < end; from += 4, to += 4)
      words.setInt32(to, source.getInt32(from, true), true);
    this.size += end - start;
  }

  /** Text, by code point. Each byte is raised by one, which UTF-8 has room for, so that a zero can end it. */
  addText(source: DataView, start: number, end: number, isDescending = false): void {
    this.reserve(end - start + 1);
    const { words, bytes } = this;
    const flip = isDescending ? -1 : 0;
    const wordsEnd = Math.min(end, source.byteLength - 3);
    let [from, to] = [start, this.size];
    // A word may reach past the text. A carry from there goes only further on, where the next part will be written.
    for (; from < wordsEnd; from += 4, to += 4)
      words.setInt32(to, (source.getInt32(from, true) + 0x01010101) ^ flip, true);
    for (; from < end; from++, to++) bytes[to] = (source.getUint8(from) + 1) ^ flip;
    this.size += end - start;
    bytes[this.size++] = flip;
  }

  addString(text: string, isDescending = false): void {
    const bytes = Buffer.from(text);
    this.addText(viewOf(bytes), 0, bytes.length, isDescending);
  }

  /** A JSON number or an infinity, by its exact value: its sign and power of ten, and then its digits in pairs. */
  addNumber({ bytes: source, start, end, number }: Value, isDescending = false): void {
    this.reserve(end - start + 10);
    const { bytes } = this;
    let [first, last, point, at] = [-1, -1, -1, start];
    for (; at < end && source[at] <= NINE; at++) {
      if (source[at] > ZERO) last = at;
      if (source[at] === POINT) point = at;
      else if (first < 0) first = last;
    }
    const flip = (source[start] === MINUS) !== isDescending ? 0xff : 0;
    const isInfinite = number === Infinity || number === -Infinity;
    const places = (point < 0 ? at : point) - first;
    const exponent = isInfinite || at === end ? 0 : Number(source.toString('latin1', at + 1, end));
    const power = (places < 0 ? places + 1 : places) + exponent;
    const lead = isInfinite
      ? Lead.Infinite
      : first < 0
        ? Lead.Zero
        : Math.min(Math.max(Lead.One + power, Lead.Tiny), Lead.Huge);
    let to = this.size;
    bytes[to++] = flip ? 0x100 - lead : lead;
    if (lead === Lead.Tiny || lead === Lead.Huge) {
      // The bits of a positive double sort as it does.
      this.words.setFloat64(to, Math.abs(power));
      for (const stop = to + 8; to < stop; to++) bytes[to] ^= lead === Lead.Tiny ? 0xff ^ flip : flip;
    }
    // A pair is doubled, and has one added unless it is the last.
    for (at = first; at >= 0 && at <= last; ) {
      let pair = 10 * (source[at++] - ZERO);
      if (at === point) at++;
      if (at <= last) pair += source[at++] - ZERO;
      if (at === point) at++;
      bytes[to++] = (2 * pair + (at <= last ? 1 : 0)) ^ flip;
    }
    this.size = to;
  }

  /** A moment, a time or a boolean, whose value is a whole number and maybe a fraction of a second. */
  addInstant({ number, fraction }: Value, isDescending = false): void {
    const start = this.size;
    // An offset from UTC can make the seconds negative, and the first byte must be no mark in either direction.
    this.addCount(number + 2 ** 47);
    this.addByte(fraction === 0 ? 0 : 1 + Math.floor(fraction / 2 ** 48));
    if (fraction !== 0) this.addCount(fraction % 2 ** 48);
    for (let at = start; isDescending && at < this.size; at++) this.bytes[at] ^= 0xff;
  }

  private reserve(length: number): void {
    if (this.size + length + SLACK <= this.bytes.length) return;
    this.bytes = grownBuffer(this.bytes, this.size, this.size + length + SLACK);
    this.words = viewOf(this.bytes);
  }
}

/** Reads what `addCount` has written. */
export function countAt(words: DataView, at: number): number {
  return words.getUint16(at) * 2 ** 32 + words.getUint32(at + 2);
}

/** Whether two keys of one length are equal. Both must be followed by slack. */
export function areEqualKeys(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  let done = 0;
  for (; done + 4 <= length; done += 4)
    if (a.getInt32(aStart + done, true) !== b.getInt32(bStart + done, true)) return false;
  const rest = length - done;
  return rest === 0 || (a.getInt32(aStart + done, true) ^ b.getInt32(bStart + done, true)) << (32 - 8 * rest) === 0;
}

/** Negative if the first key comes first, and zero if the two are equal. Both must be followed by slack. */
export function compareKeys(
  a: DataView,
  aStart: number,
  aEnd: number,
  b: DataView,
  bStart: number,
  bEnd: number,
): number {
  const length = Math.min(aEnd - aStart, bEnd - bStart);
  for (let done = 0; done < length; done += 4) {
    const spare = length - done >= 4 ? 0 : 32 - 8 * (length - done);
    const difference = (a.getUint32(aStart + done) >>> spare) - (b.getUint32(bStart + done) >>> spare);
    if (difference !== 0) return difference;
  }
  return 0;
}
