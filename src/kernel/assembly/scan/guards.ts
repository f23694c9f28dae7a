// Finds rows of a sound shape that the row policy must see all the same. Each test may err on the side of leaving a row.
import { startsWithMark } from '../lib/bytes';
import {
  comment,
  delimiterLength,
  FILLER,
  fields,
  hasClass,
  LEAVES_DAMAGE,
  LEAVES_EMPTY_ROWS,
  labelCount,
  matches,
  quote,
  rules,
  typedField,
} from './dialect';
import { BREAK_BITS, HIDDEN_BITS, LABELS, SEPARATORS, SPANS, WINDOW } from './memory';

const SPACE: u8 = 0x20;

/** Whether a field, inside its quotes and blanks, starts with something that no number or date does. */
// @inline
function holdsWord(from: usize, end: usize): bool {
  while (from < end && (load<u8>(from) <= SPACE || load<u8>(from) === quote)) from++;
  // From `+` to `9` lie the signs, the point, the slash and the digits.
  return from < end && <u8>(load<u8>(from) - 0x2b) > 0x39 - 0x2b;
}

/** Each label is a pattern and then its length. */
// @inline
function isLabel(from: usize, end: usize): bool {
  while (from < end && (load<u8>(from) <= SPACE || load<u8>(from) === quote)) from++;
  while (from < end && (load<u8>(end - 1) <= SPACE || load<u8>(end - 1) === quote)) end--;
  for (let label: usize = LABELS; label < LABELS + labelCount * 48; label += 48) {
    if (end - from === <usize>load<u32>(label, 32) && matches(from, label)) return true;
  }
  return false;
}

/** Whether to leave the row of `width` fields that follows the separator at `entry`. */
// @inline
export function isDoubtful(entry: usize, width: usize): bool {
  const start = <usize>load<u32>(entry, SEPARATORS) + 1;
  if (load<u8>(start) === comment) return true;
  if (rules & LEAVES_DAMAGE && startsWithMark(start)) return true;
  if (rules & LEAVES_EMPTY_ROWS) {
    const end = <usize>load<u32>(entry + width * 4, SEPARATORS);
    let at = start;
    while (at < end && hasClass(at, FILLER)) at++;
    if (at === end) return true;
  }
  if (typedField < width) {
    const before = entry + typedField * 4;
    const from = <usize>load<u32>(before, SEPARATORS) + (typedField > 0 ? delimiterLength : 1);
    if (holdsWord(from, load<u32>(before, SEPARATORS + 4))) return true;
  }
  return labelCount > 0 && isLabel(start, load<u32>(entry, SEPARATORS + 4));
}

/** The offset of the first four NULs that are aligned to `start`, or `length`. A run of seven has them. */
export function findNulRun(start: usize, length: usize): usize {
  for (let at: usize = 0; at < length; at += 16) {
    const found = i32x4.bitmask(i32x4.eq(v128.load(start + at), i32x4.splat(0)));
    if (found) return min(length, at + 4 * <usize>ctz(found));
  }
  return length;
}

/**
 * Counts the first of `rows`, whose spans start at `span`, that cannot have swallowed other rows. One that has holds
 * a row's delimiters for each line break in its quotes.
 */
export function checkQuotedLines(start: usize, rows: usize, span: usize): usize {
  const origin = start - WINDOW;
  for (let row: usize = 0; row < rows; row++, span += 8) {
    const from = <usize>load<u32>(span, SPANS) - origin;
    const to = <usize>load<u32>(span, SPANS + 4) - origin;
    let word = (from >> 6) << 3;
    let bits = load<u64>(word, HIDDEN_BITS) & ((<u64>-1) << (<u64>(from & 63)));
    let hidden: u64 = 0;
    let breaks: u64 = 0;
    for (const last = (to >> 6) << 3; word < last; word += 8, bits = load<u64>(word, HIDDEN_BITS)) {
      hidden += popcnt(bits);
      breaks += popcnt(bits & load<u64>(word, BREAK_BITS));
    }
    bits &= ((<u64>1) << (<u64>(to & 63))) - 1;
    breaks += popcnt(bits & load<u64>(word, BREAK_BITS));
    const delimiters = hidden + popcnt(bits) - breaks;
    // A line break is one byte or two.
    const wanted = breaks * <u64>(fields - 1);
    if (breaks > 0 && delimiters <= wanted && 2 * delimiters >= wanted) return row;
  }
  return rows;
}
