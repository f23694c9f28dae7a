// Finds the separators of a stretch in three passes. Each is a small loop, which V8 can keep in registers.
import { equalsEither } from '../lib/bytes';
import { BREAK_BITS, HIDDEN_BITS, QUOTE_BITS, SEPARATOR_BITS, SEPARATORS } from './memory';

const CRLF: u16 = 0x0a0d;

/** What the passes saw. Bytes just past the stretch may set a flag too, which only costs time. */
export let hasNonAscii = false;
export let hasFourNuls = false;
export let hasQuotes = false;
export let hasDoubledQuote = false;
export let hasQuotedSeparator = false;
export let separatorCount: usize = 0;
/** The CR and LF bytes among the separators. */
export let breakCount: usize = 0;

/**
 * Stores two masks of 16 bytes at offset `bits`, and returns the bytes. Two bits tell four kinds of byte apart, so the
 * quotes go with the line ends until `separateQuotes`.
 */
// @inline
function markVector(bytes: v128, bits: usize, quotes: v128, delimiters: v128, lfs: v128, crs: v128): v128 {
  const breaks = equalsEither(bytes, lfs, crs);
  store<u16>(bits, i8x16.bitmask(v128.or(breaks, i8x16.eq(bytes, delimiters))), SEPARATOR_BITS);
  store<u16>(bits, i8x16.bitmask(v128.or(breaks, i8x16.eq(bytes, quotes))), BREAK_BITS);
  return bytes;
}

/** Moves the quotes in `size` bytes of the line ends' mask to their own. Returns whether there are any. */
function separateQuotes(size: usize): bool {
  let any = i8x16.splat(0);
  v128.store(size, any, BREAK_BITS);
  for (let at: usize = 0; at < size; at += 16) {
    const both = v128.load(at, BREAK_BITS);
    const quotes = v128.andnot(both, v128.load(at, SEPARATOR_BITS));
    v128.store(at, quotes, QUOTE_BITS);
    v128.store(at, v128.xor(both, quotes), BREAK_BITS);
    any = v128.or(any, quotes);
  }
  return v128.any_true(any);
}

/** The first pass marks every quote, delimiter and line end. `lf` and `cr` may be one byte, but no other two. */
export function markBytes(start: usize, end: usize, quote: u8, delimiter: u8, lf: u8, cr: u8): void {
  const lfs = i8x16.splat(lf);
  const crs = i8x16.splat(cr);
  const quotes = i8x16.splat(quote);
  const delimiters = i8x16.splat(delimiter);
  let all = i8x16.splat(0);
  let leastWords = i32x4.splat(1);
  let bits: usize = 0;
  do {
    const a = markVector(v128.load(start, 0), bits, quotes, delimiters, lfs, crs);
    const b = markVector(v128.load(start, 16), bits + 2, quotes, delimiters, lfs, crs);
    const c = markVector(v128.load(start, 32), bits + 4, quotes, delimiters, lfs, crs);
    const d = markVector(v128.load(start, 48), bits + 6, quotes, delimiters, lfs, crs);
    all = v128.or(all, v128.or(v128.or(a, b), v128.or(c, d)));
    leastWords = i32x4.min_u(leastWords, i32x4.min_u(i32x4.min_u(a, b), i32x4.min_u(c, d)));
    start += 64;
    bits += 8;
  } while (start < end);
  hasNonAscii = i8x16.bitmask(all) !== 0;
  hasFourNuls = !i32x4.all_true(leastWords);
  hasQuotes = separateQuotes(bits);
  hasDoubledQuote = hasQuotedSeparator = false;
}

/** Each of the 128 bits becomes the parity of the bits up to it. */
// @inline
function prefixXor(bits: v128): v128 {
  bits = v128.xor(bits, i64x2.shl(bits, 1));
  bits = v128.xor(bits, i64x2.shl(bits, 2));
  bits = v128.xor(bits, i64x2.shl(bits, 4));
  bits = v128.xor(bits, i64x2.shl(bits, 8));
  bits = v128.xor(bits, i64x2.shl(bits, 16));
  bits = v128.xor(bits, i64x2.shl(bits, 32));
  const signs = i32x4.shr_s(bits, 31);
  return v128.xor(bits, v128.and(i32x4.shuffle(signs, signs, 1, 1, 1, 1), i64x2(0, -1)));
}

