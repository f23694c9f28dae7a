import type { Dialect } from './dialect.js';
import { CR, LF } from './tokens.js';

/** Quotes further into the probe than this are not asked whether it began inside a field. */
const QUOTE_REACH = 4096;

/**
 * Whether `text` begins inside quotes, by the first run of quotes that touches a separator on one side only: an odd
 * run after one opens a field, and an odd run before one closes it.
 */
function startsInsideQuotes(text: Uint8Array, quote: number, delimiter: number): boolean {
  const isSeparator = (byte: number): boolean => byte === delimiter || byte === LF || byte === CR;
  let isFlipped = false;
  for (let at = text.indexOf(quote), end = at; at >= 0 && at < QUOTE_REACH; at = text.indexOf(quote, end)) {
    for (end = at; text[end] === quote; ) end++;
    if ((end - at) % 2 === 0) continue;
    const closes = isSeparator(text[end]);
    if (closes !== isSeparator(text[at - 1])) return closes !== isFlipped;
    isFlipped = !isFlipped;
  }
  return false;
}

/**
 * The likely start of the first record after the first byte of `probe`, which may lie inside quotes. It leaves the
 * general parser alone: warming that up on each thread would cost more than a wrong guess now and then.
 */
export function guessRecordStart(probe: Buffer, dialect: Dialect): number {
  const newline = Buffer.from(dialect.newline ?? (probe.includes(LF) ? '\n' : '\r'));
  // Valid UTF-8 never holds 0xff.
  const quote = dialect.quote === undefined ? 0xff : Buffer.from(dialect.quote)[0];
  // A buffer's own `indexOf` takes many steps to sort out its arguments.
  const bytes = new Uint8Array(probe.buffer, probe.byteOffset, probe.length);
  // The probe may have cut a run of quotes in two, and then its length tells nothing.
  let from = 0;
  while (bytes[from] === quote) from++;
  let isInside = startsInsideQuotes(bytes.subarray(from), quote, Buffer.from(dialect.delimiter)[0]);
  let quoteAt = bytes.indexOf(quote, from);
  for (let lineEnd = probe.indexOf(newline); lineEnd >= 0; lineEnd = probe.indexOf(newline, lineEnd + 1)) {
    for (; quoteAt >= 0 && quoteAt < lineEnd; quoteAt = bytes.indexOf(quote, quoteAt + 1)) isInside = !isInside;
    if (!isInside) return lineEnd + newline.length;
  }
  return probe.length;
}
