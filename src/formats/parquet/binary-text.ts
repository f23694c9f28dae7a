import { isUtf8 } from 'node:buffer';

const NOT_PLAIN_TEXT = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]|\\x/;

/** Whether binary data can stand as it is. Older programs store their strings with no mark that they are text. */
export function isPlainText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !NOT_PLAIN_TEXT.test(bytes.toString('latin1'));
}

const ESCAPES = Array.from({ length: 256 }, (_, byte) => `\\x${byte.toString(16).toUpperCase().padStart(2, '0')}`);

/** Printable ASCII as it is, and `\xHH` for a backslash and every other byte. */
export function escapeBinary(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[^\x20-\x5b\x5d-\x7e]/g, (byte) => ESCAPES[byte.charCodeAt(0)]);
}

/** The bytes behind plain or escaped text. */
export function unescapeBinary(text: Buffer): Buffer {
  const unescaped = text
    .toString('latin1')
    .replace(/\\x([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(unescaped, 'latin1');
}
