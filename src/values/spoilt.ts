import type { Events } from '../base/events.js';
import { positionalName, uniqueNames } from '../base/table/names.js';
import type { Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { NumberForm, type NumberStyle } from './number.js';
import { NumberReader } from './reading.js';
import type { ColumnSample } from './sample.js';

/** The first cell that keeps a column of numbers from being one. */
export interface Spoiler {
  column: number;
  file: string;
  line?: number;
  text: string;
  isLossy: boolean;
}

/** Leading zeros mark codes, such as postcodes, which nobody wants as numbers. */
const CODE = /^0\d+$/;
const MISSING = /^(?:#?n\/?a|nan|null|none|nil|\\n|[-–—?.]+|\s+)$/i;
const DRESSED_NUMBER = /^\s*[-+(<>]?\p{Sc}?\s?[-+]?[.,]?\d[\d.,' \u00a0\u202f]{0,40}(?:\p{Sc}|[%)])?$/u;

/** So many words are a few even in a short column. In a long one, up to a tenth are. */
const FEW = 3;

/** Undefined unless at least half of the cells are numbers, and all but a few of the rest are meant as such. */
export function findSpoiler(cells: ColumnSample, style: NumberStyle): Spoiler | undefined {
  const reader = new NumberReader(style);
  const rows = cells.batches.reduce((total, batch) => total + batch.rowCount, 0);
  let [numbers, others, words] = [0, 0, 0];
  const isHopeless = cells.find((bytes, start, end) => {
    if (reader.formOf(bytes, start, end) >= NumberForm.Integer) {
      numbers++;
      return false;
    }
    const text = bytes.toString('utf8', start, end);
    others++;
    if (!MISSING.test(text) && !DRESSED_NUMBER.test(text)) words++;
    return CODE.test(text) || others > rows / 2 || words > Math.max(FEW, rows / 10);
  });
  const hasFewWords = words < numbers && words <= Math.max(FEW, numbers / 10);
  if (isHopeless || others > numbers || !hasFewWords) return undefined;

  let form: NumberForm = NumberForm.None;
  const first = cells.find((bytes, start, end) => {
    form = reader.formOf(bytes, start, end);
    return form < NumberForm.Integer;
  });
  if (!first) return undefined;
  const { origins } = first.batch;
  const isLossy = form !== NumberForm.None;
  return { column: cells.column, file: origins.file, line: origins.line(first.row), text: first.text, isLossy };
}

/** One notice for all spoilt columns, which names the first. */
export function reportSpoilers(spoilers: readonly Spoiler[], table: Table, events: Events): void {
  if (spoilers.length === 0) return;
  const { column, file, line, text, isLossy } = spoilers[0];
  const name = quoted(uniqueNames(table.header)[column] ?? positionalName(column));
  const cause = isLossy ? 'has more digits than a double holds' : 'is not a plain number';
  const notice = {
    code: 'spoilt-column',
    file,
    line,
    message: `column ${name} is mostly numbers, but stays text because ${quoted(text)} ${cause}`,
    hint: '--null names missing values, --group-char and --decimal-char name separators, and --type sets the type',
  };
  events.tell(notice, spoilers.length);
}
