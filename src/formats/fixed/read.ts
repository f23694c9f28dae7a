import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import { takeSample } from '../../base/io/sample.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { errorAction, listRow, noteSkippedRow } from '../../base/table/row-notices.js';
import { excerptAt, plural } from '../../base/text.js';
import { openText } from '../../encoding/decode.js';
import { skippedNotice } from '../../layout/notices.js';
import { encodingError, LineRows, lineTable, withLineEnd } from '../common/line-rows.js';
import { type Line, linesOf } from '../common/lines.js';
import { PlacedLine, type Unit } from '../common/positions.js';
import { cellsAt, findColumns, holdsCells, isRule } from './columns.js';
import { countTitleLines } from './detect.js';
import { unitOf } from './widths.js';

/** Why a line has no cells, and the index in it that shows that. */
interface Misfit {
  code: 'extra-cell' | 'source-error';
  message: string;
  hint: string;
  at: number;
  field?: number;
}

type Splitter = (line: string, isHeader: boolean) => string[] | Misfit;

const isBlank = (line: Line): boolean => typeof line === 'string' && line.trim() === '';

/** The `sample` settles the unit, or else the first line that can. Without `onBytes` to tell, it is characters. */
function splitterByWidths(widths: readonly number[], sample: readonly string[], onBytes?: () => void): Splitter {
  let total = 0;
  const ends = widths.map((width) => (total += width));
  const cuts = ends.slice(0, -1);
  const settle = (lines: readonly string[]): Unit | undefined => {
    const found = onBytes ? unitOf(lines, ends) : 'characters';
    if (found === 'bytes') onBytes?.();
    return found;
  };
  let unit = settle(sample);
  return (text) => {
    unit ??= settle([text]);
    const line = new PlacedLine(text, unit ?? 'characters');
    const rest = line.slice(total);
    if (rest.trim() === '') return cellsAt(line, cuts);
    const wider = [...widths.slice(0, -1), line.outline.trimEnd().length - (cuts.at(-1) ?? 0)];
    const message = `text goes on past the last width, which ends at ${unit === 'bytes' ? 'byte' : 'character'} ${total}`;
    const hint = `${option('widths', wider)} takes it into the last column`;
    return { code: 'extra-cell', message, hint, at: text.length - rest.trimStart().length, field: widths.length + 1 };
  };
}

function splitterBySample(sample: readonly string[], isWhole: boolean, options: Options): Splitter {
  const lines = sample.filter(holdsCells);
  if (isWhole) lines.splice(Math.max(lines.length - (options.skipFooter ?? 0), 1));
  // Of several header rows, the last is the nearest to the values.
  const header = options.header === false ? undefined : lines.splice(0, options.headerRows ?? 1).at(-1);
  const columns = findColumns(header, lines);
  return (text, isHeader) => {
    const line = new PlacedLine(text, columns.unit);
    if (isHeader && text === header) return columns.labels(line);
    const cuts = columns.cuts(line);
    if (cuts) return cellsAt(line, cuts);
    const hint = `${option('onError', 'skip')} drops such lines, and ${option('widths')} sets the columns`;
    return { code: 'source-error', message: 'this line does not keep to the columns of the others', hint, at: 0 };
  };
}

async function* rowsOf(
  lines: AsyncIterable<Line[]>,
  split: Splitter,
  file: string,
  options: Options,
  events: Events,
): AsyncGenerator<Batch> {
  const { skipLines = 0, skipFooter = 0 } = options;
  const headerRows = options.header === false ? 0 : (options.headerRows ?? 1);
  const rows = new LineRows(file);
  /** The last lines, which wait until it is known whether they are the footer. */
  const waiting: { text: Line; line: number }[] = [];
  let [number, seen, hasRule] = [0, 0, false];

  function refuse(error: CsvjetError, text: Line, line: number): void {
    if (seen <= headerRows || (!events.badRow && errorAction(options, events) === 'fail')) throw error;
    listRow(events, 'skipped', () => [error, withLineEnd(text), line]);
    events.reject?.(withLineEnd(text));
    if (events.badRow) events.badRow(error);
    else noteSkippedRow(events, file, () => ({ message: error.message, line }));
    rows.skipRow();
  }

  /** Adds a line's row, or returns its fault. */
  function take(text: Line, line: number): CsvjetError | undefined {
    seen++;
    if (typeof text !== 'string') return encodingError(text, file, line);
    const cells = split(text, seen <= headerRows);
    if (Array.isArray(cells)) return void rows.add(cells, line, text);
    const { code, message, hint, at, field } = cells;
    const excerpt = excerptAt(Buffer.from(text), Buffer.byteLength(text.slice(0, at)));
    return new CsvjetError(code, message, { file, line, field, excerpt, hint });
  }

  for await (const some of lines) {
    for (const text of some) {
      if (++number <= skipLines || isBlank(text)) continue;
      const isUnderHeader = !hasRule && headerRows > 0 && seen + waiting.length === headerRows;
      if (isUnderHeader && isRule(String(text))) hasRule = true;
      else if (!hasRule || holdsCells(String(text))) waiting.push({ text, line: number });
      const next = waiting.length > skipFooter ? waiting.shift() : undefined;
      const error = next && take(next.text, next.line);
      if (!error) continue;
      yield* rows.flush();
      refuse(error, next.text, next.line);
    }
    yield* rows.flush();
  }
  // A footer need not keep to the columns: its rows are there only for `--skip-footer` to drop.
  const blank = split('', false) as string[];
  for (const { text, line } of waiting) if (take(text, line)) rows.add(blank, line, text);
  yield* rows.flush();
}

/** Reads columns by position: those of `--widths`, or else those that the text is lined up in. */
export async function read(input: Input, given: Options, events: Events): Promise<SourceTable> {
  const file = input.name;
  const text = await openText(input, given, events);
  const { bytes, isWhole } = await takeSample(text.source, given);
  const all = bytes.toString().split(/\r\n?|\n/);
  const whole = isWhole || all.length === 1 ? all : all.slice(0, -1);
  const titles = countTitleLines(whole, given);
  if (titles > 0) {
    const first = whole.findIndex(holdsCells);
    events.tell({ ...skippedNotice(plural(titles, 'line'), whole[first].trim(), titles), file, line: first + 1 });
  }
  const options = { ...given, skipLines: given.skipLines ?? titles };
  const sample = whole.slice(options.skipLines);
  const tellOfBytes = (): void => {
    const message = 'counted the widths in bytes, since the lines with characters beyond ASCII line up that way';
    events.tell({
      code: 'byte-widths',
      file,
      message,
      hint: `${option('ignore', ['byte-widths'])} confirms it; ${option('strict', true)} counts characters`,
    });
  };
  const split = options.widths
    ? splitterByWidths(options.widths, sample, options.strict ? undefined : tellOfBytes)
    : splitterBySample(sample, isWhole, options);
  const lines = linesOf(text.source, file, options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE);
  const rows = rowsOf(lines, split, file, options, events);
  const close = async (): Promise<void> => text.source.close();
  const layout = { skipLinesFor: (_: number, line: number) => line - 1, isTitled: titles > 0 };
  const grid = { file, format: 'fixed', typed: false, pace: input.source.pace, layout, rows, close } as const;
  return { ...(await lineTable(grid, options, events)), encoding: () => text };
}
