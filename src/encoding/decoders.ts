import { isAscii } from 'node:buffer';
import { grownBuffer } from '../base/bytes.js';
import { iconv } from './libraries.js';
import { isMultiByte } from './names.js';

/**
 * Turns the whole characters at the start of `bytes` into UTF-8, and says how many bytes those were: all, if `isLast`.
 * What cannot be decoded becomes the byte `FAULT`. The result is valid until the next call.
 */
export type Decoder = (bytes: Buffer, isLast: boolean) => { utf8: Buffer; used: number };

/** No valid UTF-8 holds it. */
export const FAULT = 0xff;

/** Stands for a fault in a string, where U+FFFD could be a value. */
const HALF_PAIR = '\ud800';

function toUtf8(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(/\p{Surrogate}/u).flatMap((part) => [Buffer.of(FAULT), Buffer.from(part)]);
  return Buffer.concat(parts.slice(1));
}

function utf16Decoder(isBigEndian: boolean): Decoder {
  return (bytes, isLast) => {
    const units = bytes.subarray(0, bytes.length & ~1);
    const text = (isBigEndian ? Buffer.from(units).swap16() : units).toString('utf16le');
    if (isLast) return { utf8: toUtf8(text + HALF_PAIR.repeat(bytes.length & 1)), used: bytes.length };
    const whole = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(0, -1) : text;
    return { utf8: toUtf8(whole), used: 2 * whole.length };
  };
}

/** iconv-lite is not used: it gives U+FFFD for a bad unit, and joins two surrogates into a character. */
function utf32Decoder(isBigEndian: boolean): Decoder {
  return (bytes, isLast) => {
    const utf8 = Buffer.allocUnsafe(bytes.length + 1);
    let [used, size] = [0, 0];
    for (; used + 4 <= bytes.length; used += 4) {
      const code = isBigEndian ? bytes.readUInt32BE(used) : bytes.readUInt32LE(used);
      if (code < 0x80) utf8[size++] = code;
      else if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) utf8[size++] = FAULT;
      else size += utf8.write(String.fromCodePoint(code), size);
    }
    if (isLast && used < bytes.length) utf8[size++] = FAULT;
    return { utf8: utf8.subarray(0, size), used: isLast ? bytes.length : used };
  };
}

function singleByteDecoder(encoding: string): Decoder {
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
    const from = new DataView(bytes.buffer, bytes.byteOffset, used);
    const to = new DataView(output.buffer, output.byteOffset, output.length);
    const quadEnd = keepsAscii ? used - 3 : 0;
    let size = 0;
    for (let at = 0; at < used; ) {
      const quad = at < quadEnd ? from.getInt32(at, true) : -1;
      if ((quad & 0x80808080) === 0) {
        to.setInt32(size, quad, true);
        size += 4;
        at += 4;
      } else {
        const entry = table[bytes[at++]];
        to.setInt32(size, entry, true);
        size += entry >>> 24;
      }
    }
    return { utf8: output.subarray(0, size), used };
  };
}

/** In every multi-byte code page, a byte below this is a character by itself. */
const LEAST_TRAIL_BYTE = 0x30;

/** Each stretch gets a decoder of its own, since iconv-lite's can lose a character that spans two short chunks. */
function multiByteDecoder(encoding: string): Decoder {
  function decode(bytes: Buffer): { text: string; unfinished: string } {
    const decoder = Object.assign(iconv().getDecoder(encoding as 'gbk'), { defaultCharUnicode: HALF_PAIR });
    return { text: decoder.write(bytes), unfinished: decoder.end() ?? '' };
  }
  return (bytes, isLast) => {
    if (isAscii(bytes)) return { utf8: bytes, used: bytes.length };
    let used = isLast ? bytes.length : bytes.findLastIndex((byte) => byte < LEAST_TRAIL_BYTE) + 1 || bytes.length;
    for (; ; used--) {
      const { text, unfinished } = decode(bytes.subarray(0, used));
      if (isLast || unfinished === '') return { utf8: toUtf8(text + unfinished), used };
    }
  };
}

/** A decoder for a canonical name that has its byte order, and is not UTF-8. */
export function createDecoder(encoding: string): Decoder {
  if (encoding.startsWith('utf-16')) return utf16Decoder(encoding.endsWith('be'));
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding.endsWith('be'));
  return isMultiByte(encoding) ? multiByteDecoder(encoding) : singleByteDecoder(encoding);
}
