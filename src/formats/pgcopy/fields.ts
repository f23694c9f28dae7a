import { isUtf8 } from 'node:buffer';
import type { Options } from '../../base/options.js';
import type { BatchBuilder } from '../../base/table/batch-builder.js';

export const [TAB, LF, CR, BACKSLASH] = Buffer.from('\t\n\r\\');
const UPPER_N = 0x4e;

/** `\Z` is MySQL's. After a backslash, any other character stands for itself. */
const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', Z: '\x1a' };

/** MySQL writes a NUL as `\0` whatever follows. PostgreSQL reads `\012` as one octal escape, but never writes one. */
const ESCAPES = {
  postgres: /\\([0-7]{1,3}|x[\da-fA-F]{1,2}|.)/gs,
  mysql: /\\(.)/gs,
  either: /\\([1-7][0-7]{0,2}|x[\da-fA-F]{1,2}|.)/gs,
};

function unescaped(latin1: string, dialect: keyof typeof ESCAPES): Buffer {
  const text = latin1.replace(ESCAPES[dialect], (_, code: string) => {
    if (code[0] === 'x' && code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    const isOctal = dialect === 'mysql' ? code === '0' : /^[0-7]/.test(code);
    return isOctal ? String.fromCharCode(Number.parseInt(code, 8) & 0xff) : (CONTROLS[code] ?? code);
  });
  return Buffer.from(text, 'latin1');
}

/** The first escape in `record` that is a NUL and digits to MySQL, and one character to PostgreSQL. */
export function doubtfulEscape(record: Buffer): string | undefined {
  for (let at = record.indexOf('\\0'); at >= 0; at = record.indexOf('\\0', at + 1)) {
    const [found] = /^\\0[0-7]{1,2}/.exec(record.toString('latin1', at, at + 4)) ?? [];
    if (found && !isEscaped(record, at)) return found;
  }
  return undefined;
}

/** Whether the byte at `at` follows an odd number of backslashes. */
export function isEscaped(bytes: Buffer, at: number): boolean {
  let first = at;
  while (bytes[first - 1] === BACKSLASH) first--;
  return (at - first) % 2 === 1;
}

/** Adds the fields of a record. Stops at, and returns, one whose escapes do not make valid UTF-8. */
export function addFields(record: Buffer, builder: BatchBuilder, dialect: Options['dumpDialect']): Buffer | undefined {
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
      const value = unescaped(record.toString('latin1', start, at), dialect ?? 'either');
      if (!isUtf8(value)) return value;
      builder.addBytes(value, 0, value.length);
    }
  }
  return undefined;
}
