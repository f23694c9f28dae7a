// Whether a spreadsheet would run a text as a formula. csv/writing/field-writer.ts has the plain rule.
export const NO_FORMULA = 0;
export const FORMULA = 1;
/** For text with wide signs or white space beyond ASCII. */
export const MAYBE_FORMULA = 2;

// @inline
function isSpace(byte: u8): bool {
  return byte === 0x20 || <u8>(byte - 9) < 5;
}

// @inline
function isDigit(byte: u8): bool {
  return <u8>(byte - 0x30) < 10;
}

// @inline
function isSeparator(byte: u8): bool {
  return (byte | 2) === 0x2e;
}

/** The bytes with which those signs and spaces start. */
// @inline
function mayBeWide(at: usize): bool {
  const start = load<u16>(at);
  return (
    start === 0xa0c2 ||
    start === 0x9ae1 ||
    (start & 0xfeff) === 0x80e2 ||
    start === 0x80e3 ||
    start === 0xbbef ||
    start === 0xbcef
  );
}

/** What follows a sign is harmless if it is a number in some locale's spelling, or nothing. */
function judgeSigned(from: usize, end: usize): i32 {
  let at = from + <usize>(from + 1 < end && isSeparator(load<u8>(from)));
  if (at < end && isDigit(load<u8>(at))) {
    while (at < end && (isDigit(load<u8>(at)) || isSeparator(load<u8>(at)))) at++;
    if (at + 1 < end && (load<u8>(at) | 0x20) === 0x65) {
      let digit = at + 1 + <usize>(load<u8>(at, 1) === 0x2b || load<u8>(at, 1) === 0x2d);
      while (digit < end && isDigit(load<u8>(digit))) at = ++digit;
    }
    at += <usize>(at < end && load<u8>(at) === 0x25);
  } else at = from;
  while (at < end && isSpace(load<u8>(at))) at++;
  return at === end ? NO_FORMULA : mayBeWide(at) ? MAYBE_FORMULA : FORMULA;
}

// @inline
export function judgeFormula(from: usize, end: usize): i32 {
  const first = load<u8>(from);
  if (from === end || isDigit(first) || <u8>(first - 0x41) < 0x3f) return NO_FORMULA;
  let at = from;
  while (at < end && isSpace(load<u8>(at))) at++;
  const sign = at < end ? load<u8>(at) : 0;
  if (sign === 0x2b || sign === 0x2d) {
    // A short negative number is the usual case.
    let digit = at + 1;
    while (digit < end && isDigit(load<u8>(digit))) digit++;
    return digit === end ? NO_FORMULA : judgeSigned(at + 1, end);
  }
  if (at < end && mayBeWide(at)) return MAYBE_FORMULA;
  return sign === 0x3d || sign === 0x40 || first === 0x09 || first === 0x0d ? FORMULA : NO_FORMULA;
}
