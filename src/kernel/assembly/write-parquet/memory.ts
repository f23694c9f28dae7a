// The tables of the column at hand, each with an item for a row or an entry. The owner reads the first five.

const CAPACITY: usize = 1 << 16;

export const IDS: usize = 1 << 16;
export const STARTS: usize = IDS + 4 * CAPACITY;
export const ENDS: usize = STARTS + 4 * CAPACITY;
export const KINDS: usize = ENDS + 4 * CAPACITY;
/** The entries that plain code must look at. */
export const PICKED: usize = KINDS + CAPACITY;

/** An entry's first eight bytes, padded with zeros. */
export const HEADS: usize = PICKED + 4 * CAPACITY;
/** Up to two for a row. */
export const SLOTS: usize = HEADS + 8 * CAPACITY;
/** An entry's value as a count of units, and the decimal place of those, or `UNREAD`. */
export const UNITS: usize = SLOTS + 8 * CAPACITY;
export const SCALES: usize = UNITS + 8 * CAPACITY;
export const DOUBLES: usize = SCALES + CAPACITY;
/** The entries in their stored type. */
export const VALUES: usize = DOUBLES + 8 * CAPACITY;
/** Texts as a page has them. */
export const PAGE: usize = VALUES + 8 * CAPACITY;
export const PAGE_ROOM: usize = 18 * CAPACITY;
/** The row group, as formats/parquet/writing/cells.ts lays it out. Places in it count from here. */
export const CELLS: usize = PAGE + PAGE_ROOM + 64;

export const UNREAD: u8 = 0xff;

export const STRING: u32 = 0;
export const NUMBER: u32 = 1;
export const NULL: u32 = 3;
export const DATE: u32 = 5;
export const DATETIME: u32 = 6;
