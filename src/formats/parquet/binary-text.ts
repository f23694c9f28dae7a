import { isUtf8 } from 'node:buffer';

const NOT_PLAIN_TEXT = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]|\\x/;

/** Whether binary data can stand as it is. Older programs store their strings with no mark that they are text. */
export function isPlainText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !NOT_PLAIN_TEXT.test(bytes.toString('latin1'));
}

const [BACKSLASH, X] = Buffer.from('\\x');
const HEX_DIGITS = Buffer.from('0123456789ABCDEF');

/** Printable ASCII as it is, and `\xHH` for a backslash and every other byte. */
export function escapeBinary(bytes: Buffer): Buffer {
  const text = Buffer.allocUnsafe(4 * bytes.length);
  let size = 0;
  for (const byte of bytes) {
    if (byte >= 0x20 && byte < 0x7f && byte !== BACKSLASH) {
      text[size++] = byte;
      continue;
    }
    text[size++] = BACKSLASH;
    text[size++] = X;
    text[size++] = HEX_DIGITS[byte >> 4];
    text[size++] = HEX_DIGITS[byte & 15];
  }
  return text.subarray(0, size);
}

/** The bytes behind plain or escaped text. */
export function unescapeBinary(text: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(text.length);
  let size = 0;
  for (let at = 0; at < text.length; ) {
    const isEscape = text[at] === BACKSLASH && text[at + 1] === X;
    bytes[size++] = isEscape ? 16 * HEX_DIGITS.indexOf(text[at + 2]) + HEX_DIGITS.indexOf(text[at + 3]) : text[at];
    at += isEscape ? 4 : 1;
  }
  return bytes.subarray(0, size);
}
