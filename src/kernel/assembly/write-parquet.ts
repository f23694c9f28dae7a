// The loops over cells and entries in writing Parquet. Its owner is formats/parquet/writing/fast-chunks.ts.
import { copyValue } from './lib/bytes';
import { wholePowerOfTen } from './lib/doubles';
import {
  CELLS,
  DOUBLES,
  ENDS,
  PAGE,
  PAGE_ROOM,
  PICKED,
  SCALES,
  STARTS,
  UNITS,
  UNREAD,
  VALUES,
} from './write-parquet/memory';

export { addRows, clearEntries, hasNulls } from './write-parquet/entries';
export { CELLS, ENDS, IDS, KINDS, PAGE, PICKED, STARTS, VALUES } from './write-parquet/memory';
export { readMoments } from './write-parquet/moments';
export { readNumbers } from './write-parquet/numbers';

/**
 * Stores each entry that has been read at its place among `VALUES`: as a double if `scale` is negative, else as an
 * integer of `width` bytes that counts units of that decimal place. The type must hold them.
 */
export function storeValues(entries: u32, width: u32, scale: i32): void {
  for (let entry: u32 = 0; entry < entries; entry++) {
    const ownScale = load<u8>(entry, SCALES);
    if (ownScale === UNREAD) continue;
    const value =
      scale < 0 ? load<i64>(entry << 3, DOUBLES) : load<i64>(entry << 3, UNITS) * wholePowerOfTen(scale - ownScale);
    if (width === 8) store<i64>(entry << 3, value, VALUES);
    else store<i32>(entry << 2, <i32>value, VALUES);
  }
}

/** Puts the texts of `count` picked entries in `PAGE`, each after its length. Returns their size, or -1 if too large. */
export function gatherTexts(count: u32): i32 {
  let size: usize = 0;
  for (let index: u32 = 0; index < count; index++) {
    const entry = load<u32>(index << 2, PICKED);
    const start = load<u32>(entry << 2, STARTS);
    const length = load<u32>(entry << 2, ENDS) - start;
    if (size + 4 + length > PAGE_ROOM) return -1;
    store<u32>(size, length, PAGE);
    size = copyValue(PAGE, size + 4, CELLS + start, length);
  }
  return <i32>size;
}
