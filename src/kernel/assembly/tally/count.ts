// Counts a column's values. Its owner is sniff/stats/fast-counter.ts, and its plain twin is sniff/stats/value-counts.ts.
import { copyValue, word } from '../lib/bytes';
import { entrySize, HASH, LONGEST_VALUE, lengthOf, SHAPE, TEXT } from './entry';

/**
 * A table has the number of its entries and their size, a bit for each slot that is in use, the slots, and the entries.
 * The bits stay in the cache where the slots do not, and most values that are new need no more than those.
 */
const IN_USE: usize = 64;
const SLOT_COUNT: u32 = 1 << 16;
/** Zeros up to here make a table empty. */
export const SLOTS: usize = IN_USE + SLOT_COUNT / 8;
export const ENTRIES: usize = SLOTS + 2 * SLOT_COUNT;
/** A slot has 16 bits, for an entry's offset in units of eight bytes. */
const ENTRIES_SIZE: usize = 8 * 0xffff;
export const TABLE_SIZE: usize = ENTRIES + ENTRIES_SIZE + entrySize(LONGEST_VALUE);

const MIXER: u32 = 0x9e3779b1;

/** From an offset of 8 less a length, this has that many bytes of ones and then zeros. */
const MASKS = memory.data(16, 16);
store<u64>(MASKS, u64.MAX_VALUE);

// @inline
function mix(hash: u32, part: u32): u32 {
  const mixed = (hash ^ part) * MIXER;
  return mixed ^ (mixed >> 15);
}

/** The same as plain code's. `head` is the first eight bytes, padded with zeros. */
// @inline
function hashOf(from: usize, length: usize, head: u64, shape: u32): u32 {
  let hash = mix(shape * MIXER, <u32>head);
  for (let at: usize = 4; at + 4 < length; at += 4) hash = mix(hash, load<u32>(from + at));
  return select<u32>(mix(hash, load<u32>(from + length - 4)), hash, length > 4);
}

/** Whether two texts of more than eight bytes are equal after the first eight. */
// @inline
function sameRest(a: usize, b: usize, length: usize): bool {
  let different = load<u64>(a + length - 8) ^ load<u64>(b + length - 8);
  for (let at: usize = 8; at + 8 < length; at += 8) different |= load<u64>(a + at) ^ load<u64>(b + at);
  return different === 0;
}

/** Whether a table has more than `most` entries, or no room for another. */
// @inline
export function isFull(table: usize, most: u32): bool {
  return load<u32>(table) > most || load<u32>(table, 4) > ENTRIES_SIZE;
}

/** How many rows of the latest call have a value that is too long for an entry. */
export let longCount: u32 = 0;

/**
 * The cells of a run are hashed before any is looked up, so that the lookups can wait for memory side by side. A note
 * has a cell's address, and its hash, its shape and its first eight bytes where an entry has those.
 */
const RUN: u32 = 128;
const NOTE_SIZE: usize = 24;
const NOTES = memory.data(RUN * <u32>NOTE_SIZE, 16);

/** Makes the notes of `count` cells, which are `width` apart. */
export function noteCells(values: usize, offsets: usize, kinds: usize, kind: u32, width: u32, count: u32): void {
  for (let note = NOTES, cell: usize = 0; note < NOTES + count * NOTE_SIZE; note += NOTE_SIZE, cell += width) {
    const from = values + word(offsets, cell);
    const length = word(offsets, cell + 1) - word(offsets, cell);
    const shape = ((<u32>length) << 3) | (kinds === 0 ? kind : <u32>load<u8>(kinds + cell));
    const head = load<u64>(from) & load<u64>(MASKS + 8 - min<usize>(length, 8));
    store<u32>(note, from);
    store<u32>(note, length > LONGEST_VALUE ? 0 : hashOf(from, length, head, shape), HASH);
    store<u32>(note, shape, SHAPE);
    store<u64>(note, head, TEXT);
  }
}

/** Counts the noted cells, the first of which is in `row`, until the table is full. Returns how many it took. */
export function countNoted(table: usize, most: u32, count: u32, row: u32, longs: usize): u32 {
  for (let index: u32 = 0; index < count; index++) {
    const note = NOTES + index * NOTE_SIZE;
    const length = lengthOf(note);
    if (length - 1 >= LONGEST_VALUE) {
      if (length > 0) store<u32>(longs + (longCount++ << 2), row + index);
      continue;
    }
    let slot = <u32>load<u16>(note, HASH);
    let entry: usize = 0;
    for (; (load<u8>(table + (slot >> 3), IN_USE) >> <u8>(slot & 7)) & 1; slot = (slot + 1) & (SLOT_COUNT - 1)) {
      entry = table + ENTRIES + ((<usize>load<u16>(table + (slot << 1), SLOTS)) << 3);
      const isAlike = !v128.any_true(v128.xor(v128.load(entry, HASH), v128.load(note, HASH)));
      if (isAlike && (length <= 8 || sameRest(entry + TEXT, load<u32>(note), length))) break;
      entry = 0;
    }
    if (entry !== 0) {
      store<f64>(entry, load<f64>(entry) + 1);
      continue;
    }
    const size = load<u32>(table, 4);
    entry = table + ENTRIES + size;
    store<u16>(table + (slot << 1), size >> 3, SLOTS);
    store<u8>(table + (slot >> 3), load<u8>(table + (slot >> 3), IN_USE) | (1 << (<u8>(slot & 7))), IN_USE);
    store<f64>(entry, 1);
    store<u64>(entry, load<u64>(note, HASH), HASH);
    store<u64>(copyValue(TEXT, entry, load<u32>(note), length) + TEXT, 0);
    store<u32>(table, load<u32>(table) + 1);
    store<u32>(table, size + entrySize(length), 4);
    if (isFull(table, most)) return index + 1;
  }
  return count;
}

/**
 * Counts the cells at `offsets`, `width` apart, from `row` on. `kinds` is 0 where they all have the kind `kind`. It
 * lists the rows with long values at `longs`, and returns the row at which it stopped: early, if the table is full.
 */
export function countCells(
  table: usize,
  most: u32,
  values: usize,
  offsets: usize,
  kinds: usize,
  kind: u32,
  width: u32,
  row: u32,
  rows: u32,
  longs: usize,
): u32 {
  longCount = 0;
  while (row < rows && !isFull(table, most)) {
    const count = min(RUN, rows - row);
    noteCells(values, offsets + 4 * row * width, kinds === 0 ? 0 : kinds + row * width, kind, width, count);
    row += countNoted(table, most, count, row, longs);
  }
  return row;
}
