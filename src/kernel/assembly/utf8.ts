// Checks text for a browser, which has no way to do that short of decoding it. Its owner is web/utf8.ts.

export function isAscii(from: usize, end: usize): bool {
  let bits = i8x16.splat(0);
  for (; from < end; from += 32) bits = v128.or(bits, v128.or(v128.load(from), v128.load(from, 16)));
  return i8x16.bitmask(bits) === 0;
}

// @inline
function isAtLeast(bytes: v128, least: u8): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(least));
}

// @inline
function equals(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

/** Whether each byte from `from` on may follow the three before it in UTF-8. It goes by vectors, past `end`. */
export function isUtf8(from: usize, end: usize): bool {
  let faults = i8x16.splat(0);
  for (; from < end; from += 16) {
    const bytes = v128.load(from);
    const third = v128.load(from - 3);
    if (i8x16.bitmask(v128.or(bytes, third)) === 0) continue;
    const last = v128.load(from - 1);
    const isDue = v128.or(isAtLeast(last, 0xc0), v128.or(isAtLeast(v128.load(from - 2), 0xe0), isAtLeast(third, 0xf0)));
    const isContinuation = i8x16.lt_s(bytes, i8x16.splat(-0x40));
    const isUnused = v128.or(equals(v128.or(bytes, i8x16.splat(1)), 0xc1), isAtLeast(bytes, 0xf5));
    // Four leads allow only one end of the second byte's range: the rest is too long a form, a surrogate or too high.
    const badThrees = v128.bitselect(equals(last, 0xed), equals(last, 0xe0), isAtLeast(bytes, 0xa0));
    const badFours = v128.bitselect(equals(last, 0xf4), equals(last, 0xf0), isAtLeast(bytes, 0x90));
    faults = v128.or(v128.or(faults, v128.xor(isDue, isContinuation)), v128.or(isUnused, v128.or(badThrees, badFours)));
  }
  return !v128.any_true(faults);
}
