// Sorts a block of records by their keys. Its owner is spill/fast-sort.ts, and its plain twin is spill/block.ts.
// An entry has four bytes of a record's key in its high half, and the record's address in its low one.
import { copyValue } from './lib/bytes';

/** Fewer records than this are sorted by insertion. */
const FEW: usize = 40;
/** Keys that agree for longer are left to the plain code, which needs no stack for them. */
const DEEPEST: usize = 1024;
const COUNTS = memory.data(4 * 4 * 256, 16);

// These three read the sizes of spill/records.ts.
// @inline
function sizeAt(at: usize): usize {
  return load<u8>(at) < 0xff ? <usize>load<u8>(at) : <usize>load<u32>(at, 1);
}

// @inline
function afterSize(at: usize): usize {
  return at + (load<u8>(at) < 0xff ? 1 : 5);
}

// @inline
function lengthOf(record: usize): usize {
  return afterSize(afterSize(record)) + sizeAt(record) - record;
}

function insertionSort(from: usize, to: usize): void {
  for (let next = from + 8; next < to; next += 8) {
    const entry = load<u64>(next);
    let place = next;
    for (; place > from && load<u64>(place - 8) > entry; place -= 8) store<u64>(place, load<u64>(place - 8));
    store<u64>(place, entry);
  }
}

/** One stable pass for each byte in which the entries differ, the lowest first. `spare` has room for them all. */
function radixSort(from: usize, to: usize, spare: usize): void {
  const size = to - from;
  memory.fill(COUNTS, 0, 4 * 4 * 256);
  for (let at = from; at < to; at += 8) {
    for (let byte: usize = 0; byte < 4; byte++) {
      const count = COUNTS + 1024 * byte + 4 * <usize>load<u8>(at + byte, 4);
      store<u32>(count, load<u32>(count) + 8);
    }
  }
  let source = from;
  let target = spare;
  for (let byte: usize = 0; byte < 4; byte++) {
    const table = COUNTS + 1024 * byte;
    if (<usize>load<u32>(table + 4 * <usize>load<u8>(source + byte, 4)) === size) continue;
    for (let count = table, place = target; count < table + 1024; count += 4) {
      const length = load<u32>(count);
      store<u32>(count, place);
      place += length;
    }
    for (let at = source; at < source + size; at += 8) {
      const count = table + 4 * <usize>load<u8>(at + byte, 4);
      const place = load<u32>(count);
      store<u64>(place, load<u64>(at));
      store<u32>(count, place + 8);
    }
    const filled = target;
    target = source;
    source = filled;
  }
  if (source !== from) memory.copy(from, source, size);
}

/** Sorts by the four bytes of the keys from `depth` on, and then each stretch that ties by the next four. */
function sortEntries(from: usize, to: usize, spare: usize, depth: usize): bool {
  if (depth > DEEPEST) return false;
  for (let at = from; at < to; at += 8) {
    const sizes = afterSize(load<u32>(at));
    const left = <i32>min<usize>(sizeAt(sizes) - depth, 4);
    store<u32>(at, bswap<u32>(load<u32>(afterSize(sizes) + depth)) & <u32>((<u64>u32.MAX_VALUE) << (32 - 8 * left)), 4);
  }
  if (to - from < 8 * FEW) insertionSort(from, to);
  else radixSort(from, to, spare);
  for (let first = from, last = from + 8; first < to; first = last, last += 8) {
    while (last < to && load<u32>(last, 4) === load<u32>(first, 4)) last += 8;
    // No key is the start of another, so if one of these ends here, they all do.
    const isTie = last - first > 8 && sizeAt(afterSize(load<u32>(first))) > depth + 4;
    if (isTie && !sortEntries(first, last, spare, depth + 4)) return false;
  }
  return true;
}

/** Writes the `size` bytes of records to `sorted`, unless it returns false. `entries` has 16 bytes for each record. */
export function sortRecords(records: usize, size: usize, entries: usize, sorted: usize): bool {
  let end = entries;
  for (let record = records; record < records + size; record += lengthOf(record), end += 8) store<u32>(end, record);
  if (!sortEntries(entries, end, end, 0)) return false;
  for (let at = entries, to = sorted; at < end; at += 8) to = copyValue(0, to, load<u32>(at), lengthOf(load<u32>(at)));
  return true;
}
