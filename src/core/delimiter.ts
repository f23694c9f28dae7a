import type { InputOptions } from '../base/options.js';
import { resolveDialect } from '../formats/csv/dialect.js';
import { RecordParser } from '../formats/csv/parser.js';

/** Where several split the rows equally well the first wins, since values hold commas far more often than the others. */
const CANDIDATES = ['\t', '\x1f', ';', '|', ','];
const SCORED_ROWS = 20;

/** The bytes that the choice goes by, whatever the sizes of a stream's chunks. */
export const SAMPLE_SIZE = 16 * 1024;

/** The share of the first rows that are sound and as wide as the first; 0 if that one is not split. */
function regularity(sample: Buffer, delimiter: string, options: InputOptions): number {
  const parser = new RecordParser(resolveDialect(options, { delimiter }));
  const { record } = parser;
  let [width, rows, regular] = [0, 0, 0];
  let at = 0;
  parser.tokens.lookAt(sample, sample.length, true);
  for (let line = 0; line < (options.skipLines ?? 0) && at < sample.length; line++, at = record.end)
    parser.endWithLine(at);
  for (; at < sample.length && rows < SCORED_ROWS; at = record.end) {
    if (!parser.parse(sample, at, sample.length, true) || record.end === at) break;
    if (!record.isRow(false)) continue;
    width ||= record.width;
    if (width < 2) return 0;
    rows++;
    if (!record.fault && record.width === width) regular++;
  }
  return regular / (rows || 1);
}

/** The usual delimiter that splits the start of a table most evenly. For one column, that is a comma. */
export function findDelimiter(start: Buffer, options: InputOptions): string {
  const sample = start.subarray(0, SAMPLE_SIZE);
  const found = CANDIDATES.filter((delimiter) => sample.includes(delimiter.charCodeAt(0)));
  if (found.every((delimiter) => delimiter === ',')) return ',';
  const scores = found.map((delimiter) => regularity(sample, delimiter, options));
  const best = Math.max(...scores);
  return best > 0 ? found[scores.indexOf(best)] : ',';
}
