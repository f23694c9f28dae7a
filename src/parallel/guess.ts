import type { RecordParser } from '../csv/parser.js';

const RECORDS_TO_TRY = 2;
const LINES_TO_TRY = 64;

function startsRegularRows(parser: RecordParser, probe: Uint8Array, start: number, width: number): boolean {
  const { record } = parser;
  for (let at = start, tried = 0; tried < RECORDS_TO_TRY && at < probe.length; tried++, at = record.end) {
    if (!parser.parse(probe, at, probe.length, false)) return tried > 0;
    if (record.fault || record.bareQuoteAt >= 0 || record.width !== width) return false;
  }
  return true;
}

/**
 * The likely start of the first record after the first byte of `probe`, which may begin inside quotes: the first line
 * from which regular rows follow, or else simply the first line.
 */
export function guessRecordStart(parser: RecordParser, probe: Uint8Array, width: number): number {
  let first: number | undefined;
  parser.tokens.lookAt(probe, probe.length, false);
  for (let at = 0, tried = 0; tried < LINES_TO_TRY && parser.endWithLine(at); tried++) {
    at = parser.record.end;
    first ??= at;
    if (startsRegularRows(parser, probe, at, width)) return at;
  }
  return first ?? probe.length;
}
