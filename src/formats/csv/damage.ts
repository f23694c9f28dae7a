// Signs that a record of sound syntax is not what its writer meant. The scanner leaves every record that may have one.

import type { Events } from '../../base/events.js';
import type { Sample } from '../../base/io/sample.js';
import { option, together } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { plural, quoted } from '../../base/text.js';
import { looksAbove } from '../../layout/preamble.js';
import { isAt } from '../../values/span.js';
import type { Cursor } from './cursor.js';
import type { Dialect } from './dialect.js';
import type { CsvPlan, Marks } from './plan.js';
import { linesAhead } from './repair/ahead.js';
import { readingsOf, soundCells } from './repair/readings.js';
import { CR, LF } from './tokens.js';

const SHORTEST_NUL_RUN = 8;
/** So many lines after a pause may still be titles. */
const LINES_AFTER_PAUSE = 64;
const STARTS_NUMBER = /^\s*"?[-+]?\d/;

/** A writer that quotes does so often. This looks at the first quotes alone, and asks for several lines to each. */
function hasFewQuotes(sample: Buffer, { quote = '"' }: Dialect): boolean {
  let [quotes, at] = [0, sample.indexOf(quote)];
  for (; at >= 0 && quotes < 16; at = sample.indexOf(quote, at + 1)) quotes++;
  const end = at < 0 ? sample.length : at;
  let lines = 0;
  for (
    let next = sample.indexOf(LF);
    next >= 0 && next < end && lines < 4 * quotes;
    next = sample.indexOf(LF, next + 1)
  )
    lines++;
  return quotes <= 2 || lines >= 4 * quotes;
}

/** Where the last line that is not blank starts and ends, of those up to offset `stop`. */
function lastLine(sample: Buffer, stop: number, { newline = '\n' }: Dialect): [start: number, end: number] {
  const endings = (/^\r?\n$/.test(newline) ? ['\n', '\r'] : [newline]).map((ending) => Buffer.from(ending));
  const endingBefore = (at: number): number =>
    endings.find((ending) => at >= ending.length && isAt(ending, sample, at - ending.length, at))?.length ?? 0;
  let end = stop;
  while (endingBefore(end) > 0) end -= endingBefore(end);
  let start = end;
  while (start > 0 && endingBefore(start) === 0) start--;
  return [start, end];
}

/** Studies the start of the text, up to and a little past `headerEnd`, for what later records are compared with. */
export function findMarks(
  sample: Buffer,
  headerEnd: number,
  { layout, header }: Pick<CsvPlan, 'layout' | 'header'>,
): Marks {
  const firstLf = layout.dialect.newline === undefined ? sample.indexOf(LF) : -1;
  const lineEnd = firstLf < 0 ? undefined : sample[firstLf - 1] === CR ? 'CRLF' : 'LF';
  // In one column a value may well equal the name, and a row of numbers may be data that was taken for the header.
  const isTelling = layout.headerRows === 1 && header.length > 1 && !header.every((label) => STARTS_NUMBER.test(label));
  const [start, end] = lastLine(sample, headerEnd, layout.dialect);
  const doubtsQuotes = layout.dialect.delimiter === '\t' || hasFewQuotes(sample, layout.dialect);
  return { lineEnd, header: isTelling && start < end ? sample.toString('utf8', start, end) : undefined, doubtsQuotes };
}

/** The mark for a pipe that was judged to have one column on the little that had come when it paused. */
export function markPause({ bytes, isWhole }: Sample, plan: Omit<CsvPlan, 'marks'>, options: Options): Partial<Marks> {
  const hasPaused = !isWhole && bytes.length < Math.min(options.sample ?? Infinity, 4096);
  if (!hasPaused || plan.header.length > 1 || options.delimiter !== undefined || !looksAbove(options)) return {};
  const lines = bytes.toString('latin1').split('\n').slice(0, -1);
  return lines.some((line) => /[;|\t]/.test(line)) ? {} : { doubtsDelimiterTo: lines.length + LINES_AFTER_PAUSE };
}

function hasNulRun({ input, record }: Cursor): boolean {
  for (let at = record.start + SHORTEST_NUL_RUN - 1; at < record.contentEnd; at += SHORTEST_NUL_RUN) {
    if (input[at] !== 0) continue;
    let [start, end] = [at, at];
    while (start > record.start && input[start - 1] === 0) start--;
    while (end < record.contentEnd && end - start < SHORTEST_NUL_RUN && input[end] === 0) end++;
    if (end - start >= SHORTEST_NUL_RUN) return true;
  }
  return false;
}

