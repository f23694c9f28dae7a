// Checks and copies JSON values. Each `skip` function takes the address of a value and returns the address after it,
// or 0 if it is not valid. None checks for the end of the input: a NUL byte there stops them all.
import { CR, copyShort, LF } from '../lib/bytes';

export const QUOTE: u8 = 0x22;
export const COMMA: u8 = 0x2c;
export const COLON: u8 = 0x3a;
export const OPEN_ARRAY: u8 = 0x5b;
export const OPEN_OBJECT: u8 = 0x7b;
export const CLOSE_ARRAY: u8 = 0x5d;
export const CLOSE_OBJECT: u8 = 0x7d;
export const LETTER_N: u8 = 0x6e;

const BACKSLASH: u8 = 0x5c;
export const SPACE: u8 = 0x20;
const TAB: u8 = 0x09;
const MINUS: u8 = 0x2d;
const PLUS: u8 = 0x2b;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const LETTER_E: u8 = 0x65;
const LETTER_U: u8 = 0x75;
const LOWER_CASE: u8 = 0x20;

// Words as little-endian numbers.
const NULL: u32 = 0x6c6c756e;
const TRUE: u32 = 0x65757274;
const FALS: u32 = 0x736c6166;
const BACKSLASH_U: u16 = 0x755c;

// @inline
export function skipBlanks(at: usize): usize {
  const blanks: u64 = ((<u64>1) << SPACE) | (1 << LF) | (1 << CR) | (1 << TAB);
  for (; load<u8>(at) <= SPACE; at++) if (!((blanks >> load<u8>(at)) & 1)) break;
  return at;
}

// @inline
export function isOpener(byte: u8): bool {
  return (byte | LOWER_CASE) === OPEN_OBJECT;
}

/** The value of four hexadecimal digits, or -1. */
function hexUnit(at: usize): i32 {
  let unit = 0;
  for (let end = at + 4; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    const letter = <u32>(load<u8>(at) | LOWER_CASE) - 0x61;
    if (digit > 9 && letter > 5) return -1;
    unit = (unit << 4) | (digit > 9 ? letter + 10 : digit);
  }
  return unit;
}

/** The character that the escape at `at` stands for, or -1 if it is not valid or is half of a surrogate pair. */
function escapedCharacter(at: usize): i32 {
  const letter = load<u8>(at, 1);
  if (letter === QUOTE || letter === BACKSLASH || letter === 0x2f) return letter;
  if (letter === LETTER_N) return LF;
  if (letter === 0x72) return CR;
  if (letter === 0x74) return TAB;
  if (letter === 0x62) return 0x08;
  if (letter === 0x66) return 0x0c;
  if (letter !== LETTER_U) return -1;
  const unit = hexUnit(at + 2);
  if ((unit & ~0x7ff) !== 0xd800) return unit;
  const low = unit < 0xdc00 && load<u16>(at, 6) === BACKSLASH_U ? hexUnit(at + 8) : -1;
  return (low & ~0x3ff) === 0xdc00 ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : -1;
}

// @inline
function escapeLength(at: usize, character: i32): usize {
  return load<u8>(at, 1) !== LETTER_U ? 2 : character > 0xffff ? 12 : 6;
}

/** One bit for each byte that ends a string, starts an escape, or may not stand in one. */
// @inline
export function stopsIn(bytes: v128): i32 {
  // The exclusive or swaps the quote with the space, which puts it next to the control characters.
  const isLow = i8x16.le_u(v128.xor(bytes, i8x16.splat(0x02)), i8x16.splat(SPACE));
  return i8x16.bitmask(v128.or(isLow, i8x16.eq(bytes, i8x16.splat(BACKSLASH))));
}

// @inline
export function skipString(at: usize): usize {
  at++;
  for (;;) {
    const stops = stopsIn(v128.load(at));
    if (stops === 0) {
      at += 16;
      continue;
    }
    at += ctz(stops);
    const byte = load<u8>(at);
    if (byte === QUOTE) break;
    const character = byte === BACKSLASH ? escapedCharacter(at) : -1;
    if (character < 0) return 0;
    at += escapeLength(at, character);
  }
  return at + 1;
}

