// The fast writer of JSON rows. Its owner is formats/json/fast-writer.ts, which lays out the slots.
import { copyShort, word } from './lib/bytes';
import { surelySurvives } from './lib/shortest';

// A slot says how to write one value of each row. The label is all that stands between it and the value before.
const SLOT_MODE = 0;
/** The distance from a row's first offset to this cell's. */
const SLOT_CELL = 4;
const SLOT_LABEL_LENGTH = 8;
const SLOT_LABEL = 16;
const SLOT_SIZE = 48;

// The label of a TEXT slot ends with the opening quote. GIVEN goes by each cell's kind. Any other mode has no value:
// it is for a label that is too long for one slot.
const TEXT: u32 = 0;
const NUMBER: u32 = 1;
const COMMA_NUMBER: u32 = 2;
const BOOLEAN: u32 = 3;
const GIVEN: u32 = 4;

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

/** Until the doubts are settled, each has its slot's mode above its cell's index. */
const MODE_SHIFT = 28;

const TWO_VECTORS: usize = 32;

/** V8 builds a constant vector anew at each use, in three steps, so the two that each number needs are loaded. */
const DIGIT_TEST = memory.data(32, 16);

/** For each byte up to the backslash, 8 bytes: its escape, and last that escape's length. The owner fills it. */
export const ESCAPES = memory.data(8 * 0x5d, 8);

let slots: usize = 0;
let slotsEnd: usize = 0;
let columnCount: usize = 0;
let doubts: usize = 0;
let firstOffset: usize = 0;
let kinds: usize = 0;

/** How many cells the latest call wrote as numbers unchecked. Their indexes are at `doubts`. */
export let doubtCount: usize = 0;

/** After the `count` slots comes one more, whose label ends the row. */
export function setLayout(slotsAt: usize, count: usize, width: usize, doubtsAt: usize): void {
  slots = slotsAt;
  slotsEnd = slotsAt + count * SLOT_SIZE;
  columnCount = width;
  doubts = doubtsAt;
  // Adding the first vector puts the digits at the top of the signed range, above the second.
  v128.store(DIGIT_TEST, i8x16.splat(0x46));
  v128.store(DIGIT_TEST, i8x16.splat(0x75), 16);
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
function writeEscape(to: usize, byte: usize): usize {
  store<u64>(to, load<u64>(ESCAPES + (byte << 3)));
  return to + load<u8>(ESCAPES + (byte << 3), 7);
}

/** Writes the inside of a string. */
// @inline
function writeEscaped(to: usize, from: usize, end: usize): usize {
  for (;;) {
    const low = v128.load(from);
    const high = v128.load(from, 16);
    v128.store(to, low);
    v128.store(to, high, 16);
    const clean = <usize>ctz(i8x16.bitmask(specialBytes(low)) | (i8x16.bitmask(specialBytes(high)) << 16));
    if (from + clean >= end) break;
    from += clean;
    to += clean;
    if (clean < TWO_VECTORS) to = writeEscape(to, load<u8>(from++));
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
function copyTwoVectors(to: usize, from: usize, length: usize): usize {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  return to + length;
}

// @inline
function writeLabel(to: usize, slot: usize): usize {
  v128.store(to, v128.load(slot, SLOT_LABEL));
  v128.store(to, v128.load(slot, SLOT_LABEL + 16), 16);
  return to + load<u32>(slot, SLOT_LABEL_LENGTH);
}

// @inline
function digitBits(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.gt_s(i8x16.add(bytes, v128.load(DIGIT_TEST)), v128.load(DIGIT_TEST, 16)));
}

/** Whether `count` digits may stand before a point: at least one, and no zero in front of another. */
// @inline
function isWholePart(digits: usize, count: usize): bool {
  return count > 0 && (<usize>(load<u8>(digits) ^ ZERO) | <usize>(count === 1)) !== 0;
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
  store<u32>(doubts + (doubtCount++ << 2), cell | (mode << MODE_SHIFT));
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
    const isQuick = <isize>((special - end) | (TWO_VECTORS - length)) >= 0;
    to = isQuick ? copyTwoVectors(to, from, length) : writeEscaped(to, from, end);
    store<u8>(to, QUOTE);
    return to + 1;
  }
  if (mode > BOOLEAN) return mode === GIVEN ? writeGiven(to, from, end, offset) : to;
  if (length === 0) return writeNull(to);
  if (mode === BOOLEAN) {
    if (copyBoolean(to, from, length)) return to + length;
  } else if (length < SHORT_NUMBER) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const sign = <usize>(load<u8>(from) === MINUS);
    const stops = ~(digitBits(bytes) | <i32>sign);
    const wholeEnd = min(<usize>ctz(stops), length);
    if (isWholePart(from + sign, wholeEnd - sign)) {
      if (wholeEnd === length) return to + length;
      store<u8>(to + wholeEnd, POINT);
      const hasPoint = load<u8>(from + wholeEnd) === (mode === NUMBER ? POINT : COMMA);
      if (hasPoint && wholeEnd + 1 < length && <usize>ctz(stops & (stops - 1)) >= length) return to + length;
    }
  }
  return writeDoubtful(to, from, end, offset, mode);
}

/** Where empty cells are left out, each label starts with a comma, and a row's first is changed to a brace. */
// @inline
function writeAll(values: usize, offsets: usize, rows: usize, to: usize, omitsEmpty: bool): usize {
  const first = slots;
  const last = slotsEnd;
  const rowSize = columnCount << 2;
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

/** Whether digits are followed by an E and another digit, as in `12E103`, which a column of integers keeps as text. */
function mayBeCode(from: usize, end: usize): bool {
  while (from < end && <u32>(load<u8>(from) - 0x30) < 10) from++;
  return from + 1 < end && (load<u8>(from) | 0x20) === 0x65 && <u32>(load<u8>(from, 1) - 0x30) < 10;
}

/** Keeps only the doubts that plain code must settle, and returns how many it has settled itself. */
export function settleDoubts(values: usize): usize {
  const count = doubtCount;
  let kept: usize = 0;
  for (let index: usize = 0; index < count; index++) {
    const mode = word(doubts, index) >> MODE_SHIFT;
    const cell = word(doubts, index) & ((1 << MODE_SHIFT) - 1);
    const from = values + word(firstOffset, cell);
    const end = values + word(firstOffset, cell + 1);
    if (mode !== BOOLEAN && surelySurvives(from, end, mode === NUMBER ? POINT : COMMA) && !mayBeCode(from, end))
      continue;
    store<u32>(doubts + (kept++ << 2), cell);
  }
  doubtCount = kept;
  return count - kept;
}

// @inline
function begin(offsets: usize, kindsAt: usize): void {
  firstOffset = offsets;
  kinds = kindsAt;
  doubtCount = 0;
}
