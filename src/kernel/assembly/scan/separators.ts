// Finds the separators of a stretch in three passes. Each is a small loop, which V8 can keep in registers.
import { CR, equalsEither, LF, mask32 } from '../lib/bytes';
import { BREAK_BITS, HIDDEN_BITS, QUOTE_BITS, SEPARATOR_BITS, SEPARATORS } from './memory';

const CRLF: u16 = 0x0a0d;

/** What the passes saw. Bytes just past the stretch may set a flag too, which only costs time. */
export let hasNonAscii = false;
export let mayHaveNul = false;
export let hasQuotes = false;
export let hasDoubledQuote = false;
export let hasQuotedSeparator = false;
export let separatorCount: usize = 0;
/** The CR and LF bytes among the separators. */
export let breakCount: usize = 0;

/** Stores the masks of 32 bytes at offset `bits` of each list. */
// @inline
function markVectors(low: v128, high: v128, bits: usize, quotes: v128, delimiters: v128): void {
  const lowBreaks = equalsEither(low, i8x16.splat(LF), i8x16.splat(CR));
  const highBreaks = equalsEither(high, i8x16.splat(LF), i8x16.splat(CR));
  const breaks = mask32(lowBreaks, highBreaks);
  store<u32>(bits, mask32(i8x16.eq(low, quotes), i8x16.eq(high, quotes)), QUOTE_BITS);
  store<u32>(bits, mask32(i8x16.eq(low, delimiters), i8x16.eq(high, delimiters)) | breaks, SEPARATOR_BITS);
  store<u32>(bits, breaks, BREAK_BITS);
}

/** The first pass marks every quote, delimiter and line end. */
export function markBytes(start: usize, end: usize, quote: u8, delimiter: u8): void {
  const quotes = i8x16.splat(quote);
  const delimiters = i8x16.splat(delimiter);
  // As signed bytes, those beyond ASCII are less than NUL.
  let least = i8x16.splat(1);
  let bits: usize = 0;
  do {
    const a = v128.load(start, 0);
    const b = v128.load(start, 16);
    markVectors(a, b, bits, quotes, delimiters);
    const c = v128.load(start, 32);
    const d = v128.load(start, 48);
    markVectors(c, d, bits + 4, quotes, delimiters);
    least = i8x16.min_s(least, i8x16.min_s(i8x16.min_s(a, b), i8x16.min_s(c, d)));
    start += 64;
    bits += 8;
  } while (start < end);
  hasNonAscii = i8x16.bitmask(least) !== 0;
  mayHaveNul = hasNonAscii || !i8x16.all_true(least);

  v128.store(bits, i8x16.splat(0), QUOTE_BITS);
  let at: usize = 0;
  while (at < bits && !v128.any_true(v128.load(at, QUOTE_BITS))) at += 16;
  hasQuotes = at < bits;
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

/** Lists the lowest two set bits, with junk for those that are missing, and clears them. */
// @inline
function listTwo(out: usize, block: usize, bits: u64): u64 {
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS);
  bits &= bits - 1;
  store<u32>(out, block + <usize>ctz(bits), SEPARATORS + 4);
  return bits & (bits - 1);
}

/** Of the mask of the block in which `length` bytes end, the bits of those bytes. */
// @inline
function firstBits(bits: u64, length: usize): u64 {
  return bits & (((<u64>1) << (<u64>(length & 63))) - 1);
}

/** How many separators a block had, on average, in the last stretch. */
let density: usize = 0;

/** The third pass lists the separators among the first `length` bytes. */
export function listSeparators(start: usize, length: usize): void {
  const last = (length >> 6) << 3;
  store<u64>(last, firstBits(load<u64>(last, SEPARATOR_BITS), length), SEPARATOR_BITS);
  store<u32>(SEPARATORS, start - 1);
  // Listing a few entries too many costs less than a branch on their number, which cannot be predicted.
  const listsEight = <u64>(density >= 4);
  const listsTen = <u64>(density >= 7);
  let out: usize = 4;
  let breaks: u64 = 0;
  let at: usize = 0;
  do {
    let bits = load<u64>(at, SEPARATOR_BITS);
    const next = out + <usize>popcnt(bits) * 4;
    breaks += popcnt(bits & load<u64>(at, BREAK_BITS));
    bits = listTwo(out + 16, start, listTwo(out + 8, start, listTwo(out, start, bits)));
    if (bits | listsEight) {
      bits = listTwo(out + 24, start, bits);
      if (bits | listsTen) {
        bits = listTwo(out + 32, start, bits);
        for (; bits; out += 16) bits = listTwo(out + 48, start, listTwo(out + 40, start, bits));
      }
    }
    out = next;
    start += 64;
    at += 8;
  } while (at <= last);
  separatorCount = (out >> 2) - 1;
  breakCount = <usize>breaks;
  density = (out * 2) / at;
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
