// The keys that the JSON kernel has been told of. Rows tend to repeat their keys in order, so each key remembers the
// one that came after it and how that was written; only when this guess fails is a key parsed and looked up.
import { copyShort } from '../lib/bytes';
import { COLON, QUOTE, SPACE, skipBlanks, skipString } from './values';

// A key is a record of these words, and then its lead.
/** The address of the field that it names, and of the field that it is in. */
export const KEY_FIELD = 0;
const KEY_PARENT = 4;
/** The key that last came after it, and the one that last came first in its object. 0 before there is one. */
export const KEY_NEXT = 8;
export const KEY_FIRST_INSIDE = 12;
/** The address and length of its text, quotes included. */
const KEY_TEXT = 16;
const KEY_LENGTH = 20;
const KEY_NEXT_IN_BUCKET = 24;
/** The lead is all that last stood between the brace or comma before the key and its value, if that fits. */
export const KEY_LEAD_LENGTH = 28;
const KEY_LEAD = 32;

const LONGEST_LEAD: usize = 96;
const BUCKET_BITS = 14;

let buckets: usize = 0;

/** After `findKey`, the address of the key's value. */
export let valueAt: usize = 0;

/** `address` has room for 2 ** BUCKET_BITS words. */
export function setBuckets(address: usize): void {
  buckets = address;
}

// @inline
function isSame(a: usize, b: usize, length: usize): bool {
  for (;;) {
    const same = <usize>ctz(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))));
    if (same >= length) break;
    if (same < 16) return false;
    a += 16;
    b += 16;
    length -= 16;
  }
  return true;
}

function bucketOf(parent: usize, text: usize, length: usize): usize {
  const spread: u32 = 0x9e3779b1;
  let hash = <u32>parent;
  for (; length >= 4; length -= 4, text += 4) hash = (rotl(hash, 13) ^ load<u32>(text)) * spread;
  hash = (rotl(hash, 13) ^ (load<u32>(text) & ((1 << (8 * <u32>length)) - 1))) * spread;
  return buckets + ((hash >>> (32 - BUCKET_BITS)) << 2);
}

/** Makes the zeroed record at `key` the key that names `field` inside `parent`. Its text must stay where it is. */
export function addKey(key: usize, parent: usize, field: usize, text: usize, length: usize): void {
  const bucket = bucketOf(parent, text, length);
  store<u32>(key, field, KEY_FIELD);
  store<u32>(key, parent, KEY_PARENT);
  store<u32>(key, text, KEY_TEXT);
  store<u32>(key, length, KEY_LENGTH);
  store<u32>(key, load<u32>(bucket), KEY_NEXT_IN_BUCKET);
  store<u32>(bucket, key);
}

/** Whether the text at `at` is the lead of `key`, with the value right after it. `key` may be 0, or have no lead. */
// @inline
export function leadsTo(key: usize, at: usize): bool {
  if (key === 0) return false;
  const length = load<u32>(key, KEY_LEAD_LENGTH);
  const low = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(key, KEY_LEAD)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(at, 16), v128.load(key, KEY_LEAD + 16)));
  const same = <u32>ctz(~(low | (high << 16)));
  if (length - 1 >= same) {
    if (same < 32 || length === 0 || !isSame(at, key + KEY_LEAD, length)) return false;
  }
  return load<u8>(at + length) > SPACE;
}

/** Parses the key and colon at `at`, and returns the key, or 0 if it is unknown or not valid. */
export function findKey(parent: usize, at: usize): usize {
  const text = skipBlanks(at);
  const end = load<u8>(text) === QUOTE ? skipString(text) : 0;
  if (end === 0) return 0;
  const colon = skipBlanks(end);
  if (load<u8>(colon) !== COLON) return 0;
  valueAt = skipBlanks(colon + 1);

  const length = end - text;
  let key: usize = load<u32>(bucketOf(parent, text, length));
  for (; key !== 0; key = load<u32>(key, KEY_NEXT_IN_BUCKET)) {
    const isAlike = load<u32>(key, KEY_PARENT) === parent && load<u32>(key, KEY_LENGTH) === length;
    if (isAlike && isSame(text, load<u32>(key, KEY_TEXT), length)) break;
  }
  if (key !== 0 && valueAt - at <= LONGEST_LEAD) {
    copyShort(key + KEY_LEAD, at, valueAt - at);
    store<u32>(key, valueAt - at, KEY_LEAD_LENGTH);
  }
  return key;
}
