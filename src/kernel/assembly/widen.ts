// A single-byte code page to UTF-8. Its owner is encoding/single-byte.ts. It moves whole vectors, and so needs slack
// after its input and output.

/**
 * Returns the end of the output. `table` has a word for each byte: up to three bytes of UTF-8, and above them their
 * number. ASCII stands for itself.
 */
export function widen(from: usize, end: usize, to: usize, table: usize): usize {
  while (from < end) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const high = i8x16.bitmask(bytes);
    const left = end - from;
    if (high === 0 && left >= 16) {
      from += 16;
      to += 16;
      continue;
    }
    const ascii = min<usize>(ctz(high), left);
    from += ascii;
    to += ascii;
    for (; from < end && load<i8>(from) < 0; from++) {
      const entry = load<u32>(table + 4 * <usize>load<u8>(from));
      store<u32>(to, entry);
      to += entry >>> 24;
    }
  }
  return to;
}
