// The few parts of `node:buffer` that the parser uses. The build puts this in that module's place, and in that of `Buffer`.
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const strictDecoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });

/** Without the class's own `from`, whose types this one's would have to fit. */
const Bytes: new (buffer: ArrayBufferLike | number, offset?: number, length?: number) => Uint8Array = Uint8Array;

export class Buffer extends Bytes {
  static from(source: string | ArrayBufferLike, at?: number, length?: number): Buffer {
    if (typeof source !== 'string') return new Buffer(source, at, length);
    // `encode` would go over the text twice. The system gives no memory for the part that stays untouched.
    const room = new Buffer(3 * source.length);
    return new Buffer(room.buffer, 0, encoder.encodeInto(source, room).written);
  }

  static alloc = (size: number): Buffer => new Buffer(size);
  static allocUnsafe = Buffer.alloc;
  static allocUnsafeSlow = Buffer.alloc;
  static isBuffer = (value: unknown): value is Buffer => value instanceof Buffer;

  copy(target: Uint8Array, at: number, start: number, end: number): void {
    target.set(this.subarray(start, end), at);
  }

  override toString(encoding?: string, start?: number, end?: number): string {
    if (encoding !== 'base64') return decoder.decode(this.subarray(start, end));
    return btoa(Array.from(this, (byte) => String.fromCharCode(byte)).join(''));
  }
}

/** Undefined if the bytes are not valid. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export const isUtf8 = (bytes: Uint8Array): boolean => decodeUtf8(bytes) !== undefined;
export const isAscii = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 0x80);
