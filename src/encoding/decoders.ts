import { isAscii } from 'node:buffer';
import { iconv } from './libraries.js';
import { isMultiByte } from './names.js';
import { singleByteDecoder } from './single-byte.js';
import { type Decoder, FAULT } from './utf8.js';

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

/** A character of GB 18030. The group holds an unassigned one, which iconv-lite would read as another. */
const GB_CODE =
  /((?:\x841[\xa5-\xfe]|(?:\x84[2-9]|[\x85-\x8f]\d)[\x81-\xfe])\d)|[\x81-\xfe](?:\d[\x81-\xfe]\d|[@-\xfe])/g;

function markUnassigned(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  if (!/[\x84-\x8f]\d[\x81-\xfe]\d/.test(text)) return bytes;
  return Buffer.from(
    text.replace(GB_CODE, (code, unassigned) => (unassigned ? '\xff' : code)),
    'latin1',
  );
}

/** In every multi-byte code page, a byte below this is a character by itself. */
const LEAST_TRAIL_BYTE = 0x30;

/** Each stretch gets a decoder of its own, since iconv-lite's can lose a character that spans two short chunks. */
function multiByteDecoder(encoding: string): Decoder {
  function decode(bytes: Buffer): { text: string; unfinished: string } {
    const decoder = Object.assign(iconv().getDecoder(encoding as 'gbk'), { defaultCharUnicode: HALF_PAIR });
    return {
      text: decoder.write(encoding === 'gb18030' ? markUnassigned(bytes) : bytes),
      unfinished: decoder.end() ?? '',
    };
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
