import type { Sample } from '../../../base/io/sample.js';
import type { InputOptions } from '../../../base/options.js';
import { CellKind, isTyped, kindOf } from '../../../layout/cells.js';
import type { Frame } from './frame.js';
import { DELIMITERS, NO_DELIMITER, type Ranked, type Reading, rank, read, refine } from './score.js';
import type { Lines } from './split.js';

export interface Choice extends Reading {
  /** Why the delimiter deserves a notice, if it does. */
  doubt?: 'unusual' | 'not-tabs' | 'decimal-commas' | 'tie';
  /** A usual delimiter that splits all the values of a single column alike. */
  rival?: string;
  confidence(): number;
}

export const USUAL_DELIMITERS: readonly string[] = [',', ';', '\t', '|'];

/** The lines to score: those below any `#` lines, unless that leaves just one row below what may be its header. */
function scoredLines({ head, hashEnd }: Frame): Lines {
  const areRemarks = head.to - hashEnd > 1 || hashEnd - head.from > 1 || head.lines[head.from]?.startsWith('# ');
  return hashEnd < head.to && areRemarks ? { ...head, from: hashEnd } : head;
}

/** Falls as the next best delimiter draws level, as the rows get less regular, and with very few rows. */
function confidenceOf(delimiter: string, ranked: readonly Ranked[]): number {
  const best = ranked.find(({ dialect }) => dialect.delimiter === delimiter);
  if (!best?.score) return 0;
  const rival = ranked.find(({ dialect }) => dialect.delimiter !== delimiter)?.score ?? 0;
  const lead = 1 - Math.min(1, rival / best.score) ** 4 / 2;
  const evidence = 1 - 0.5 / (1 + best.rows.length) ** 2;
  return Math.round(100 * lead * evidence * Math.sqrt(best.regularity)) / 100;
}

/** A name above numbers such as `12,50`. Single digits around the comma are as likely to be two columns. */
function hasDecimalCommas({ rows }: Reading): boolean {
  const [name, ...values] = rows.map((row) => (row.quoted ? '' : row.cells[0]));
  const split = values.filter((value) => value.includes(','));
  return (
    split.length > Math.max(1, values.length / 3) &&
    !name.includes(',') &&
    split.some((value) => value.length > 3) &&
    values.every((value) => !value.includes(';') && kindOf(value) & (CellKind.Number | CellKind.Empty))
  );
}

/** Whether commas split every row as evenly and as finely as the winner does, the names too, as in `a|b,c`. */
function tiesWithComma([best, ...others]: readonly Ranked[]): boolean {
  const comma = others.find(({ dialect }) => dialect.delimiter === ',');
  if (comma?.regularity !== 1 || !';|'.includes(best.dialect.delimiter)) return false;
  const { cells } = best.rows[0];
  return comma.rows[0].cells.length >= cells.length && cells.some((cell) => /,\S/.test(cell) && !isTyped(cell));
}

function candidates(
  fixed: string | undefined,
  { comment, quote, escape: escapeChar }: InputOptions,
): typeof DELIMITERS {
  if (fixed !== undefined) return [[fixed, 1]];
  const isTaken = (delimiter: string): boolean =>
    [comment, quote, escapeChar].some((token) => token && delimiter.includes(token));
  return DELIMITERS.filter(([delimiter]) => !isTaken(delimiter));
}

/** Escaped quotes may be rare, so they are looked for in the whole sample. */
function withLateEscape(reading: Reading, sample: Sample, frame: Frame, options: InputOptions): Reading {
  const { dialect } = reading;
  const mark = `\\${dialect.quote}`;
  if (frame.head.isWhole || dialect.escape || !dialect.quote || !sample.bytes.includes(mark)) return reading;
  const source = { ...frame.all(), from: frame.hashEnd };
  const found = refine(read(source, dialect), source, mark, options).dialect;
  return found.escape ? read(scoredLines(frame), found) : reading;
}

/** Picks the delimiter, the quote and the escape. `tabs` says whether the format asks for tabs, and how firmly. */
export function chooseDialect(
  sample: Sample,
  frame: Frame,
  tabs: 'no' | 'by-name' | 'yes',
  options: InputOptions,
): Choice {
  let source = scoredLines(frame);
  const hasTabs = (): boolean => source.lines.slice(source.from, source.to).some((line) => line.includes('\t'));
  const isTabbed = tabs === 'yes' || (tabs === 'by-name' && hasTabs());
  const fixed = options.delimiter ?? frame.separator ?? (isTabbed ? '\t' : undefined);
  const delimiters = candidates(fixed, options);
  let ranked = rank(source, delimiters, options);
  if (ranked[0].rows.length < 3 && !source.isWhole) {
    // Cells of many lines have used up the head.
    source = { ...frame.all(), from: source.from };
    ranked = rank(source, delimiters, options);
  }
  let reading: Reading = ranked[0];
  const found = reading.dialect.delimiter;
  const isUsual = USUAL_DELIMITERS.includes(found);
  let doubt: Choice['doubt'];
  let rival: string | undefined;
  const readWith = (delimiter: string): Reading => rank(source, [[delimiter, 1]], options)[0];

  if (fixed === undefined && tabs === 'by-name') {
    if (isUsual && reading.regularity > 0.9 && reading.rows[0].cells.length > 1) doubt = 'not-tabs';
    else reading = readWith('\t');
  } else if (found === NO_DELIMITER || (fixed === undefined && ranked[0].score === 0)) {
    if (found === NO_DELIMITER && hasDecimalCommas(reading)) doubt = 'decimal-commas';
    // A few even rows may be lists by chance, unless the word above them has a title's capital.
    const top = reading.rows[0]?.cells[0][0] ?? '';
    const mayBeTitle = top !== top.toLowerCase();
    const isEven = ({ rows, dialect }: Reading): boolean =>
      USUAL_DELIMITERS.indexOf(dialect.delimiter) > 0 &&
      rows.length > (mayBeTitle ? 2 : 4) &&
      !rows.slice(2).some(({ cells }) => cells.some((cell) => rows[1].cells.includes(cell) && !isTyped(cell))) &&
      rows.slice(1).every(({ cells }) => cells.length > 1 && cells.length === rows[1].cells.length);
    rival = ranked.find(isEven)?.dialect.delimiter;
    const { dialect } = reading;
    reading = read(source, { ...dialect, delimiter: doubt ? ';' : ',' });
  } else if (fixed === undefined && !isUsual) doubt = 'unusual';
  else if (tiesWithComma(ranked)) doubt = 'tie';

  return {
    ...withLateEscape(reading, sample, frame, options),
    doubt,
    rival,
    confidence: () => (fixed === undefined ? confidenceOf(found, rank(source, delimiters, options, true)) : 1),
  };
}
