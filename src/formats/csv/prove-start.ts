import { RecordParser } from './parser.js';
import type { CsvPlan } from './plan.js';

/** The offsets at which the records of `text` after its first start; undefined if one of them has a fault. */
function laterStarts(parser: RecordParser, text: Buffer): number[] | undefined {
  const starts: number[] = [];
  for (let at = 0; at < text.length; starts.push(at)) {
    if (!parser.parse(text, at, text.length, true) || parser.record.fault) return undefined;
    at = parser.record.end;
  }
  return starts;
}

/**
 * The offset of a true record start in `tail`, the last bytes of an input that has no fault, if one can be proved. A
 * line starts either a record or inside quotes. Where both readings hold, they may still meet at a later record.
 */
export function proveRecordStart(tail: Buffer, { layout }: CsvPlan): number | undefined {
  const { quote = '', escape: escapeChar, newline = '\n' } = layout.dialect;
  const line = tail.indexOf(newline) + Buffer.byteLength(newline);
  if (!tail.includes(newline) || escapeChar !== undefined || layout.closingLine !== undefined) return undefined;
  const parser = new RecordParser(layout.dialect);
  const rest = tail.subarray(line);
  const opening = Buffer.from(quote);
  const outside = laterStarts(parser, rest);
  const inside =
    quote === '' ? undefined : laterStarts(parser, Buffer.concat([opening, rest]))?.map((at) => at - opening.length);
  const shared = new Set(inside ?? outside);
  const start = inside ? (outside ?? inside).find((at) => shared.has(at)) : outside && 0;
  return start === undefined ? undefined : line + start;
}
