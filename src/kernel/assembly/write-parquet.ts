// The loops over cells and entries in writing Parquet. Its owner is formats/parquet/writing/fast-chunks.ts.
import { wholePowerOfTen } from './lib/doubles';
import { DOUBLES, SCALES, UNITS, UNREAD, VALUES } from './write-parquet/memory';

export { addRows, clearEntries, hasNulls } from './write-parquet/entries';
export { CELLS, ENDS, IDS, KINDS, PICKED, STARTS, VALUES } from './write-parquet/memory';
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
