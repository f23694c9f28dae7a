// For a dialect whose line end is its own, such as `|` or `~~`.
import { LF } from '../lib/bytes';
import { matches, ownEndLength } from './dialect';
import { BREAK_BITS, NEWLINE, SEPARATOR_BITS } from './memory';

/** Marks all the bytes of each line end that stands whole in the first `length`, and overlaps no earlier one. */
export function markLongEnds(start: usize, length: usize): void {
  const size = ownEndLength;
  const firsts = v128.load8_splat(NEWLINE);
  let next: usize = 0;
  for (let block: usize = 0; block < length; block += 16) {
    for (let bits = i8x16.bitmask(i8x16.eq(v128.load(start + block), firsts)); bits; bits &= bits - 1) {
      const at = block + <usize>ctz(bits);
      if (at < next || at + size > length || !matches(start + at, NEWLINE)) continue;
      const run = ((1 << (<u32>size)) - 1) << (<u32>(at & 7));
      store<u32>(at >> 3, load<u32>(at >> 3, SEPARATOR_BITS) | run, SEPARATOR_BITS);
      store<u32>(at >> 3, load<u32>(at >> 3, BREAK_BITS) | run, BREAK_BITS);
      next = at + size;
    }
  }
}

function countLfs(from: usize, end: usize): usize {
  let count = 0;
  for (; from + 16 <= end; from += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(from), i8x16.splat(LF))));
  for (; from < end; from++) count += <i32>(load<u8>(from) === LF);
  return count;
}

/** The lines between two addresses, given the bytes of the line ends there. Any other LF ends a line too. */
export function countOwnLines(start: usize, end: usize, endBytes: usize): usize {
  const ends = endBytes / ownEndLength;
  return ends + countLfs(start, end) - ends * countLfs(NEWLINE, NEWLINE + ownEndLength);
}
