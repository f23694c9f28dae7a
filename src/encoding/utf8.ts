import { isUtf8 } from 'node:buffer';
import { isContinuationByte } from '../base/text.js';

export function sequenceLength(lead: number): number {
  if (lead < 0xc2) return lead < 0x80 ? 1 : 0;
  if (lead < 0xf0) return lead < 0xe0 ? 2 : 3;
  return lead < 0xf5 ? 4 : 0;
}

/** `end`, moved back before a character that it would cut. */
export function wholeCharactersEnd(bytes: Uint8Array, start: number, end: number): number {
  for (let at = end - 1; at >= start && at > end - 4; at--) {
    if (!isContinuationByte(bytes[at])) return at + sequenceLength(bytes[at]) > end ? at : end;
  }
  return end;
}

/** The offset of the first byte in a range that starts no valid UTF-8 character, or -1. */
export function findInvalidUtf8(bytes: Uint8Array, start: number, end: number): number {
  if (isUtf8(bytes.subarray(start, end))) return -1;
  for (let at = start; ; ) {
    const length = sequenceLength(bytes[at]);
    if (length !== 1 && (length === 0 || at + length > end || !isUtf8(bytes.subarray(at, at + length)))) return at;
    at += length;
  }
}

/**
 * Turns the whole characters at the start of `bytes` into UTF-8, and says how many bytes those were: all, if `isLast`.
 * What cannot be decoded becomes the byte `FAULT`. The result is valid until the next call.
 */
export type Decoder = (bytes: Buffer, isLast: boolean) => { utf8: Buffer; used: number };

/** No valid UTF-8 holds it. */
export const FAULT = 0xff;
