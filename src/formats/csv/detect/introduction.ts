// Tables below an introduction that misleads the detection of the dialect, or that it takes for the table.
import type { Sample } from '../../../base/io/sample.js';
import type { Options } from '../../../base/options.js';
import { countFilled } from '../../../layout/cells.js';
import {
  countIntroduction,
  countSettings,
  LAST_ROWS,
  LONG_INTRODUCTION,
  mayBeSetting,
} from '../../../layout/preamble.js';
import type { Row } from '../../../layout/row.js';
import { USUAL_DELIMITERS } from './choose.js';
import type { Frame } from './frame.js';
import { splitRows } from './split.js';
import type { Located } from './table.js';

const END_BYTES = 8 * 1024;

/** The index of the line after YAML or TOML front matter, or after the `#TYPE` line of PowerShell. */
export function findFrontMatterEnd({ head: { lines, from } }: Frame): number | undefined {
  const first = lines[from] ?? '';
  if (first.startsWith('#TYPE ') && /^#TYPE [\w.]+\S*$/.test(first) && lines[from + 1]?.[0] === '"') return from + 1;
  if ((first !== '---' && first !== '+++') || !/^#|^[\w-]+ ?[:=]/.test(lines[from + 1] ?? '')) return undefined;
  const end = lines.findIndex((line, index) => index > from && (line === first || line === '...'));
  const next = lines.findIndex((line, index) => index > end && line !== '');
  return end < 0 || next < 0 ? undefined : next;
}

/** The usual delimiter that splits the sample's last whole lines alike, and into more than `width` cells. */
function widerDelimiter({ bytes, isWhole }: Sample, width: number): string | undefined {
  const text = bytes
    .toString('latin1', Math.max(0, bytes.length - END_BYTES))
    .trimEnd()
    .replaceAll('\r', '\n');
  const last: string[] = [];
  // The first line may be cut, and so may the last.
  for (let end = isWhole ? text.length : text.lastIndexOf('\n'); end > 0 && last.length < LAST_ROWS; ) {
    const start = text.lastIndexOf('\n', end - 1);
    if (start >= 0 && start + 1 < end) last.push(text.slice(start + 1, end));
    end = start;
  }
  const widthAt = (delimiter: string): number =>
    last.map((line) => line.split(delimiter).length).sort((a, b) => a - b)[1];
  // Where commas tie with another delimiter, they are decimal ones.
  const best = USUAL_DELIMITERS.reduce((one, other) => (widthAt(other) >= widthAt(one) ? other : one));
  return widthAt(best) > width ? best : undefined;
}

/** Where a table starts, and its delimiter, which the lines around it may outweigh. */
export interface LateTable {
  skipLines: number;
  delimiter: string;
}

/**
 * Instruments write up to hundreds of lines of settings above their readings, and `found` is then those lines, read as
 * one or two columns. Returns the header below them, if the sample holds one.
 */
export function findLateTable(sample: Sample, frame: Frame, found: Located, options: Options): LateTable | undefined {
  const [first] = found.rows;
  const isUsual = USUAL_DELIMITERS.includes(found.dialect.delimiter);
  if (!first || frame.fence || (isUsual && !mayBeSetting(first))) return undefined;
  const width = isUsual ? first.cells.length : 1;
  const fixed = options.delimiter ?? frame.separator;
  const rowsWith = (delimiter: string, lines = frame.head): Row[] =>
    splitRows({ ...lines, from: found.start }, { ...found.dialect, delimiter });

  const text = width > 1 ? '' : frame.head.lines.slice(found.start, frame.head.to).join('');
  const tried = width > 1 || fixed ? [found.dialect.delimiter] : USUAL_DELIMITERS.filter((one) => text.includes(one));
  for (const delimiter of tried.toReversed()) {
    const rows = delimiter === found.dialect.delimiter ? found.rows : rowsWith(delimiter);
    if (
      rows.every(
        ({ cells }) => cells.length === rows[0].cells.length && (cells.length < 3 || countFilled(rows[0].cells) > 2),
      )
    )
      continue;
    const above = countSettings(rows);
    if (above > 0) return { skipLines: rows[above].line, delimiter };
  }

  if (width > 2 || found.rows.length < LONG_INTRODUCTION) return undefined;
  const delimiter = widerDelimiter(sample, width);
  if (delimiter === undefined || delimiter !== (fixed ?? delimiter)) return undefined;
  const rows = rowsWith(delimiter, frame.all());
  const above = countIntroduction(rows, options);
  return above > 0 ? { skipLines: rows[above].line, delimiter } : undefined;
}
