// A distinct value with its count, laid out as sniff/stats/entries.ts describes.

export const HASH: usize = 8;
export const SHAPE: usize = 12;
export const TEXT: usize = 16;
export const LONGEST_VALUE: usize = 256;

// @inline
export function lengthOf(entry: usize): usize {
  return load<u32>(entry, SHAPE) >> 3;
}

// @inline
export function entrySize(length: usize): usize {
  return TEXT + ((length + 7) & ~7);
}
