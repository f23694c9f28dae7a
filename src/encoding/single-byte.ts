import { isAscii } from 'node:buffer';
import { grownBuffer, viewOf } from '../base/bytes.js';
import wasm from '../kernel/built/widen.js';
import { countWork, Kernel } from '../kernel/kernel.js';
import { iconv } from './libraries.js';
import { type Decoder, FAULT } from './utf8.js';

/** The kernel is worth its start from this many bytes on, and takes this many at a time. */
const LEAST_BYTES = 16 * 1024;
const PIECE = 64 * 1024;

/** Writes `bytes` as UTF-8 at the start of `output`, and returns the size. */
type Widen = (bytes: Buffer, table: Uint32Array, output: Buffer) => number;

const widenPlainly: Widen = (bytes, table, output) => {
  const view = viewOf(output);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const entry = table[bytes[at]];
    view.setUint32(size, entry, true);
    size += entry >>> 24;
  }
  return size;
};

function startKernel(): Widen | undefined {
  const kernel = Kernel.start<{ widen(from: number, end: number, to: number, table: number): number }>(wasm);
  if (!kernel) return undefined;
  const [tableAt, from, to] = [1024, PIECE, 3 * PIECE].map((size) => kernel.reserve(size));
  return (bytes, table, output) => {
    kernel.words(tableAt, 256).set(table);
    let size = 0;
    for (let at = 0; at < bytes.length; at += PIECE) {
      const end = from + bytes.copy(kernel.bytes, from, at, Math.min(at + PIECE, bytes.length));
      size += kernel.bytes.copy(output, size, to, kernel.exports.widen(from, end, to, tableAt));
    }
    countWork('widen', bytes.length);
    return size;
  };
}

/** All decoders share it, since it keeps nothing between calls. */
let widenFast: Widen | undefined;

export function singleByteDecoder(encoding: string): Decoder {
  const characters = iconv().decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), encoding);
  const keepsAscii = [...characters.slice(0, 128)].every((character, byte) => character.charCodeAt(0) === byte);
  // For each byte: up to three bytes of UTF-8, and above them their number.
  const table = Uint32Array.from(characters, (character) => {
    const utf8 = character === '\ufffd' ? Buffer.of(FAULT) : Buffer.from(character);
    return utf8.readUIntLE(0, utf8.length) | (utf8.length << 24);
  });
  let output: Buffer = Buffer.alloc(0);
  return (bytes) => {
    const used = bytes.length;
    if (keepsAscii && isAscii(bytes)) return { utf8: bytes, used };
    output = grownBuffer(output, 0, 3 * used + 4);
    const isLong = keepsAscii && used >= LEAST_BYTES;
    if (isLong) widenFast ??= startKernel() ?? widenPlainly;
    const widen = (isLong && widenFast) || widenPlainly;
    return { utf8: output.subarray(0, widen(bytes, table, output)), used };
  };
}