/** Marks the byte after each marked one. `before` is the mask of the 128 bytes before. */
// @inline
function following(bits: v128, before: v128): v128 {
  return v128.or(i64x2.shl(bits, 1), i64x2.shr_u(i64x2.shuffle(before, bits, 1, 2), 63));
}

/**
 * Whether each field that ends in the first `length` bytes has a quote at either end and no other, or is too short for
 * that and has none. Then no separator is quoted, and the second pass has nothing to do. Other text mostly fails at once.
 */
export function isAllWrapped(length: usize): bool {
  let before = i8x16.splat(-1);
  let at: usize = 0;
  let odd: v128;
  do {
    const separators = v128.load(at, SEPARATOR_BITS);
    const lasts = v128.or(i64x2.shr_u(separators, 1), i64x2.shl(v128.load(at, SEPARATOR_BITS + 8), 63));
    const edges = v128.andnot(v128.xor(following(separators, before), lasts), separators);
    odd = v128.xor(edges, v128.load(at, QUOTE_BITS));
    before = separators;
    at += 16;
    if (v128.any_true(odd)) break;
  } while (at * 8 < length);
  const low = i64x2.extract_lane(odd, 0);
  const firstOdd = <usize>(low ? ctz(low) : 64 + ctz(i64x2.extract_lane(odd, 1)));
  return (at - 16) * 8 + firstOdd + 1 >= length;
}

/**
 * The second pass unmarks the separators inside quotes. It returns how many of the `length` bytes come before the
 * first misplaced quote, which is one that touches text outside quotes. Only those stay marked as quotes.
 */
export function hideQuoted(length: usize): usize {
  const none = i8x16.splat(0);
  let wasInside = none;
  let quotesBefore = none;
  let restBefore = v128.not(none);
  let doubled = none;
  let hidden = none;
  let anyMisplaced = none;
  let at: usize = 0;
  do {
    const quotes = v128.load(at, QUOTE_BITS);
    const separators = v128.load(at, SEPARATOR_BITS);
    // Set from an opening quote to just before the closing one.
    const inside = v128.xor(prefixXor(quotes), wasInside);
    // All but the text outside quotes.
    const rest = v128.or(inside, v128.or(quotes, separators));
    const afterQuote = following(quotes, quotesBefore);
    const misplaced = v128.or(v128.andnot(afterQuote, rest), v128.andnot(quotes, following(rest, restBefore)));
    v128.store(at, misplaced, QUOTE_BITS);
    anyMisplaced = v128.or(anyMisplaced, misplaced);
    doubled = v128.or(doubled, v128.and(inside, v128.and(quotes, afterQuote)));
    hidden = v128.or(hidden, v128.and(inside, separators));
    v128.store(at, v128.and(inside, separators), HIDDEN_BITS);
    v128.store(at, v128.andnot(separators, inside), SEPARATOR_BITS);
    const signs = i32x4.shr_s(inside, 31);
    wasInside = i32x4.shuffle(signs, signs, 3, 3, 3, 3);
    quotesBefore = quotes;
    restBefore = rest;
    at += 16;
  } while (at * 8 < length);
  hasDoubledQuote = v128.any_true(doubled);
  hasQuotedSeparator = v128.any_true(hidden);
  if (!v128.any_true(anyMisplaced)) return length;
  at = 0;
  while (load<u64>(at, QUOTE_BITS) === 0) at += 8;
  return min(length, at * 8 + <usize>ctz(load<u64>(at, QUOTE_BITS)));
}

