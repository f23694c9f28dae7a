// Snappy's block format, for Parquet's pages. Its owner is formats/parquet/snappy.ts. Both directions move whole
// vectors, and so need slack after their input and output.
import { copyShort } from './lib/bytes';

const LITERAL: u32 = 0;
const NEAR_COPY: u32 = 1;
const FAR_COPY: u32 = 2;
/** A literal's tag holds its length up to this; a larger number in the tag counts the length's own bytes. */
const LONGEST_IN_TAG: usize = 60;

const TABLE_BITS: u32 = 15;
/** For each hash of four bytes, the low 16 bits of the offset at which they were last seen. */
const TABLE: usize = 1 << 16;
/** The owner reserves the table before anything else. */
export const TABLE_SIZE: usize = 2 << TABLE_BITS;
const SHORTEST_MATCH: usize = 4;
/** Where packing so many bytes has saved less than an eighth, as in random hexadecimal, so many more are passed over. */
const TRIAL_SIZE: usize = 16 * 1024;
const REST_SIZE: usize = 240 * 1024;

/** Writes nothing for a length of 0. */
// @inline
function writeLiteral(to: usize, from: usize, length: usize): usize {
  if (length <= LONGEST_IN_TAG) {
    store<u8>(to, (length - 1) << 2);
    v128.store(to, v128.load(from), 1);
    v128.store(to, v128.load(from, 16), 17);
    if (length > 32) copyShort(to + 33, from + 32, length - 32);
    return to + <usize>(length > 0) + length;
  }
  const lengthSize: usize = (39 - clz(length - 1)) >> 3;
  store<u8>(to, (LONGEST_IN_TAG - 1 + lengthSize) << 2);
  store<u32>(to, length - 1, 1);
  return copyShort(to + 1 + lengthSize, from, length);
}

// @inline
function writeCopy(to: usize, distance: u32, length: u32): usize {
  while (length > 64) {
    // The last copy must be left four bytes at least.
    const part: u32 = length < 68 ? 60 : 64;
    store<u32>(to, FAR_COPY | ((part - 1) << 2) | (distance << 8));
    to += 3;
    length -= part;
  }
  const isNear = <u32>(length < 12) & <u32>(distance < 2048);
  const near = NEAR_COPY | ((length - 4) << 2) | ((distance >> 8) << 5) | (distance << 8);
  store<u32>(to, select<u32>(near, FAR_COPY | ((length - 1) << 2) | (distance << 8), isNear));
  return to + 3 - isNear;
}

/** How many bytes from `at` on, up to `end`, equal those from `earlier` on. */
// @inline
function matchLength(earlier: usize, at: usize, end: usize): usize {
  let length: usize = 0;
  let same: usize = 8;
  while (same === 8 && at + length < end) {
    same = <usize>ctz(load<u64>(earlier + length) ^ load<u64>(at + length)) >> 3;
    length += same;
  }
  return min(length, end - at);
}

// @inline
function slotOf(word: u32, shift: u32): usize {
  return ((word * 0x1e35a7bd) >> shift) << 1;
}

/** Packs `size` bytes, without the length that goes before them. Returns the end of the output. */
export function pack(start: usize, size: usize, to: usize): usize {
  const end = start + size;
  const bits = min<u32>(33 - clz(<u32>size), TABLE_BITS);
  const shift = 32 - bits;
  memory.fill(TABLE, 0, 2 << bits);
  let pending = start;
  let misses: usize = 0;
  let trialFrom = start;
  let trialTo = to;
  for (let at = start + 1; at + SHORTEST_MATCH <= end; ) {
    const word = load<u32>(at);
    const slot = slotOf(word, shift);
    const distance = (at - start - <usize>load<u16>(slot, TABLE)) & 0xffff;
    store<u16>(slot, at - start, TABLE);
    if (load<u32>(at - distance) !== word || distance === 0) {
      // The longer nothing matches, the larger the steps, so that random bytes pass quickly.
      at += 1 + (misses++ >> 6);
      continue;
    }
    if (misses > 64) {
      // The match may have begun in a step, or where its source had been stepped over.
      const first = max(pending, start + distance);
      while (at > first && load<u8>(at - 1) === load<u8>(at - 1 - distance)) at--;
    }
    const length = matchLength(at - distance, at, end);
    to = writeCopy(writeLiteral(to, pending, at - pending), <u32>distance, <u32>length);
    at += length;
    pending = at;
    misses = 0;
    store<u16>(slotOf(load<u32>(at - 1), shift), at - 1 - start, TABLE);
    const tried = at - trialFrom;
    if (tried < TRIAL_SIZE) continue;
    // Steps over random bytes are large already, and a match after those may start something better.
    if (tried < 2 * TRIAL_SIZE && to - trialTo > tried - (tried >> 3)) {
      at = min(at + REST_SIZE, end);
      to = writeLiteral(to, pending, at - pending);
      pending = at;
    }
    trialFrom = at;
    trialTo = to;
  }
  return writeLiteral(to, pending, end - pending);
}

/** Unpacks what follows the length. False unless the bytes up to `end` give exactly `size` bytes. */
export function unpack(from: usize, end: usize, start: usize, size: usize): bool {
  const stop = start + size;
  let to = start;
  while (from < end) {
    const tag = <u32>load<u8>(from);
    const next = load<u32>(from, 1);
    const form = tag & 3;
    let length = <usize>(tag >> 2) + 1;
    if (form === LITERAL) {
      if (length > LONGEST_IN_TAG) {
        const lengthSize = length - LONGEST_IN_TAG;
        length = min<u32>(next & (u32.MAX_VALUE >> (32 - 8 * <u32>lengthSize)), i32.MAX_VALUE) + 1;
        from += lengthSize;
      }
      from++;
      if (from + length > end || length > stop - to) return false;
      to = copyShort(to, from, length);
      from += length;
      continue;
    }
    const isNear = form === NEAR_COPY;
    length = select<usize>(((tag >> 2) & 7) + 4, length, isNear);
    const far = select<u32>(next & 0xffff, next, form === FAR_COPY);
    const distance = <usize>select<u32>(((tag >> 5) << 8) | (next & 0xff), far, isNear);
    from += 1 + (1 << (form - 1));
    if (distance - 1 >= to - start || length > stop - to) return false;
    if (distance >= min<usize>(length, 16)) copyShort(to, to - distance, length);
    else for (let at = to; at < to + length; at++) store<u8>(at, load<u8>(at - distance));
    to += length;
  }
  return from === end && to === stop;
}
