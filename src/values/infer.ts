import type { Events } from '../base/events.js';
import type { Options, TypeOptions } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { originOf } from './marks.js';
import { COMMA, NumberForm, type NumberStyle } from './number.js';
import { booleanReader, GIVEN, MISFIT, NumberReader, type Reading, TEXT } from './reading.js';
import { ColumnSample } from './sample.js';
import { findSpoiler, reportSpoilers, type Spoiler } from './spoilt.js';

const DECIMAL_COMMAS: NumberStyle = { decimalChar: ',' };

/** The style that the options ask for, else JSON's. */
export function numberStyle({ decimalChar, groupChar }: TypeOptions): NumberStyle {
  return { decimalChar: decimalChar ?? (groupChar === '.' ? ',' : '.'), groupChar };
}

/** Whether a column may turn out to have decimal commas. */
export function allowsDecimalCommas({ delimiter = ',' }: Table, { decimalChar, groupChar }: TypeOptions): boolean {
  return delimiter !== ',' && decimalChar === undefined && groupChar === undefined;
}

/** Whether a number with a comma could not as well be a whole one with its thousands set off, like `1,250`. */
export function showsDecimalComma(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  while (at < end && bytes[at] !== COMMA) at++;
  return at < end && !/^-?[1-9]\d{0,2},\d{3}$/.test(bytes.toString('latin1', start, end));
}

function holdsNumbers(cells: ColumnSample, style: NumberStyle): boolean {
  const reader = new NumberReader(style);
  return !cells.find((bytes, start, end) => reader.formOf(bytes, start, end) < NumberForm.Integer);
}

function holdsBooleans(cells: ColumnSample): boolean {
  return cells.every((bytes, start, end) => booleanReader.kindOf(bytes, start, end) !== MISFIT);
}

/** Whether some column's type depends on its cells, so that `inferReadings` needs a sample. */
export function needsInference(table: Table, options: Options): boolean {
  return options.infer !== false && table.header.some((_, column) => originOf(table, column) === 'text');
}

/** Cells further beyond the header than this are text. */
const MOST_SURPLUS_COLUMNS = 1000;

/** The header's width, or that of a wider row. */
function widestRow(table: Table, sample: readonly Batch[]): number {
  let width = table.header.length;
  for (const batch of table.ragged ? sample : []) {
    for (let row = 0; row < batch.rowCount; row++) width = Math.max(width, batch.rowWidth(row));
  }
  return Math.min(width, table.header.length + MOST_SURPLUS_COLUMNS);
}

/** How to read each column so that no cell of the sample changes. Dates are left as text. */
export function inferReadings(table: Table, sample: readonly Batch[], options: Options, events: Events): Reading[] {
  const style = numberStyle(options);
  const spoilers: Spoiler[] = [];
  const readings = Array.from({ length: widestRow(table, sample) }, (_, column): Reading => {
    const origin = originOf(table, column);
    if (origin === 'declared') return GIVEN;
    if (origin === 'source') return options.infer === false ? TEXT : GIVEN;
    // In a half-typed table, the kinds tell empty text from what `--null` named.
    const text = table.typed ? GIVEN : TEXT;
    const cells = new ColumnSample(sample, column);
    if (options.infer === false || cells.isEmpty) return text;
    if (holdsNumbers(cells, style)) return { as: 'number', ...style };
    if (holdsBooleans(cells)) return { as: 'boolean' };
    const hasCommas = allowsDecimalCommas(table, options) && cells.find(showsDecimalComma) !== undefined;
    if (hasCommas && holdsNumbers(cells, DECIMAL_COMMAS)) return { as: 'number', ...DECIMAL_COMMAS };
    const spoiler = (hasCommas ? findSpoiler(cells, DECIMAL_COMMAS) : undefined) ?? findSpoiler(cells, style);
    if (spoiler) spoilers.push(spoiler);
    return text;
  });
  reportSpoilers(spoilers, table, events);
  return readings;
}
