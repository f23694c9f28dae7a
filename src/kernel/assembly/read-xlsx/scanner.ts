// Steps through XML. What returns false or -1 has met something irregular, and may have moved on. The input ends in an
// end tag, whose `<` stops every loop.
import { equalsEither, LF, TAB } from '../lib/bytes';

export const SPACE: u8 = 0x20;
export const SLASH: u8 = 0x2f;
export const GREATER: u8 = 0x3e;
const QUOTE: u8 = 0x22;
const AMPERSAND: u8 = 0x26;
const LESS: u8 = 0x3c;
const UNDERSCORE: u8 = 0x5f;
/** The first byte of U+FFFE and U+FFFF, which XML does not allow. */
const HIGH_LEAD: u8 = 0xef;

/** The address of the next byte. */
export let at: usize = 0;

// @inline
export function moveTo(address: usize): void {
  at = address;
}

/** Moves past `markup` if it comes next. That is a constant of up to 16 ASCII characters, stored as UTF-16. */
// @inline
export function take(markup: string): bool {
  const units = changetype<usize>(markup);
  const wanted = i8x16.narrow_i16x8_u(v128.load(units), v128.load(units, 16));
  const isNext = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), wanted))) >= markup.length;
  if (isNext) at += markup.length;
  return isNext;
}

// @inline
export function takeByte(byte: u8): bool {
  const isNext = load<u8>(at) === byte;
  if (isNext) at++;
  return isNext;
}

// @inline
export function skipSpaces(): void {
  while (load<u8>(at) <= SPACE && (takeByte(SPACE) || takeByte(LF) || takeByte(0x0d) || takeByte(TAB)));
}

/** The value of the one to nine digits that come next. */
// @inline
export function takeNumber(): i32 {
  let next = at;
  let value: u32 = 0;
  for (let digit = <u32>load<u8>(next) ^ 0x30; digit < 10; digit = <u32>load<u8>(++next) ^ 0x30)
    value = 10 * value + digit;
  const count = next - at;
  at = next;
  return count - 1 < 9 ? <i32>value : -1;
}

// @inline
export function takeQuotedNumber(): i32 {
  const value = takeNumber();
  return takeByte(QUOTE) ? value : -1;
}

/** The column, from 0, of up to three capital letters. */
// @inline
export function takeColumn(): i32 {
  let next = at;
  let number = 0;
  for (; <u32>load<u8>(next) - 0x41 < 26 && next - at < 3; next++) number = 26 * number + <i32>load<u8>(next) - 0x40;
  at = next;
  return number - 1;
}

// @inline
function isBetween(bytes: v128, first: u8, last: u8): v128 {
  return i8x16.le_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(last - first));
}

/** Moves past letters, digits and colons, and in a value also past spaces and `$`, `-`, `.` and `/`. */
// @inline
function skipWord(isValue: bool): void {
  for (let length = 16; length === 16; at += length) {
    const bytes = v128.load(at);
    let isWord = v128.or(
      isBetween(v128.or(bytes, i8x16.splat(0x20)), 0x61, 0x7a),
      isBetween(bytes, isValue ? 0x2d : 0x30, 0x3a),
    );
    if (isValue) isWord = v128.or(isWord, equalsEither(bytes, i8x16.splat(SPACE), i8x16.splat(0x24)));
    length = ctz(~i8x16.bitmask(isWord));
  }
}

/** Moves past `name="value"`. */
export function skipAttribute(): bool {
  if (<u32>load<u8>(at) - 0x61 >= 26) return false;
  skipWord(false);
  if (!take('="')) return false;
  skipWord(true);
  return takeByte(QUOTE);
}

/** The byte that an entity stands for, or a byte that turns out to be plain. `_x` may start an `_xHHHH_` escape. */
function takeSpecial(): i32 {
  const byte = load<u8>(at);
  if (byte !== AMPERSAND) {
    const next = load<u8>(++at);
    const isPlain =
      byte === UNDERSCORE ? next !== 0x78 : byte === HIGH_LEAD ? next !== 0xbf : byte === LF || byte === TAB;
    return isPlain ? <i32>byte : -1;
  }
  if (take('&amp;')) return AMPERSAND;
  if (take('&lt;')) return LESS;
  if (take('&gt;')) return GREATER;
  if (take('&quot;')) return QUOTE;
  return take('&apos;') ? 0x27 : -1;
}

/** Copies text up to the next tag, with its entities undone. Returns the end of the copy, or 0. */
// @inline
export function copyText(start: usize): usize {
  let to = start;
  while (to !== 0) {
    const bytes = v128.load(at);
    v128.store(to, bytes);
    const isMarkup = v128.or(
      equalsEither(bytes, i8x16.splat(LESS), i8x16.splat(GREATER)),
      i8x16.eq(bytes, i8x16.splat(AMPERSAND)),
    );
    const isDoubtful = v128.or(
      equalsEither(bytes, i8x16.splat(UNDERSCORE), i8x16.splat(HIGH_LEAD)),
      i8x16.lt_u(bytes, i8x16.splat(SPACE)),
    );
    const length = <usize>ctz(i8x16.bitmask(v128.or(isMarkup, isDoubtful)) | 0x10000);
    at += length;
    to += length;
    if (length === 16) continue;
    if (load<u8>(at) === LESS) break;
    const byte = takeSpecial();
    store<u8>(to, byte);
    to = byte < 0 ? 0 : to + 1;
  }
  return to;
}
