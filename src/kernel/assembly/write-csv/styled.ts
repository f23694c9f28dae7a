// The slower of the two writers. It takes every quote style, rows of any width, long separators, an escape character, a
// text for null and the guard against formulas. It stops before a row that only the plain writer can rule on.
import { BYTE_ORDER_MARK, copyShort, findSpecial, TAB } from '../lib/bytes';
import { FORMULA, judgeFormula, MAYBE_FORMULA } from '../lib/formulas';

/** csv/writing/fast-writer.ts has the same lists. */
const ALL = 1;
const NONNUMERIC = 2;
const ORIGINAL = 3;
const NEVER = 4;
const KEEPS_FORMULAS = 0;
const LEAVES_FORMULAS = 1;

const NUMBER_KIND: u8 = 1;
const NULL_KIND: u8 = 3;

/** Three texts of 16 bytes at most, each followed by its length, and a class for each byte: the owner fills them. */
export const TOKENS: usize = 1024;
const DELIMITER: usize = TOKENS;
const NEWLINE: usize = TOKENS + 32;
const NULL_TEXT: usize = TOKENS + 64;
export const CLASSES: usize = TOKENS + 128;
/** The class of a byte that may be a part of a long separator. Any other class puts a value in quotes. */
const DOUBTFUL: u8 = 2;

let quote: u8 = 0;
let escapeByte: u8 = 0;
let style = 0;
let hasNullText = false;
/** Whether the delimiter, the quote, the escape and the line ends are all that has a class, so that one vector test finds them. */
let isQuickToTest = false;

/** What `writeStyledRows` did. */
export let rowsWritten: usize = 0;
export let formulaCount: usize = 0;

export function setStyle(quoteByte: u8, escaping: u8, quoteStyle: i32, writesNull: bool, isQuick: bool): void {
  quote = quoteByte;
  escapeByte = escaping;
  style = quoteStyle;
  hasNullText = writesNull;
  isQuickToTest = isQuick;
}

// @inline
function putToken(to: usize, token: usize): usize {
  v128.store(to, v128.load(token));
  return to + load<u32>(token, 16);
}

// @inline
function skipDigits(at: usize, end: usize): usize {
  while (at < end && <u8>(load<u8>(at) - 0x30) < 10) at++;
  return at;
}

// @inline
function isJsonNumber(from: usize, end: usize): bool {
  const first = from + <usize>(load<u8>(from) === 0x2d);
  let at = skipDigits(first, end);
  let isSound = at > first && (at === first + 1 || load<u8>(first) !== 0x30);
  if (isSound && at < end && load<u8>(at) === 0x2e) {
    const fraction = at + 1;
    at = skipDigits(fraction, end);
    isSound = at > fraction;
  }
  if (isSound && at < end && (load<u8>(at) | 0x20) === 0x65) {
    const exponent = at + 1 + <usize>(load<u8>(at, 1) === 0x2b || load<u8>(at, 1) === 0x2d);
    at = skipDigits(exponent, end);
    isSound = at > exponent;
  }
  return isSound && at === end;
}

// @inline
function isNullText(from: usize, end: usize): bool {
  const length = end - from;
  if (length !== <usize>load<u32>(NULL_TEXT, 16)) return false;
  return <usize>ctz(i8x16.bitmask(i8x16.ne(v128.load(from), v128.load(NULL_TEXT))) | 0x10000) >= length;
}

// @inline
function classesIn(from: usize, end: usize): u8 {
  let classes: u8 = 0;
  for (let at = from; at < end; at++) classes |= load<u8>(<usize>load<u8>(at), CLASSES);
  return classes;
}

// @inline
function putEscaped(to: usize, from: usize, end: usize): usize {
  for (let at = from; at < end; at++) {
    const byte = load<u8>(at);
    store<u8>(to, escapeByte);
    to += <usize>(byte === quote || byte === escapeByte);
    store<u8>(to++, byte);
  }
  return to;
}

/**
 * Writes at most `rows` rows to `to`, and returns the end of the output. Each address is that of the first row's entry,
 * or 0 if the batch has no such list; `rowStarts` counts cells from anywhere. It needs room for each byte twice, and
 * for three more and the three texts for each cell.
 */
export function writeStyledRows(
  values: usize,
  offsets: usize,
  kinds: usize,
  quoted: usize,
  rowStarts: usize,
  rows: usize,
  width: usize,
  formulas: i32,
  to: usize,
): usize {
  const quoteByte = quote;
  const delimiters = v128.load8_splat(DELIMITER);
  const quotes = i8x16.splat(quoteByte);
  const escapes = i8x16.splat(escapeByte);
  const isTabbed = load<u32>(DELIMITER, 16) === 1 && load<u8>(DELIMITER) === TAB;
  let cell: usize = 0;
  let from = values + load<u32>(offsets);
  formulaCount = 0;
  for (rowsWritten = 0; rowsWritten < rows; rowsWritten++) {
    const count = rowStarts
      ? <usize>(load<u32>(rowStarts + rowsWritten * 4, 4) - load<u32>(rowStarts + rowsWritten * 4))
      : width;
    let out = to;
    let escaped: usize = 0;
    if (count === 0) return to;
    for (const last = cell + count; cell < last; cell++) {
      const end = values + load<u32>(offsets + cell * 4, 4);
      const kind = kinds ? load<u8>(kinds + cell) : 0;
      if (hasNullText && kind === NULL_KIND) out = putToken(out, NULL_TEXT);
      else {
        const formula = formulas === KEEPS_FORMULAS ? 0 : judgeFormula(from, end);
        if (formula === MAYBE_FORMULA || (formula === FORMULA && (formulas === LEAVES_FORMULAS || hasNullText)))
          return to;
        const mayBeSpecial = !isQuickToTest || count === 1 || findSpecial(from, end, delimiters, quotes, escapes) < end;
        const classes = mayBeSpecial ? classesIn(from, end) : 0;
        if (classes & DOUBTFUL) return to;
        const start = from < end && !formula ? load<u32>(from) : 0;
        let needsQuotes = classes !== 0 || (hasNullText && isNullText(from, end));
        if (style === NEVER) {
          if (needsQuotes) return to;
        } else if (!needsQuotes) {
          needsQuotes =
            style === ALL ||
            (style === ORIGINAL && quoted !== 0 && load<u8>(quoted + cell) !== 0) ||
            (style === NONNUMERIC && (kinds ? kind !== NUMBER_KIND && kind !== NULL_KIND : !isJsonNumber(from, end))) ||
            (start & 0xffffff) === BYTE_ORDER_MARK ||
            (isTabbed && from < end && !formula && <u8>start === quoteByte) ||
            (count === 1 && (from === end || findSpecial(from, end, i8x16.splat(0x2c), delimiters, delimiters) < end));
        }
        store<u8>(out, quoteByte);
        out += <usize>needsQuotes;
        store<u8>(out, 0x27);
        out += <usize>formula;
        escaped += <usize>formula;
        out = needsQuotes && mayBeSpecial ? putEscaped(out, from, end) : copyShort(out, from, end - from);
        store<u8>(out, quoteByte);
        out += <usize>needsQuotes;
      }
      out = putToken(out, cell + 1 < last ? DELIMITER : NEWLINE);
      from = end;
    }
    to = out;
    formulaCount += escaped;
  }
  return to;
}
