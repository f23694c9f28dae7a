import { isUtf8 } from 'node:buffer';
import type { BatchBuilder } from '../../base/table/batch-builder.js';

export const [TAB, LF, CR, BACKSLASH] = Buffer.from('\t\n\r\\');
const UPPER_N = 0x4e;

/** `\Z` is MySQL's. After a backslash, any other character stands for itself. */
const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', Z: '\x1a' };
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))/gs;

function unescaped(latin1: string): Buffer {
  const text = latin1.replace(ESCAPE, (_, octal?: string, hex?: string, other = '') => {
    if (other) return CONTROLS[other] ?? other;
    return String.fromCharCode((octal ? Number.parseInt(octal, 8) : Number.parseInt(hex ?? '', 16)) & 0xff);
  });
  return Buffer.from(text, 'latin1');
}

/** Whether the byte at `at` follows an odd number of backslashes. */
export function isEscaped(bytes: Buffer, at: number): boolean {
  let first = at;
  while (bytes[first - 1] === BACKSLASH) first--;
  return (at - first) % 2 === 1;
}

/** Adds the fields of a record. Stops at, and returns, one whose escapes do not make valid UTF-8. */
export function addFields(record: Buffer, builder: BatchBuilder): Buffer | undefined {
  for (let start = 0, at = 0; at <= record.length; start = ++at) {
    let hasEscapes = false;
    for (; at < record.length && record[at] !== TAB; at++) {
      if (record[at] !== BACKSLASH) continue;
      hasEscapes = true;
      at++;
    }
    if (!hasEscapes) builder.addBytes(record, start, at);
    else if (at - start === 2 && record[start + 1] === UPPER_N) builder.addNull();
    else {
      const value = unescaped(record.toString('latin1', start, at));
      if (!isUtf8(value)) return value;
      builder.addBytes(value, 0, value.length);
    }
  }
  return undefined;
}