/** The lines of a record that would each be a row if its quotes were text; 0 if it reads as a value of several lines. */
function swallowedLines({ input, record, parser }: Cursor, width: number): number {
  const { delimiter } = parser.dialect;
  if (width < 2 || record.width !== width || !record.quoted.subarray(0, width).includes(1)) return 0;
  const raw = input.subarray(record.start, record.contentEnd);
  if (!raw.includes(LF) && !raw.includes(CR)) return 0;
  const lines = raw
    .toString()
    .split(/\r\n?|\n/)
    .map((line) => line.split(delimiter));
  const isNumbered = STARTS_NUMBER.test(lines[0][0]);
  // An address or a list has a space after its commas, and its lines do not start as the row does.
  const isProse = (cells: string[]): boolean => delimiter !== '\t' && cells.some((cell) => cell.startsWith(' '));
  const isRow = (cells: string[]): boolean =>
    cells.length === width && STARTS_NUMBER.test(cells[0]) === isNumbered && !isProse(cells);
  return lines.every(isRow) && (delimiter === '\t' || lines.length > 2) ? lines.length : 0;
}

/** Whether only `--lazy-quotes` keeps a record's first line from ending it, and the next line has the table's width. */
function isJoinedLazily({ input, record, parser: { dialect } }: Cursor, width: number): boolean {
  if (!dialect.lazyQuotes) return false;
  const text = input.toString('utf8', record.start, record.contentEnd);
  const [first, next] = text.split(/\r\n?|\n/, 2);
  if (next === undefined || soundCells(text, dialect)) return false;
  return [first, next].every((line) => readingsOf(line, dialect).some(({ cells }) => cells.length === width));
}

function hasCrAmongLfs({ input, record }: Cursor, { marks }: CsvPlan): boolean {
  return marks.lineEnd !== undefined && record.end === record.contentEnd + 1 && input[record.contentEnd] === CR;
}

/** Whether `noteDamage` needs more input: a lone CR is judged by the line that follows it. */
export function awaitsNextLine(cursor: Cursor, plan: CsvPlan): boolean {
  return hasCrAmongLfs(cursor, plan) && !linesAhead(cursor, cursor.record.end, 1);
}

/** Whether the record ends with a CR that seems to lie in the middle of its line. */
export function endsAtLoneCr(cursor: Cursor, plan: CsvPlan): boolean {
  const { input, record, parser } = cursor;
  if (!hasCrAmongLfs(cursor, plan) || record.end === input.length) return false;
  const [delimiter] = parser.tokens.delimiter;
  if (record.width < plan.header.length || input[record.end] === delimiter) return true;
  // The rest of a last value is a line of one cell.
  const [next] = linesAhead(cursor, record.end, 1) ?? [];
  const rest = next && input.subarray(next.start, next.contentEnd);
  return plan.header.length > 1 && rest?.length > 0 && !rest.includes(delimiter);
}

export function loneCrHint({ lineEnd }: Marks): string {
  return `${together(option('newline', lineEnd === 'LF' ? '\n' : '\r\n'), option('trimChars', '\r'))} reads it as part of the line`;
}

/** Tells of the signs of damage in the cursor's record, which has no fault. */
export function noteDamage(cursor: Cursor, plan: CsvPlan, options: Options, events: Events): void {
  const { file, line, record, input } = cursor;
  const { header, lineEnd } = plan.marks;
  if (hasNulRun(cursor)) {
    const message = 'kept a run of NUL bytes, as a crash or a broken download leaves them';
    events.count('nul-bytes', file, () => ({
      line,
      message,
      hint: `${option('error', ['nul-bytes'])} refuses such a file`,
    }));
  }
  const mayRepeat =
    header !== undefined && input[record.start] === Buffer.from(header[0])[0] && options.onError !== 'repair';
  if (mayRepeat && input.toString('utf8', record.start, record.contentEnd) === header) {
    const [message, hint] = ['kept a row that repeats the header', `${option('onError', 'repair')} drops such rows`];
    events.tell({ code: 'repeated-header', file, line, message, hint });
  }
  if (options.strict) return;
  if (endsAtLoneCr(cursor, plan)) {
    events.count('lone-cr', file, () => ({
      line,
      message: `a lone CR ends a row, in a file whose lines end with ${lineEnd}`,
      hint: loneCrHint(plan.marks),
    }));
  }
  const delimiter = line <= (plan.marks.doubtsDelimiterTo ?? 0) && !record.quoted[0] && /[;|\t]/.exec(record.text(0));
  if (delimiter) {
    const message = `read one column, since the input paused before this first line with ${quoted(delimiter[0])} in it`;
    const hint = `${option('skipLines', line - 1)} takes it for the header; ${option('delimiter', ',')} confirms the one column`;
    events.tell({ code: 'paused-input', file, line, message, hint });
  }
  const width = plan.header.length + plan.layout.spareColumns;
  if (isJoinedLazily(cursor, width)) {
    events.count('swallowed-rows', file, () => ({
      line,
      message: "a quote that was read as text joins lines into one row, though each has the table's width",
      hint: `${option('onError', 'repair')}, in place of ${option('lazyQuotes', true)}, reads each line as a row`,
    }));
    return;
  }
  const lines = plan.marks.doubtsQuotes ? swallowedLines(cursor, width) : 0;
  if (lines > 0) {
    events.count('swallowed-rows', file, () => ({
      line,
      message: `a quoted value joins ${plural(lines, 'line')} into one row, though each has the table's width`,
      hint: `${option('quote', false)} reads quotes as text, and each line as a row`,
    }));
  }
}
