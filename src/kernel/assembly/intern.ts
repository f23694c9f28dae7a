// Tells, for each cell, the cheapest way to its JavaScript string. Most cells of real tables repeat a recent short
// value, whose string can be used again. Its owner is library/strings.ts, which has the meaning of the codes.

const NOT_ASCII: i32 = 1;
const ADMIT: i32 = 2;
const SLOT_SHIFT: i32 = 2;

/** A key is a value, padded with zeros, and its length plus one in the last byte. */
const KEY_SIZE: usize = 32;

/** A key's size of set bytes, then of zeros: from the right place in it, a mask for any length. */
const MASKS = memory.data(64);

/** 2 to the 64 over the golden ratio: a product with it has every bit of the other factor in its top bits. */
const SCATTER: u64 = ((<u64>0x9e3779b9) << 32) | <u64>0x7f4a7c15;

/** Addresses: of each slot's key, and of the hash of the last other value that fell on it. */
let keys: usize = 0;
let candidates: usize = 0;
let slotShift: u64 = 0;

export function setTable(keysAt: usize, candidatesAt: usize, slotBits: u32): void {
  keys = keysAt;
  candidates = candidatesAt;
  slotShift = 64 - slotBits;
  memory.fill(MASKS, 0xff, KEY_SIZE);
}

// @inline
function codeOfNew(start: usize, length: usize): i32 {
  let at: usize = 0;
  for (; at + 16 <= length; at += 16) if (i8x16.bitmask(v128.load(start + at)) !== 0) return ~NOT_ASCII;
  const tail = i8x16.bitmask(v128.load(start + at)) & ((1 << (<i32>(length - at))) - 1);
  return ~(tail === 0 ? 0 : NOT_ASCII);
}

// @inline
function codeOfShort(start: usize, length: usize): i32 {
  const mask = MASKS + KEY_SIZE - length;
  const low = v128.and(v128.load(start), v128.load(mask));
  const rest = v128.and(v128.load(start, 16), v128.load(mask, 16));
  const high = i8x16.replace_lane(rest, 15, <i8>(length + 1));
  const folded = i64x2.add(low, high);
  const first = <u64>i64x2.extract_lane(folded, 0) * SCATTER;
  const hash = (first ^ (first >> 32) ^ <u64>i64x2.extract_lane(folded, 1)) * SCATTER;
  const slot = <usize>(hash >> slotShift);
  const key = keys + slot * KEY_SIZE;
  if (!v128.any_true(v128.or(v128.xor(low, v128.load(key)), v128.xor(high, v128.load(key, 16))))) return <i32>slot;

  const encoding = i8x16.bitmask(v128.or(low, high)) === 0 ? 0 : NOT_ASCII;
  // A value gets its slot only when it comes twice, so that a column of ids cannot push out the others.
  const candidate = candidates + slot * 4;
  if (load<u32>(candidate) !== <u32>(hash >> 16)) {
    store<u32>(candidate, <u32>(hash >> 16));
    return ~encoding;
  }
  store<u32>(candidate, 0);
  v128.store(key, low);
  v128.store(key, high, 16);
  return ~(encoding | ADMIT | ((<i32>slot) << SLOT_SHIFT));
}

/** Writes a code for each of `count` cells. The owner must act on all of them, in order. */
export function classify(values: usize, offsets: usize, count: usize, codes: usize): void {
  for (let cell: usize = 0; cell < count; cell++) {
    const from = <usize>load<u32>(offsets + cell * 4);
    const length = <usize>load<u32>(offsets + cell * 4, 4) - from;
    const code = length < KEY_SIZE ? codeOfShort(values + from, length) : codeOfNew(values + from, length);
    store<i32>(codes + cell * 4, code);
  }
}

/** Writes valid UTF-8 to `target` as Latin-1. Returns the end of that, or 0 if Latin-1 lacks one of its characters. */
export function narrow(start: usize, end: usize, target: usize): usize {
  let from = start;
  let to = target;
  while (from < end) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const plain = min<usize>(ctz(i8x16.bitmask(bytes) | 0x10000), end - from);
    from += plain;
    to += plain;
    if (plain === 16 || from === end) continue;
    const lead = load<u8>(from);
    if (lead > 0xc3) return 0;
    store<u8>(to++, (lead << 6) | (load<u8>(from, 1) & 0x3f));
    from += 2;
  }
  return to;
}
