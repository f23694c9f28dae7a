// As much of `node:buffer` as the engine uses. The build puts it in that module's place, and in that of the global
// `Buffer`, which stays unset. test/web/buffer.test.js holds it to Node's, and finds any method that it lacks.
import { latin1Text, toBytes, toText, utf8Encoder, utf8Text, view } from './byte-text.js';

export { isAscii, isUtf8 } from './utf8.js';

type Needle = number | string | Uint8Array;

const { indexOf, lastIndexOf } = Uint8Array.prototype;

/** Without the class's own `from`, whose types this one's would have to fit. */
const Bytes: new (buffer: ArrayBufferLike | number, offset?: number, length?: number) => Uint8Array = Uint8Array;

const clamp = (offset: number, length: number): number => Math.min(Math.max(offset, 0), length);
const wrap = (bytes: Uint8Array): Buffer => new Buffer(bytes.buffer, bytes.byteOffset, bytes.length);

/** Searches from `from` on, or back from there. */
function search(bytes: Uint8Array, needle: Needle, from: number, step: 1 | -1, encoding?: string): number {
  const find = step === 1 ? indexOf : lastIndexOf;
  if (typeof needle === 'number') return find.call(bytes, needle, from);
  const sought = typeof needle === 'string' ? toBytes(needle, encoding) : needle;
  if (sought.length === 0) return clamp(from, bytes.length);
  for (
    let at = find.call(bytes, sought[0], from);
    at >= 0;
    at = at + step < 0 ? -1 : find.call(bytes, sought[0], at + step)
  ) {
    let matched = 1;
    while (matched < sought.length && bytes[at + matched] === sought[matched]) matched++;
    if (matched === sought.length) return at;
  }
  return -1;
}

/** Lends its bytes to numbers of each type. */
const number = new DataView(new ArrayBuffer(8));

function load(bytes: Uint8Array, at: number, size: number): DataView {
  if (!(at >= 0 && at + size <= bytes.length)) {
    throw Object.assign(new RangeError('the offset is outside the buffer'), { code: 'ERR_OUT_OF_RANGE' });
  }
  for (let index = 0; index < size; index++) number.setUint8(index, bytes[at + index]);
  return number;
}

function store(bytes: Uint8Array, at: number, size: number): number {
  for (let index = 0; index < size; index++) bytes[at + index] = number.getUint8(index);
  return at + size;
}

export class Buffer extends Bytes {
  static from(source: string | ArrayBufferLike | ArrayLike<number>, at?: string | number, length?: number): Buffer {
    if (typeof source === 'string') return wrap(toBytes(source, at as string | undefined));
    return 'length' in source ? wrap(new Uint8Array(source)) : new Buffer(source, at as number | undefined, length);
  }

  static alloc(size: number, value?: Needle): Buffer {
    return value ? new Buffer(size).fill(value) : new Buffer(size);
  }

  static allocUnsafe = (size: number): Buffer => new Buffer(size);
  static allocUnsafeSlow = (size: number): Buffer => new Buffer(size);
  static isBuffer = (value: unknown): value is Buffer => value instanceof Buffer;
  static byteLength = (text: string, encoding?: string): number => toBytes(text, encoding).length;
  static compare = (first: Uint8Array, second: Uint8Array): number => wrap(first).compare(second);

  static concat(parts: readonly Uint8Array[], size = parts.reduce((sum, part) => sum + part.length, 0)): Buffer {
    const whole = new Buffer(size);
    let at = 0;
    for (const part of parts) at += wrap(part).copy(whole, at);
    return whole;
  }

  override subarray(start = 0, end = this.length): Buffer {
    const { length } = this;
    const first = clamp(start < 0 ? length + start : start, length);
    return new Buffer(
      this.buffer,
      this.byteOffset + first,
      Math.max(clamp(end < 0 ? length + end : end, length) - first, 0),
    );
  }

  override toString(encoding = 'utf8', start = 0, end = this.length): string {
    const [first, last] = [clamp(start, this.length), clamp(end, this.length)];
    return first < last ? toText(this, first, last, encoding) : '';
  }

  latin1Slice(start: number, end: number): string {
    return latin1Text(this, start, end);
  }

