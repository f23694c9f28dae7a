import type { Sample } from '../../../base/io/sample.js';
import type { InputOptions } from '../../../base/options.js';
import { USUAL_DELIMITERS } from './choose.js';
import { type Frame, frameOf } from './frame.js';
import { contrastOf } from './header.js';
import { countPreamble } from './preamble.js';
import { splitRows } from './split.js';
import { type Located, looksAbove } from './table.js';

/** A shorter introduction does not outweigh its table in the score. */
const LONG_INTRODUCTION = 12;
const LAST_ROWS = 4;
const END_BYTES = 8 * 1024;

/** The usual delimiter that splits the sample's last whole lines alike, and into more than `width` cells. */
function widerDelimiter({ bytes, isWhole }: Sample, width: number): string | undefined {
  const lines = bytes
    .toString('latin1', Math.max(0, bytes.length - END_BYTES))
    .trimEnd()
    .split(/\r\n?|\n/);
  const last = lines.slice(1, isWhole ? undefined : -1).slice(-LAST_ROWS);
  const widthAt = (delimiter: string): number =>
    last.map((line) => line.split(delimiter).length).sort((a, b) => a - b)[1];
  // Where commas tie with another delimiter, they are decimal ones.
  const best = USUAL_DELIMITERS.reduce((one, other) => (widthAt(other) >= widthAt(one) ? other : one));
  return widthAt(best) > width ? best : undefined;
}

/**
 * Instruments write hundreds of lines of settings above their readings, and `found` is then those lines, read as one
 * or two columns. Returns a frame that starts at the header below them, if the sample holds one.
 */
export function frameLateTable(sample: Sample, frame: Frame, found: Located, options: InputOptions): Frame | undefined {
  const width = USUAL_DELIMITERS.includes(found.dialect.delimiter) ? (found.rows[0]?.cells.length ?? 0) : 1;
  if (width > 2 || found.rows.length < LONG_INTRODUCTION || frame.fence || !looksAbove(options)) return undefined;
  const delimiter = widerDelimiter(sample, width);
  if (delimiter === undefined || delimiter !== (options.delimiter ?? frame.separator ?? delimiter)) return undefined;
  const rows = splitRows({ ...frame.all(), from: found.start }, { ...found.dialect, delimiter });
  const above = countPreamble(rows, options, rows.slice(-LAST_ROWS));
  if (above < LONG_INTRODUCTION || contrastOf(rows, above).named === 0) return undefined;
  return frameOf(sample, { ...options, skipLines: rows[above].line });
}
