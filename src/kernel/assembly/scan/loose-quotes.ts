// The first two passes for a dialect in which more than one byte may lie between two fields.
import { BLANK, delimiterLength, hasClass, quote, rules, TRIMS_END, TRIMS_START } from './dialect';
import { BREAK_BITS, DELIMITER, QUOTE_BITS, SEPARATOR_BITS } from './memory';

// @inline
function isMarked(bits: usize, offset: usize): bool {
  return ((load<u8>(bits + (offset >> 3)) >> <u8>(offset & 7)) & 1) !== 0;
}

/** Of the marks for a long delimiter's first byte, keeps those where it stands whole and overlaps no earlier one. */
export function markLongDelimiters(start: usize, length: usize): void {
  const size = delimiterLength;
  for (let next: usize = 1; next < size; next++) {
    const wanted = v128.load8_splat(next, DELIMITER);
    for (let at: usize = 0; at < length + 64; at += 16) {
      const kept = <u16>i8x16.bitmask(i8x16.eq(v128.load(start + at + next), wanted)) | load<u16>(at >> 3, BREAK_BITS);
      store<u16>(at >> 3, load<u16>(at >> 3, SEPARATOR_BITS) & kept, SEPARATOR_BITS);
    }
  }
  const tail = ((<u64>1) << (<u64>size)) - 2;
  let covered: u64 = 0;
  for (let word: usize = 0; word * 8 < length; word += 8) {
    const breaks = load<u64>(word, BREAK_BITS);
    let starts = load<u64>(word, SEPARATOR_BITS) & ~breaks & ~covered;
    let inside: u64 = 0;
    for (let shift: u64 = 1; shift < <u64>size; shift++) inside |= starts << shift;
    if (starts & inside) {
      for (let left = starts; left; left &= starts & (left - 1)) starts &= ~(tail << ctz(left));
    }
    const lastStart = 63 - clz(starts);
    covered = starts && lastStart > 0 ? tail >> (64 - lastStart) : 0;
    store<u64>(word, starts | breaks, SEPARATOR_BITS);
  }
}

/** Whether only blanks, or the rest of a delimiter, lie between the quote at or before `offset` and its field's edge. */
// @inline
function isExcused(start: usize, offset: usize, length: usize): bool {
  let at = offset;
  if (load<u8>(start + at) !== quote) {
    while (at < length && hasClass(start + at, BLANK)) at++;
    return (rules & TRIMS_END) !== 0 && at < length && isMarked(SEPARATOR_BITS, at);
  }
  while (at > 0 && hasClass(start + at - 1, BLANK)) at--;
  if (at === 0 || isMarked(BREAK_BITS, at - 1)) return (rules & TRIMS_START) !== 0;
  return (
    at >= delimiterLength &&
    isMarked(SEPARATOR_BITS, at - delimiterLength) &&
    !isMarked(BREAK_BITS, at - delimiterLength)
  );
}

/** After `hideQuoted`: how many of the `length` bytes come before the first quote that is truly misplaced. */
export function excuseQuotes(start: usize, length: usize): usize {
  for (let word: usize = 0; word * 8 < length; word += 8) {
    for (let bits = load<u64>(word, QUOTE_BITS); bits; bits &= bits - 1) {
      const offset = word * 8 + <usize>ctz(bits);
      if (offset >= length || !isExcused(start, offset, length)) return min(offset, length);
    }
  }
  return length;
}
