// The fast writer of JSON rows. Its owner is formats/json/fast-writer.ts, which lays out the slots.
import { copyShort } from './lib/bytes';

// A slot says how to write one value of each row. The label is all that stands between it and the value before.
const SLOT_MODE = 0;
/** The distance from a row's first offset to this cell's. */
const SLOT_CELL = 4;
const SLOT_LABEL_LENGTH = 8;
/** The address of the whole label, whose first bytes are in the slot too. */
const SLOT_LABEL = 12;
const SLOT_LABEL_HEAD = 16;
const LABEL_HEAD_SIZE: usize = 32;
const SLOT_SIZE = 48;

// The label of a TEXT slot ends with the opening quote. GIVEN goes by each cell's kind.
const TEXT: u32 = 0;
const NUMBER: u32 = 1;
const COMMA_NUMBER: u32 = 2;
const BOOLEAN: u32 = 3;

/** A bit for each kind that is written without quotes: number, boolean and JSON. */
const BARE_KINDS = 0b10110;
const NULL_KIND: u8 = 3;
const MISFIT_KIND: u8 = 0x40;

const QUOTE: u8 = 0x22;
const BACKSLASH: u8 = 0x5c;
const COMMA: u8 = 0x2c;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const OPEN_BRACE: u8 = 0x7b;
const NULL_WORD: u32 = 0x6c6c756e;
const TRUE_WORD: u64 = 0x65757274;
const FALSE_WORD: u64 = 0x65736c6166;

/** A double holds any number that is written in fewer bytes than this, and has no exponent. */
const SHORT_NUMBER: usize = 16;

/** The letters that stand for the bytes 8 to 13 after a backslash. */
const ESCAPE_LETTERS = memory.data<u8>([0x62, 0x74, 0x6e, 0, 0x66, 0x72]);

let slots: usize = 0;
let slotsEnd: usize = 0;
let doubts: usize = 0;
let firstOffset: usize = 0;
let kinds: usize = 0;

/** How many cells the latest call wrote as numbers unchecked. Their indexes are at `doubts`. */
export let doubtCount: usize = 0;

/** After the `count` slots comes one more, whose label ends the row. */
export function setLayout(slotsAt: usize, count: usize, doubtsAt: usize): void {
  slots = slotsAt;
  slotsEnd = slotsAt + count * SLOT_SIZE;
  doubts = doubtsAt;
}

