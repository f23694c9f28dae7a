// Counts a column's short values in a table of fixed size, so that plain code sees each with its count, and not each
// cell. Its owner is sniff/stats/fast-counter.ts, and its plain twin is `addColumn` in sniff/stats/value-counts.ts.
// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit literals
import { word } from './lib/bytes';

/** A slot holds a value, padded with zeros; then a byte with its length times 8 plus its kind; then its count. */
const SLOT_BITS: usize = 5;
const LONGEST: usize = 27;
const COUNT: usize = 28;
const INDEX_BITS: u64 = 12;
const SLOTS_SIZE: usize = 1 << (<usize>INDEX_BITS + SLOT_BITS);
/** After a table's slots comes the number of those in use, which stays low enough for short searches. */
const MOST_USED: u32 = 2048;

export const TABLE_SIZE: usize = SLOTS_SIZE + 64;

/** From an offset of 32 less a length, this has that many bytes of ones and then zeros. */
const MASKS = memory.data(64, 16);
memory.fill(MASKS, 0xff, 32);

// @inline
function firstSlot(key: u64): usize {
  return (<usize>((key * 0x9e3779b97f4a7c15) >> (64 - INDEX_BITS))) << SLOT_BITS;
}

// @inline
function nextSlot(at: usize): usize {
  return (at + (1 << SLOT_BITS)) & (SLOTS_SIZE - 1);
}

/** Counts a value of up to eight bytes. Returns 1 if it is new. */
// @inline
function countShort(table: usize, from: usize, length: usize, shape: u32): u32 {
  const key = load<u64>(from) & load<u64>(MASKS + 32 - length);
  let at = firstSlot(key ^ (key >> 29));
  while (load<u64>(table + at) !== key || load<u8>(table + at, LONGEST) !== shape) {
    if (load<u32>(table + at, COUNT) === 0) {
      store<u64>(table + at, key);
      store<u8>(table + at, shape, LONGEST);
      break;
    }
    at = nextSlot(at);
  }
  return countSlot(table + at);
}

/** The same for one of up to `LONGEST`. */
// @inline
function countLonger(table: usize, from: usize, length: usize, shape: u32): u32 {
  const first = load<u64>(from);
  const second = load<u64>(from, 8) & load<u64>(MASKS + 40 - length);
  const third = load<u64>(from, 16) & load<u64>(MASKS + 48 - length);
  const last = (load<u32>(from, 24) & load<u32>(MASKS + 56 - length)) | (shape << 24);
  const mixed =
    (first * 0xc2b2ae3d27d4eb4f) ^ (second * 0x165667b19e3779f9) ^ ((third + ((<u64>last) << 33)) * 0x27d4eb2f165667c5);
  let at = firstSlot(mixed ^ (mixed >> 32));
  while (true) {
    const slot = table + at;
    const difference = (load<u64>(slot) ^ first) | (load<u64>(slot, 8) ^ second) | (load<u64>(slot, 16) ^ third);
    if ((difference | <u64>(load<u32>(slot, 24) ^ last)) === 0) break;
    if (load<u32>(slot, COUNT) !== 0) {
      at = nextSlot(at);
      continue;
    }
    store<u64>(slot, first);
    store<u64>(slot, second, 8);
    store<u64>(slot, third, 16);
    store<u32>(slot, last, 24);
    break;
  }
  return countSlot(table + at);
}

// @inline
function countSlot(slot: usize): u32 {
  const count = load<u32>(slot, COUNT);
  store<u32>(slot, count + 1, COUNT);
  return <u32>(count === 0);
}

/** How many rows of the latest call have a value that is too long for a slot. */
export let longCount: u32 = 0;

/**
 * Counts the cells at `offsets`, `width` apart, from `row` on. `kinds` is 0 where they all have the kind `kind`. It
 * lists the rows with long values at `longs`, and returns the row at which it stopped: early, if the table is full.
 */
export function countCells(
  table: usize,
  values: usize,
  offsets: usize,
  kinds: usize,
  kind: u32,
  width: u32,
  row: u32,
  rows: u32,
  longs: usize,
): u32 {
  let used = load<u32>(table, SLOTS_SIZE);
  let long: u32 = 0;
  for (; row < rows && used < MOST_USED; row++) {
    const cell = row * width;
    const start = word(offsets, cell);
    const length = word(offsets, cell + 1) - start;
    if (length - 1 >= LONGEST) {
      if (length > 0) store<u32>(longs + (long++ << 2), row);
      continue;
    }
    const shape = ((<u32>length) << 3) | (kinds === 0 ? kind : <u32>load<u8>(kinds + cell));
    used +=
      length <= 8
        ? countShort(table, values + start, length, shape)
        : countLonger(table, values + start, length, shape);
  }
  store<u32>(table, used, SLOTS_SIZE);
  longCount = long;
  return row;
}

/** Empties a table into the form that `addPacked` takes. Returns the end of that, at most `TABLE_SIZE` further on. */
export function drain(table: usize, to: usize): usize {
  let used = load<u32>(table, SLOTS_SIZE);
  store<u32>(table, 0, SLOTS_SIZE);
  for (let slot = table; used > 0; slot += 1 << SLOT_BITS) {
    if (load<u32>(slot, COUNT) === 0) continue;
    const shape = <u32>load<u8>(slot, LONGEST);
    store<f64>(to, <f64>load<u32>(slot, COUNT));
    store<u32>(to, shape, 8);
    v128.store(to, v128.load(slot), 12);
    v128.store(to, v128.load(slot, 16), 28);
    to += 12 + (shape >> 3);
    v128.store(slot, i32x4.splat(0));
    v128.store(slot, i32x4.splat(0), 16);
    used--;
  }
  return to;
}
