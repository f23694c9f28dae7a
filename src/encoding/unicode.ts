export type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';
export type UnicodeEncoding = 'utf-8' | WideEncoding;

/** Byte order marks, a byte to a character. UTF-32LE's starts with UTF-16LE's, and so comes first. */
export const MARKS: Readonly<Record<UnicodeEncoding, string>> = {
  'utf-8': '\xef\xbb\xbf',
  'utf-32le': '\xff\xfe\0\0',
  'utf-32be': '\0\0\xfe\xff',
  'utf-16le': '\xff\xfe',
  'utf-16be': '\xfe\xff',
};

/** The bytes that `guessWide` looks at. */
export const WIDE_EVIDENCE = 1024;

export const NARROW_START = 16;

/** Whether the first bytes rule UTF-16 and UTF-32 out, so that a slow pipe need not be asked for more. */
export function startsNarrow(bytes: Buffer): boolean {
  return bytes.length >= NARROW_START && bytes.subarray(0, NARROW_START).every((byte) => byte > 8 && byte < 0x7f);
}

export function hasMark(bytes: Buffer, encoding: UnicodeEncoding): boolean {
  return bytes.toString('latin1', 0, 4).startsWith(MARKS[encoding]);
}

/** The encoding whose byte order mark starts `bytes`. */
export function markedEncoding(bytes: Buffer): UnicodeEncoding | undefined {
  return (Object.keys(MARKS) as UnicodeEncoding[]).find((encoding) => hasMark(bytes, encoding));
}

/** The whole code units in `bytes`. */
export function codeUnits(bytes: Buffer, encoding: WideEncoding): number[] {
  const width = encoding.startsWith('utf-16') ? 2 : 4;
  return Array.from({ length: Math.floor(bytes.length / width) }, (_, index) =>
    encoding.endsWith('le') ? bytes.readUIntLE(index * width, width) : bytes.readUIntBE(index * width, width),
  );
}

const isSeparator = (code: number): boolean =>
  code === 0x2c || code === 0x3b || code === 9 || code === 10 || code === 13;

/**
 * Text in a Latin script is mostly ASCII. Text in any other still has ASCII separators, whose bytes would seldom have
 * zeros beside them if the text were 8-bit with a stray NUL.
 */
function readsAsText(units: readonly number[]): boolean {
  let [ascii, controls, separators, halfSeparators] = [0, 0, 0, 0];
  for (const unit of units) {
    if (unit > 0x10ffff) return false;
    if (isSeparator(unit)) separators++;
    else if (unit < 0x20) controls++;
    else if (unit < 0x7f) ascii++;
    else if (isSeparator(unit & 0xff)) halfSeparators++;
  }
  if (controls * 4 > units.length) return false;
  if (ascii + separators >= Math.max(units.length * 0.75, 2)) return true;
  return separators >= 2 && separators > 2 * halfSeparators;
}

/** The UTF-16 or UTF-32 encoding, without a byte order mark, that the zeros at the start of `bytes` point to. */
export function guessWide(bytes: Buffer): WideEncoding | undefined {
  const start = bytes.subarray(0, WIDE_EVIDENCE);
  if (startsNarrow(start) || !start.includes(0)) return undefined;
  return (['utf-32le', 'utf-32be', 'utf-16le', 'utf-16be'] as const).find((encoding) =>
    readsAsText(codeUnits(start, encoding)),
  );
}
