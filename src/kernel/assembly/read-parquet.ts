// The loops over values and cells in reading Parquet. Its owners are fast-print.ts and fast-rows.ts in
// formats/parquet/reading.
import { copyValue } from './lib/bytes';
import { findDigits, printDigits, printDoubles } from './read-parquet/doubles';
import { printDate, printTimestamp } from './read-parquet/moments';
import { printDecimal } from './read-parquet/numbers';

// Exported only to keep them from being inlined into one function, whose loops V8 would give fewer registers.
export { findDigits, printDigits };

const DECIMAL: u32 = 0;
const DOUBLE: u32 = 1;
const DATE: u32 = 2;
const UTC_TIMESTAMP: u32 = 4;

/**
 * Prints the values `from` up to `count`, of `width` bytes each. Value `i` goes to `text` plus word `i` of `offsets`,
 * and sets the next word. It stops at one that plain code must print, and returns its index, or else `count`.
 */
export function printValues(
  form: u32,
  scale: u32,
  values: usize,
  width: u32,
  from: u32,
  count: u32,
  text: usize,
  offsets: usize,
): u32 {
  if (form === DOUBLE) return printDoubles(values, from, count, text, offsets);
  let to = text + load<u32>(offsets + (from << 2));
  for (let index = from; index < count; index++) {
    const value = width === 8 ? load<i64>(values + (index << 3)) : <i64>load<i32>(values + (index << 2));
    if (form === DECIMAL) to = printDecimal(to, value, scale);
    else if (form === DATE) to = printDate(to, value);
    else to = printTimestamp(to, value, scale, form === UTC_TIMESTAMP);
    if (to === 0) return index;
    store<u32>(offsets + (index << 2), to - text, 4);
  }
  return count;
}

/** A column's words: the addresses of its ids and of its entries. */
const COLUMN_SIZE: usize = 8;

/**
 * Turns `count` texts into entries of 8 bytes: a text's address, and its length with its kind in the top byte. A
 * text lies at `base` plus its start.
 */
export function makeEntries(entries: usize, count: usize, starts: usize, ends: usize, kinds: usize, base: usize): void {
  for (let index: usize = 0; index < count; index++) {
    const start = load<u32>(starts + (index << 2));
    const length = load<u32>(ends + (index << 2)) - start;
    store<u32>(entries + (index << 3), base + start);
    store<u32>(entries + (index << 3), length | ((<u32>load<u8>(kinds + index)) << 24), 4);
  }
}

/**
 * Lays out up to `rows` rows as a batch, whose text starts at `text`. It ends with the row that brings it to `enough`
 * bytes, or before one that would take it past `most`. Returns the number of rows.
 */
export function joinRows(
  columns: usize,
  width: usize,
  rows: usize,
  text: usize,
  offsets: usize,
  kinds: usize,
  enough: usize,
  most: usize,
): usize {
  const lastColumn = columns + width * COLUMN_SIZE;
  let size: usize = 0;
  let row: usize = 0;
  for (; row < rows && size < enough; row++) {
    for (let column = columns; column < lastColumn; column += COLUMN_SIZE) {
      const entry = load<u64>(load<u32>(column, 4) + (load<i32>(load<u32>(column) + (row << 2)) << 3));
      const length = <usize>(entry >> 32) & 0xffffff;
      if (size + length > most) return row;
      size = copyValue(0, text + size, <usize>entry, length) - text;
      offsets += 4;
      store<u32>(offsets, size);
      store<u8>(kinds++, <u8>(entry >> 56));
    }
  }
  return row;
}
