// Takes rows and shared strings in the few spellings that programs commonly write. It reports no faults: it stops
// before the first record that it does not match. Its owner is xlsx/regular.ts, and its plain twin the XML parser.
import {
  at,
  copyText,
  GREATER,
  moveTo,
  SLASH,
  SPACE,
  skipAttribute,
  skipSpaces,
  take,
  takeByte,
  takeColumn,
  takeNumber,
  takeQuotedNumber,
} from './read-xlsx/scanner';

const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
// As `CellType` in workbook/stored.ts.
const NUMBER = 0;
const SHARED = 1;
const TEXT = 2;
const BOOLEAN = 3;
const OTHER = 5;
/** The results are arrays of this many 32-bit words, one after the other. */
const ARRAY_SIZE: usize = 4 * 65_536;
const COLUMNS: usize = 0;
const TYPES = ARRAY_SIZE;
const STYLES = 2 * ARRAY_SIZE;
const FORMULAS = 3 * ARRAY_SIZE;
const STRING_NUMBERS = 4 * ARRAY_SIZE;
const VALUE_ENDS = 5 * ARRAY_SIZE;
const ROW_NUMBERS = 6 * ARRAY_SIZE;
const ROW_ENDS = 7 * ARRAY_SIZE;
const HIDDEN_ROWS = 8 * ARRAY_SIZE;

let arrays: usize = 0;
let values: usize = 0;
/** The end of the values so far. */
let to: usize = 0;
let cellCount: usize = 0;

export function setRegions(arraysAt: usize, valuesAt: usize): void {
  arrays = arraysAt;
  values = valuesAt;
}

/** Where the last call stopped. */
export function position(): usize {
  return at;
}

/** Takes `<t>`, its text and `</t>`, and returns the end of the value, or 0. */
// @inline
function takeString(): usize {
  if (!take('<t>') && !(take('<t xml:space="') && take('preserve">'))) return 0;
  const end = copyText(to);
  return take('</t>') ? end : 0;
}

/** From after `<f`. */
function skipFormula(): bool {
  while (takeByte(SPACE)) if (load<u8>(at) !== SLASH && !skipAttribute()) return false;
  return take('/>') || (takeByte(GREATER) && copyText(to) !== 0 && take('</f>'));
}

// @inline
function takeType(): i32 {
  if (!take(' t="')) return NUMBER;
  if (take('s"')) return SHARED;
  if (take('n"')) return NUMBER;
  if (take('inlineStr"') || take('str"')) return TEXT;
  if (take('b"')) return BOOLEAN;
  return take('e"') ? OTHER : -1;
}

/** Takes a cell from after `<c`, and returns its column, or -1. */
// @inline
function takeCell(lastColumn: i32): i32 {
  let column = lastColumn + 1;
  if (take(' r="')) {
    column = takeColumn();
    if (takeQuotedNumber() < 0) return -1;
  }
  const style = take(' s="') ? takeQuotedNumber() : 0;
  const type = takeType();
  if (style < 0 || type < 0 || column <= lastColumn || column >= MAX_COLUMNS) return -1;
  if (!takeByte(GREATER)) return take('/>') || take(' />') ? column : -1;
  const isFormula = take('<f');
  if (isFormula && !skipFormula()) return -1;
  let stringNumber = 0;
  let end: usize = 0;
  if (take('<v>')) {
    const start = at;
    if (type === SHARED) {
      stringNumber = takeNumber();
      if (stringNumber < 0 || load<u8>(at) !== 0x3c) return -1;
      moveTo(start);
    }
    end = copyText(to);
    if (!take('</v></c>')) return -1;
  } else if (type === TEXT && take('<is>')) {
    end = takeString();
    if (!take('</is></c>')) return -1;
  } else return !isFormula && take('</c>') ? column : -1;
  if (end === 0 || (end === to && type !== TEXT)) return -1;
  to = end;
  const cell = arrays + 4 * cellCount++;
  store<i32>(cell, column, COLUMNS);
  store<i32>(cell, type, TYPES);
  store<i32>(cell, style, STYLES);
  store<i32>(cell, <i32>isFormula, FORMULAS);
  store<i32>(cell, stringNumber, STRING_NUMBERS);
  store<u32>(cell, end - values, VALUE_ENDS);
  return column;
}

/** Takes the row after row number `last` into entry `row` of the arrays, and returns its number, or -1. */
function takeRow(row: usize, last: i32): i32 {
  skipSpaces();
  if (!take('<row')) return -1;
  const number = take(' r="') ? takeQuotedNumber() : last + 1;
  if (number <= last || number > MAX_ROWS) return -1;
  let isHidden = false;
  while (takeByte(SPACE)) {
    if (take('hidden="1"') || take('hidden="true"')) isHidden = true;
    else if (take('r="') || !skipAttribute()) return -1;
  }
  if (!take('/>')) {
    if (!takeByte(GREATER)) return -1;
    for (let column = -1; take('<c'); ) {
      column = takeCell(column);
      if (column < 0) return -1;
    }
    if (!take('</row>')) return -1;
  }
  store<i32>(arrays + 4 * row, number, ROW_NUMBERS);
  store<u32>(arrays + 4 * row, cellCount, ROW_ENDS);
  store<i32>(arrays + 4 * row, <i32>isHidden, HIDDEN_ROWS);
  return number;
}

/** Takes rows, empty ones too, from `start` up to `end`, which follows a `</row>`. Returns their number. */
export function takeRows(start: usize, end: usize, lastNumber: i32): usize {
  to = values;
  cellCount = 0;
  moveTo(start);
  let count: usize = 0;
  for (let number = lastNumber; at < end; count++) {
    const rowStart = at;
    number = takeRow(count, number);
    if (number >= 0) continue;
    moveTo(rowStart);
    break;
  }
  return count;
}

/** The same for shared strings, of which only `VALUE_ENDS` is set. */
export function takeStrings(start: usize, end: usize): usize {
  to = values;
  moveTo(start);
  let count: usize = 0;
  for (; at < end; count++) {
    const stringStart = at;
    skipSpaces();
    to = take('<si>') ? takeString() : 0;
    if (to === 0 || !take('</si>')) {
      moveTo(stringStart);
      break;
    }
    store<u32>(arrays + 4 * count, to - values, VALUE_ENDS);
  }
  return count;
}