  utf8Slice(start: number, end: number): string {
    return utf8Text(this, start, end);
  }

  /** Writes as many whole characters as fit, and counts their bytes. */
  write(text: string, at = 0, most?: number | string, encoding = typeof most === 'string' ? most : 'utf8'): number {
    const end = typeof most === 'number' ? Math.min(at + most, this.length) : this.length;
    if (encoding !== 'utf8') return wrap(toBytes(text, encoding)).copy(view(this, at, end));
    let count = 0;
    for (; count < text.length && count < 32 && at + count < end && text.charCodeAt(count) < 0x80; count++) {
      this[at + count] = text.charCodeAt(count);
    }
    return count === text.length ? count : utf8Encoder.encodeInto(text, view(this, at, end)).written;
  }

  copy(target: Uint8Array, at = 0, start = 0, end = this.length): number {
    const count = Math.min(Math.min(end, this.length) - start, target.length - at);
    if (count > 0) target.set(view(this, start, start + count), at);
    return Math.max(count, 0);
  }

  override fill(value: Needle, start = 0, end = this.length): this {
    if (typeof value === 'number') return super.fill(value, start, end);
    const pattern = typeof value === 'string' ? toBytes(value) : value;
    for (let at = start; at < end; at++) this[at] = pattern[(at - start) % pattern.length];
    return this;
  }

  compare(other: Uint8Array, otherStart = 0, otherEnd = other.length, start = 0, end = this.length): number {
    for (let at = 0; start + at < end && otherStart + at < otherEnd; at++) {
      if (this[start + at] !== other[otherStart + at]) return Math.sign(this[start + at] - other[otherStart + at]);
    }
    return Math.sign(end - start - (otherEnd - otherStart));
  }

  equals(other: Uint8Array): boolean {
    return this.length === other.length && this.compare(other) === 0;
  }

  override indexOf(needle: Needle, from = 0, encoding?: string): number {
    return search(this, needle, from, 1, encoding);
  }

  override lastIndexOf(needle: Needle, from = this.length, encoding?: string): number {
    return search(this, needle, from, -1, encoding);
  }

  override includes(needle: Needle, from?: number, encoding?: string): boolean {
    return this.indexOf(needle, from, encoding) >= 0;
  }

  swap16(): this {
    for (let at = 0; at < this.length; at += 2) [this[at], this[at + 1]] = [this[at + 1], this[at]];
    return this;
  }

  readUIntLE(at: number, size: number): number {
    load(this, at, size);
    let value = 0;
    for (let index = size - 1; index >= 0; index--) value = 256 * value + this[at + index];
    return value;
  }

  readUIntBE(at: number, size: number): number {
    load(this, at, size);
    return view(this, at, at + size).reduce((value, byte) => 256 * value + byte, 0);
  }

  readIntLE(at: number, size: number): number {
    return this.readUIntLE(at, size) - (this[at + size - 1] < 0x80 ? 0 : 256 ** size);
  }

  writeUIntLE(value: number, at: number, size: number): number {
    number.setBigUint64(0, BigInt(value), true);
    return store(this, at, size);
  }
}

// `readUInt16LE`, `writeDoubleBE` and the rest.
const SIZES = {
  Int8: 1,
  Uint8: 1,
  Int16: 2,
  Uint16: 2,
  Int32: 4,
  Uint32: 4,
  Float32: 4,
  Float64: 8,
  BigInt64: 8,
  BigUint64: 8,
};
for (const [type, size] of Object.entries(SIZES)) {
  const [get, set] = ['get', 'set'].map((verb) => Reflect.get(number, verb + type));
  for (const order of size === 1 ? [''] : ['LE', 'BE']) {
    const name = type.replace('Uint', 'UInt').replace('Float32', 'Float').replace('Float64', 'Double') + order;
    Object.assign(Buffer.prototype, {
      [`read${name}`](this: Buffer, at = 0): number | bigint {
        return get.call(load(this, at, size), 0, order === 'LE');
      },
      [`write${name}`](this: Buffer, value: number | bigint, at = 0): number {
        set.call(load(this, at, size), 0, value, order === 'LE');
        return store(this, at, size);
      },
    });
  }
}
