import { grownBuffer } from '../../base/bytes.js';
import { countWork } from '../../kernel/kernel.js';
import { MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from '../workbook/limits.js';
import { CellType, type StoredRows } from '../workbook/stored.js';
import type { StringStore } from '../workbook/string-store.js';
import { ByteScanner, literal } from './byte-scanner.js';
import { CELL_TYPES, storedType } from './cell-types.js';

// The fast path: rows and strings in the few spellings that programs commonly write, taken whole. It reports no
// faults. Whatever it does not match, it leaves to the XML parser.

const [SPACE, SLASH, LESS, GREATER, LOWER_C, LOWER_F] = Buffer.from(' /<>cf');
const [ROW_START, ROW_END, CELL_END] = ['<row', '</row>', '</c>'].map(literal);
const [REFERENCE, STYLE] = [' r="', ' s="'].map(literal);
const [HIDDEN, HIDDEN_TRUE] = [' hidden="1"', ' hidden="true"'].map(literal);
const [VALUE_START, VALUE_END, FORMULA_END] = ['><v>', '</v></c>', '</f>'].map(literal);
const [INLINE_START, SPACED_INLINE_START] = ['><is><t>', '><is><t xml:space="preserve">'].map(literal);
const [STRING_START, SPACED_STRING_START] = ['<si><t>', '<si><t xml:space="preserve">'].map(literal);
const [INLINE_END, STRING_END] = ['</t></is></c>', '</t></si>'].map(literal);
const TYPES = Array.from(CELL_TYPES, ([name, type]) => ({ attribute: literal(` t="${name}"`), type }));

let unescaped: Buffer = Buffer.alloc(0);

/** Moves past attributes that say nothing of values, and stops at a `/` or a `>`. */
function skipAttributes(xml: ByteScanner): boolean {
  while (xml.takeByte(SPACE)) if (xml.bytes[xml.at] !== SLASH && !xml.skipAttribute()) return false;
  return true;
}

/** From after `<f`, moves to the `>` that ends the element. */
function skipFormula(xml: ByteScanner, rows: StoredRows): boolean {
  if (!skipAttributes(xml)) return false;
  if (xml.takeByte(SLASH)) return true;
  const isWhole = xml.takeByte(GREATER) && xml.copyText(rows.bytes, rows.size) >= 0 && xml.take(FORMULA_END);
  xml.at--;
  return isWhole;
}

/** Takes a cell from after `<c`, and returns its column, or -1. */
function takeCell(xml: ByteScanner, rows: StoredRows, lastColumn: number): number {
  const { bytes } = xml;
  let column = lastColumn + 1;
  if (xml.take(REFERENCE)) {
    column = xml.takeColumn();
    if (xml.takeQuotedNumber() < 0) return -1;
  }
  const style = xml.take(STYLE) ? xml.takeQuotedNumber() : 0;
  if (style < 0 || column <= lastColumn || column >= MAX_SHEET_COLUMNS) return -1;
  let type: CellType = CellType.Number;
  if (bytes[xml.at] === SPACE) {
    let at = 0;
    while (at < TYPES.length && !xml.take(TYPES[at].attribute)) at++;
    if (at < TYPES.length) type = TYPES[at].type;
    xml.takeByte(SPACE);
  }
  if (xml.takeByte(SLASH)) return xml.takeByte(GREATER) ? column : -1;
  const isFormula = bytes[xml.at] === GREATER && bytes[xml.at + 1] === LESS && bytes[xml.at + 2] === LOWER_F;
  if (isFormula) {
    xml.at += 3;
    if (!skipFormula(xml, rows)) return -1;
  }
  const start = rows.size;
  const isValue = xml.take(VALUE_START);
  if (!isValue && !xml.take(INLINE_START) && !xml.take(SPACED_INLINE_START)) {
    return !isFormula && xml.takeByte(GREATER) && xml.take(CELL_END) ? column : -1;
  }
  const end = xml.copyText(rows.bytes, start);
  if (end < 0 || !xml.take(isValue ? VALUE_END : INLINE_END)) return -1;
  rows.endCell(column, storedType(type, end === start, isFormula), style, isFormula, end);
  return column;
}

/** Takes the row after row number `last`, and returns its number, or -1. */
function takeRow(xml: ByteScanner, rows: StoredRows, last: number, hiddenRows: Uint8Array): number {
  const { bytes } = xml;
  xml.skipSpaces();
  if (!xml.take(ROW_START)) return -1;
  const number = xml.take(REFERENCE) ? xml.takeQuotedNumber() : last + 1;
  if (number <= last || number > MAX_SHEET_ROWS) return -1;
  let isHidden = false;
  while (bytes[xml.at] === SPACE) {
    if (xml.take(HIDDEN) || xml.take(HIDDEN_TRUE)) isHidden = true;
    else if (xml.take(REFERENCE) || !xml.takeByte(SPACE) || !xml.skipAttribute()) return -1;
  }
  const isEmpty = xml.takeByte(SLASH);
  if (!xml.takeByte(GREATER)) return -1;
  for (let column = -1; !isEmpty && !xml.take(ROW_END); ) {
    if (!xml.takeByte(LESS) || !xml.takeByte(LOWER_C)) return -1;
    column = takeCell(xml, rows, column);
    if (column < 0) return -1;
  }
  if (isHidden) hiddenRows[number] = 1;
  rows.endRow(number);
  return number;
}

/** Takes the rows that follow row number `last`. Returns the offset after them, and the number of the last. */
export function takeRegularRows(
  xml: ByteScanner,
  rows: StoredRows,
  last: number,
  hiddenRows: Uint8Array,
): [end: number, last: number] {
  const { rowCount } = rows;
  rows.reserve(xml.end - xml.at);
  let [end, line] = [xml.at, last];
  while (end < xml.end) {
    const number = takeRow(xml, rows, line, hiddenRows);
    if (number < 0) break;
    end = xml.at;
    line = number;
  }
  rows.dropRow();
  countWork('read-xlsx', rows.rowCount - rowCount);
  return [end, line];
}

/** Takes the shared strings from offset `start` on, and returns the offset after them. */
export function takeRegularStrings(bytes: Buffer, start: number, end: number, store: StringStore): number {
  const xml = new ByteScanner(bytes, start, end);
  const { count } = store;
  unescaped = grownBuffer(unescaped, 0, end - start);
  let taken = start;
  while (taken < end) {
    xml.skipSpaces();
    const length = xml.take(STRING_START) || xml.take(SPACED_STRING_START) ? xml.copyText(unescaped, 0) : -1;
    if (length < 0 || !xml.take(STRING_END)) break;
    store.addBytes(unescaped, 0, length);
    taken = xml.at;
  }
  countWork('read-xlsx-strings', store.count - count);
  return taken;
}
