/** A worksheet's own limits. */
export const MAX_SHEET_ROWS = 1_048_576;
export const MAX_SHEET_COLUMNS = 16_384;
/** In UTF-16 code units, as Excel counts. */
export const MAX_CELL_LENGTH = 32_767;
/** The digits of a number that a spreadsheet keeps. */
export const MAX_DIGITS = 15;

export const MIB = 1024 * 1024;

/** Limits on reading, which stop a small archive from taking all memory or filling the disk. */
export const MAX_SHARED_STRINGS_SIZE = 512 * MIB;
/** Of the parts that describe a workbook: its list of sheets, its relationships and its styles. */
export const MAX_DESCRIPTION_SIZE = 64 * MIB;
export const MAX_TAG_LENGTH = MIB;
/** Tags, entities and the like in one row or string. Each costs the XML parser many times its own size. */
export const MAX_RECORD_MARKUP = 1_000_000;
export const MAX_XML_DEPTH = 256;
/** The cells of all rows that a sheet leaves out between those that it stores. */
export const MAX_GAP_CELLS = 100_000_000;
/** The cells that a sheet's repeat counts or merged areas make, and the bytes of the repeated ones. */
export const MAX_COPIED_CELLS = 50_000_000;
export const MAX_COPIED_SIZE = 1024 * MIB;
export const MAX_MERGES = 1_000_000;
export const MAX_SHEETS = 100_000;