/** One bit for each of the 16 bytes at `at` that is a digit. */
// @inline
function digitMask(at: usize): i32 {
  const values = i8x16.sub(v128.load(at), i8x16.splat(ZERO));
  return i8x16.bitmask(i8x16.eq(i8x16.min_u(values, i8x16.splat(9)), values));
}

/** Passes one or more digits. */
function skipDigits(at: usize): usize {
  if (!(digitMask(at) & 1)) return 0;
  while (digitMask(at) === 0xffff) at += 16;
  return at + ctz(~digitMask(at));
}

function skipAnyNumber(at: usize): usize {
  at += <usize>(load<u8>(at) === MINUS);
  // Digits after a leading zero are left for the caller to trip over.
  at = load<u8>(at) === ZERO ? at + 1 : skipDigits(at);
  if (at !== 0 && load<u8>(at) === POINT) at = skipDigits(at + 1);
  if (at === 0 || (load<u8>(at) | LOWER_CASE) !== LETTER_E) return at;
  return skipDigits(at + 1 + <usize>(load<u8>(at, 1) === MINUS || load<u8>(at, 1) === PLUS));
}

/** Finds the end of a short integer before checking it, so that the processor can go on to what follows. */
// @inline
function skipNumber(at: usize): usize {
  const sign = <i32>(load<u8>(at) === MINUS);
  const length = ctz(~(digitMask(at) | sign));
  const most = select(1, 16, load<u8>(at + sign) === ZERO);
  if (<u32>(length - sign - 1) < <u32>most && load<u8>(at + length) === COMMA) return at + length;
  return skipAnyNumber(at);
}

// @inline
export function skipScalar(at: usize): usize {
  const first = load<u8>(at);
  if (first === QUOTE) return skipString(at);
  if (first < COLON) return skipNumber(at);
  const word = load<u32>(at);
  if (word === NULL || word === TRUE) return at + 4;
  return word === FALS && load<u8>(at, 4) === LETTER_E ? at + 5 : 0;
}

/** Passes any value that is nested no more than `depth` deep. */
export function skipValue(at: usize, depth: i32): usize {
  const opener = load<u8>(at);
  if (!isOpener(opener)) return skipScalar(at);
  if (depth === 0) return 0;
  const closer = opener === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
  at = skipBlanks(at + 1);
  if (load<u8>(at) === closer) return at + 1;
  for (;;) {
    if (opener === OPEN_OBJECT) {
      at = load<u8>(at) === QUOTE ? skipString(at) : 0;
      if (at === 0) return 0;
      at = skipBlanks(at);
      if (load<u8>(at) !== COLON) return 0;
      at = skipBlanks(at + 1);
    }
    at = skipValue(at, depth - 1);
    if (at === 0) return 0;
    at = skipBlanks(at);
    if (load<u8>(at) !== COMMA) break;
    at = skipBlanks(at + 1);
  }
  return load<u8>(at) === closer ? at + 1 : 0;
}

function storeUtf8(to: usize, character: i32): usize {
  const tail = <i32>(character > 0x7f) + <i32>(character > 0x7ff) + <i32>(character > 0xffff);
  store<u8>(to++, tail === 0 ? character : (0xff80 >> tail) | (character >> (6 * tail)));
  for (let shift = 6 * (tail - 1); shift >= 0; shift -= 6) store<u8>(to++, 0x80 | ((character >> shift) & 0x3f));
  return to;
}

/** Copies checked text with its escapes decoded, and returns the end of the copy. It may write 16 bytes too many. */
// @inline
export function copyUnescaped(to: usize, from: usize, end: usize): usize {
  for (;;) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const clean = <usize>ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(BACKSLASH))) | 0x10000);
    if (from + clean >= end) break;
    from += clean;
    to += clean;
    if (clean === 16) continue;
    const character = escapedCharacter(from);
    from += escapeLength(from, character);
    to = storeUtf8(to, character);
  }
  return to + end - from;
}

/** Copies a checked array or object without the white space between its tokens, and returns the end of the copy. */
export function copyCompact(to: usize, from: usize, end: usize): usize {
  while (from < end) {
    const byte = load<u8>(from);
    if (byte === QUOTE) {
      const length = skipString(from) - from;
      to = copyShort(to, from, length);
      from += length;
    } else {
      store<u8>(to, byte);
      to += <usize>(byte > SPACE);
      from++;
    }
  }
  return to;
}