/** Of the mask of the block in which `length` bytes end, the bits of those bytes. */
// @inline
function firstBits(bits: u64, length: usize): u64 {
  return bits & (((<u64>1) << (<u64>(length & 63))) - 1);
}

/** Lists the lowest `count` set bits, with junk for those that are missing, and clears them. `count` is a constant. */
// @inline
function listBits(out: usize, block: usize, bits: u64, count: usize): u64 {
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS);
  bits &= bits - 1;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 4);
  bits &= bits - 1;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 8);
  bits &= bits - 1;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 12);
  bits &= bits - 1;
  if (count === 4) return bits;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 16);
  bits &= bits - 1;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 20);
  bits &= bits - 1;
  if (count === 6) return bits;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 24);
  bits &= bits - 1;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 28);
  bits &= bits - 1;
  if (count === 8) return bits;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 32);
  bits &= bits - 1;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 36);
  bits &= bits - 1;
  return bits;
}

/** Lists `usual` entries for each block: a few too many cost less than a branch on their number, which is hard to predict. */
// @inline
function listBlocks(start: usize, last: usize, usual: usize): void {
  let out: usize = 4;
  let breaks: u64 = 0;
  let at: usize = 0;
  do {
    let bits = load<u64>(at, SEPARATOR_BITS);
    const next = out + <usize>popcnt(bits) * 4;
    breaks += popcnt(bits & load<u64>(at, BREAK_BITS));
    bits = listBits(out, start, bits, usual);
    for (; bits; out += 16) bits = listBits(out + usual * 4, start, bits, 4);
    out = next;
    start += 64;
    at += 8;
  } while (at <= last);
  separatorCount = (out >> 2) - 1;
  breakCount = <usize>breaks;
}

export function listSparseBlocks(start: usize, last: usize): void {
  listBlocks(start, last, 6);
}

export function listUsualBlocks(start: usize, last: usize): void {
  listBlocks(start, last, 8);
}

export function listDenseBlocks(start: usize, last: usize): void {
  listBlocks(start, last, 10);
}

/** How many separators ten blocks had, on average, in the last stretch. */
let density: usize = 0;

/** The third pass lists the separators among the first `length` bytes. */
export function listSeparators(start: usize, length: usize): void {
  const last = (length >> 6) << 3;
  store<u64>(last, firstBits(load<u64>(last, SEPARATOR_BITS), length), SEPARATOR_BITS);
  store<u32>(SEPARATORS, start - 1);
  if (density < 45) listSparseBlocks(start, last);
  else if (density < 75) listUsualBlocks(start, last);
  else listDenseBlocks(start, last);
  density = (10 * separatorCount) / ((length >> 6) + 1);
}

/** The CR and LF bytes among the first `length`, quoted or not. */
export function countBreaks(length: usize): usize {
  const last = (length >> 6) << 3;
  let count = popcnt(firstBits(load<u64>(last, BREAK_BITS), length));
  for (let at: usize = 0; at < last; at += 8) count += popcnt(load<u64>(at, BREAK_BITS));
  return <usize>count;
}

/** The CRLF pairs among the first `length` bytes. Only a break that another follows needs a look. */
export function countPairs(start: usize, length: usize): usize {
  let count: usize = 0;
  let at: usize = 0;
  // Where lines end in LF, this passes the whole stretch.
  for (; at * 8 < length; at += 16) {
    const bits = v128.load(at, BREAK_BITS);
    const next = v128.or(i64x2.shr_u(bits, 1), i64x2.shl(v128.load(at, BREAK_BITS + 8), 63));
    if (v128.any_true(v128.and(bits, next))) break;
  }
  for (; at * 8 < length; at += 8) {
    const breaks = load<u64>(at, BREAK_BITS);
    for (let firsts = breaks & ((load<u64>(at, BREAK_BITS + 1) << 7) | (breaks >> 1)); firsts; firsts &= firsts - 1) {
      const offset = at * 8 + <usize>ctz(firsts);
      count += <usize>(offset + 1 < length && load<u16>(start + offset) === CRLF);
    }
  }
  return count;
}
