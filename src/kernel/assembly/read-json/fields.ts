// A field is a record with these parts.
/** Which `TAKES_` bits it has. */
export const FIELD_TAKES = 0;
/** The row that it last had a value in, and that value's start and end. */
export const FIELD_ROW = 8;
export const FIELD_START = 16;
export const FIELD_END = 20;
export const FIELD_SIZE = 24;

export const TAKES_NULL = 1;
export const TAKES_VALUE = 2;
/** An object with members is either entered, or taken whole like an array. */
export const TAKES_MEMBERS = 4;
export const TAKES_WHOLE_OBJECT = 8;

/** The numbers of `Kind` in table/batch.ts. */
export const KIND_STRING: u8 = 0;
export const KIND_NUMBER: u8 = 1;
export const KIND_BOOLEAN: u8 = 2;
export const KIND_NULL: u8 = 3;
export const KIND_JSON: u8 = 4;