/** Marks the bytes that JSON strings must escape. */
// @inline
function specialBytes(bytes: v128): v128 {
  // The exclusive or swaps the quote with the space, which puts it next to the control characters.
  const swapped = v128.xor(bytes, i8x16.splat(0x02));
  return v128.or(i8x16.le_u(swapped, i8x16.splat(0x20)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
}

/** The address of the first byte to escape, or one at or after `end`. */
function findSpecial(from: usize, end: usize): usize {
  for (; from < end; from += 32) {
    const low = specialBytes(v128.load(from));
    const high = specialBytes(v128.load(from, 16));
    if (v128.any_true(v128.or(low, high))) return from + ctz(i8x16.bitmask(low) | (i8x16.bitmask(high) << 16));
  }
  return from;
}

// @inline
function writeEscape(to: usize, byte: u8): usize {
  store<u8>(to, BACKSLASH);
  const letter = byte >= 0x20 ? byte : <u32>(byte - 8) < 6 ? load<u8>(ESCAPE_LETTERS + byte - 8) : 0;
  if (letter !== 0) {
    store<u8>(to, letter, 1);
    return to + 2;
  }
  const low = byte & 15;
  store<u32>(to, 0x30303075 + ((<u32>byte >> 4) << 24), 1);
  store<u8>(to, low + (low < 10 ? ZERO : 0x57), 5);
  return to + 6;
}

/** Writes the inside of a string. */
// @inline
function writeEscaped(to: usize, from: usize, end: usize): usize {
  for (;;) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const clean = <usize>ctz(i8x16.bitmask(specialBytes(bytes)) | 0x10000);
    if (from + clean >= end) break;
    from += clean;
    to += clean;
    if (clean < 16) to = writeEscape(to, load<u8>(from++));
  }
  return to + end - from;
}

// @inline
function writeString(to: usize, from: usize, end: usize): usize {
  store<u8>(to, QUOTE);
  to = writeEscaped(to + 1, from, end);
  store<u8>(to, QUOTE);
  return to + 1;
}

// @inline
function writeLabel(to: usize, slot: usize): usize {
  const length = <usize>load<u32>(slot, SLOT_LABEL_LENGTH);
  v128.store(to, v128.load(slot, SLOT_LABEL_HEAD));
  v128.store(to, v128.load(slot, SLOT_LABEL_HEAD + 16), 16);
  if (length > LABEL_HEAD_SIZE) copyShort(to, load<u32>(slot, SLOT_LABEL), length);
  return to + length;
}

/** Copies a cell of 1 to 15 bytes, and tells whether it is a number with no exponent. `point` becomes a point. */
// @inline
function copyNumber(to: usize, from: usize, length: usize, point: u8): bool {
  const bytes = v128.load(from);
  v128.store(to, bytes);
  const sign = <usize>(load<u8>(from) === MINUS);
  // The sum puts the digits at the top of the signed range. The byte after the cell counts as no digit.
  const digits = i8x16.bitmask(i8x16.gt_s(i8x16.add(bytes, i8x16.splat(0x46)), i8x16.splat(0x75)));
  const stops = ~(digits | <i32>sign) | (1 << (<i32>length));
  const wholeEnd = <usize>ctz(stops);
  const mostDigits = select<usize>(1, SHORT_NUMBER, load<u8>(from + sign) === ZERO);
  if (wholeEnd - sign - 1 >= mostDigits) return false;
  if (wholeEnd === length) return true;
  store<u8>(to + wholeEnd, POINT);
  return load<u8>(from + wholeEnd) === point && <usize>ctz(stops & (stops - 1)) === length && wholeEnd + 1 < length;
}

/** Copies a cell in lower case, and tells whether it is a boolean. */
// @inline
function copyBoolean(to: usize, from: usize, length: usize): bool {
  const word = load<u64>(from) | 0x2020202020;
  store<u64>(to, word);
  return length === 4 ? (word & 0xffffffff) === TRUE_WORD : length === 5 && (word & 0xffffffffff) === FALSE_WORD;
}

/**
 * Writes a cell of a typed column that the quick checks did not pass: as text if its owner has marked it as a misfit,
 * else as a number, on trust.
 */
// @inline
function writeDoubtful(to: usize, from: usize, end: usize, offset: usize, mode: u32): usize {
  const cell = (offset - firstOffset) >> 2;
  if (load<u8>(kinds + cell) === MISFIT_KIND) return writeString(to, from, end);
  store<u32>(doubts + (doubtCount++ << 2), cell);
  const after = copyShort(to, from, end - from);
  if (mode === COMMA_NUMBER) for (; to < after; to++) if (load<u8>(to) === COMMA) store<u8>(to, POINT);
  return after;
}

// @inline
function writeNull(to: usize): usize {
  store<u32>(to, NULL_WORD);
  return to + 4;
}

// @inline
function writeGiven(to: usize, from: usize, end: usize, offset: usize): usize {
  const kind = load<u8>(kinds + ((offset - firstOffset) >> 2));
  if (kind === NULL_KIND) return writeNull(to);
  return (BARE_KINDS >> kind) & 1 ? copyShort(to, from, end - from) : writeString(to, from, end);
}

/** `special` is the address of the first byte to escape in this row or after it. */
// @inline
function writeValue(to: usize, from: usize, end: usize, offset: usize, mode: u32, special: usize): usize {
  const length = end - from;
  if (mode === TEXT) {
    to = end <= special ? copyShort(to, from, length) : writeEscaped(to, from, end);
    store<u8>(to, QUOTE);
    return to + 1;
  }
  if (mode <= COMMA_NUMBER) {
    if (length - 1 < SHORT_NUMBER - 1 && copyNumber(to, from, length, mode === NUMBER ? POINT : COMMA)) {
      return to + length;
    }
  } else if (mode === BOOLEAN) {
    if (copyBoolean(to, from, length)) return to + length;
  } else {
    return writeGiven(to, from, end, offset);
  }
  return length === 0 ? writeNull(to) : writeDoubtful(to, from, end, offset, mode);
}

/** Where empty cells are left out, each label starts with a comma, and a row's first is changed to a brace. */
// @inline
function writeAll(values: usize, offsets: usize, rows: usize, to: usize, omitsEmpty: bool): usize {
  const first = slots;
  const last = slotsEnd;
  const rowSize = ((last - first) / SLOT_SIZE) << 2;
  const offsetsEnd = offsets + rows * rowSize;
  const valuesEnd = values + load<u32>(offsetsEnd);
  let special: usize = 0;
  for (; offsets < offsetsEnd; offsets += rowSize) {
    const rowStart = values + load<u32>(offsets);
    if (special < rowStart) special = findSpecial(rowStart, valuesEnd);
    if (omitsEmpty) to = writeLabel(to, last + SLOT_SIZE);
    const opening = to;
    let slot = first;
    do {
      const offset = offsets + load<u32>(slot, SLOT_CELL);
      const from = values + load<u32>(offset);
      const end = values + load<u32>(offset, 4);
      if (!omitsEmpty || from < end) {
        to = writeValue(writeLabel(to, slot), from, end, offset, load<u32>(slot, SLOT_MODE), special);
      }
      slot += SLOT_SIZE;
    } while (slot < last);
    if (omitsEmpty) {
      store<u8>(opening, OPEN_BRACE);
      to = max(to, opening + 1);
    }
    to = writeLabel(to, last);
  }
  return to;
}

/**
 * Writes `rows` rows to `to`, and returns the end of the output. `offsets` is the address of the first cell's offset,
 * and each offset is from `values`. The output needs room for the labels, 4 bytes a cell and 6 for each byte.
 */
export function writeRows(values: usize, offsets: usize, kindsAt: usize, rows: usize, to: usize): usize {
  begin(offsets, kindsAt);
  return writeAll(values, offsets, rows, to, false);
}

/** As `writeRows`, without the empty cells. The label of the slot after the row's end starts a row. */
export function writeSparseRows(values: usize, offsets: usize, kindsAt: usize, rows: usize, to: usize): usize {
  begin(offsets, kindsAt);
  return writeAll(values, offsets, rows, to, true);
}

// @inline
function begin(offsets: usize, kindsAt: usize): void {
  firstOffset = offsets;
  kinds = kindsAt;
  doubtCount = 0;
}
