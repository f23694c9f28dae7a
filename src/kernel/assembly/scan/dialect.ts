// What the scanner is told of its input. The owner also fills the tables from `CLASSES` to `LABELS`.
import { CLASSES } from './memory';

/** The bits of a byte's class. A filler is a byte that a row of empty cells may hold. */
export const BLANK: u8 = 1;
export const FILLER: u8 = 2;

/** The bits of `rules`; csv/scanner-setup.ts has the same list, and says what each means. */
export const SKIPS_INITIAL_SPACE = 1;
export const TRIMS_START = 2;
export const TRIMS_END = 4;
export const NOTES_QUOTING = 8;
export const ENDS_AT_LF = 16;
export const ENDS_AT_CRLF = 32;
export const ENDS_AT_CR = 64;
export const ENDS_AT_CR_CR_LF = 128;
export const SKIPS_BLANK_LINES = 256;
export const LEAVES_EMPTY_ROWS = 512;
export const LEAVES_DAMAGE = 1024;
export const KEEPS_WIDTHS = 2048;
export const LEAVES_QUOTED_ROWS = 4096;
export const ENDS_LOOSELY = 8192;

/** The delimiter's first byte, and its length. */
export let delimiter: u8 = 0;
export let delimiterLength: usize = 1;
export let quote: u8 = 0;
export let comment: u8 = 0;
export let rules = 0;
/** The length of a line end that is not LF or CRLF, or else 0. Beside such a one, CR and LF are text. */
export let ownEndLength: usize = 0;

/** The fields in a regular row, and how many of the last are spare, and must be empty. */
export let fields: usize = 0;
export let spare: usize = 0;
export let longestRecord: usize = 0;

/** A row is left if it has a word in this field, which is past the last if there is none, or starts with a label. */
export let typedField: usize = 0;
export let labelCount: usize = 0;

export function setDialect(
  first: u8,
  length: usize,
  quoteByte: u8,
  commentByte: u8,
  ruleBits: i32,
  endLength: usize,
): void {
  ownEndLength = endLength;
  delimiter = first;
  delimiterLength = length;
  quote = quoteByte;
  comment = commentByte;
  rules = ruleBits;
}

export function setRowShape(
  fieldCount: usize,
  spareCount: usize,
  maxRecordSize: usize,
  typed: usize,
  labels: usize,
): void {
  fields = fieldCount;
  spare = spareCount;
  longestRecord = maxRecordSize;
  typedField = typed;
  labelCount = labels;
}

// @inline
export function hasClass(at: usize, bit: u8): bool {
  return (load<u8>(<usize>load<u8>(at), CLASSES) & bit) !== 0;
}

/** Whether the bytes at `at` are those of a pattern: 16 bytes, then a mask of the bits that count. */
// @inline
export function matches(at: usize, pattern: usize): bool {
  return !v128.any_true(v128.and(v128.xor(v128.load(at), v128.load(pattern)), v128.load(pattern, 16)));
}
