export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;

/** Copies whole vectors, so it may read and write up to 16 bytes too many. Returns the end of the copy. */
// @inline
export function copyShort(to: usize, from: usize, length: usize): usize {
  v128.store(to, v128.load(from));
  for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
  return to + length;
}

/** One bit for each byte of four comparison results, the first byte's lowest. */
// @inline
export function mask64(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return <u64>low | ((<u64>high) << 32);
}

// @inline
export function equalsEither(bytes: v128, first: v128, second: v128): v128 {
  return v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second));
}

/** Entry `index` of a table of 32-bit words. */
// @inline
export function word(table: usize, index: usize): usize {
  return load<u32>(table + (index << 2));
}
