// The numbers of the zip format (PKWARE's APPNOTE 6.3) that the reader and the writer share.

export const LOCAL_HEADER = 0x04034b50;
export const DATA_DESCRIPTOR = 0x08074b50;
export const DIRECTORY_ENTRY = 0x02014b50;
export const ZIP64_END = 0x06064b50;
export const ZIP64_LOCATOR = 0x07064b50;
export const END = 0x06054b50;

export const ZIP64_EXTRA = 1;
/** A field that holds its largest value has its real one in a zip64 record. */
export const MAX_16 = 0xffff;
export const MAX_32 = 0xffffffff;

export const STORED = 0;
export const DEFLATED = 8;
