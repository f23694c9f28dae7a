import type { TypeOptions } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { COMMA, isDigit, NumberForm, type NumberStyle, numberForm, POINT } from './number.js';
import { isOneGroup, looksLikeCode, type NumberReader } from './number-reader.js';
import { ColumnSample } from './sample.js';

/** What a cell can show about its column's numbers, as bits. A column's facts are those of its cells, or-ed. */
export const Fact = {
  Integer: 1,
  Decimal: 2,
  /** `1.200`, which is twelve hundred where commas are decimal. */
  DotGroup: 4,
  /** `12E103`. */
  Code: 8,
  NoNumber: 16,
  NoCommaNumber: 32,
  /** `1,5` but not `1,250`, which could be a whole number with its thousands set off. */
  DecimalComma: 64,
} as const;

/** Once a column has these, it is text whatever follows. */
export const NO_NUMBERS = Fact.NoNumber | Fact.NoCommaNumber;

/** The style that the options ask for, else JSON's. */
export function numberStyle({ decimalChar, groupChar }: TypeOptions): NumberStyle {
  return { decimalChar: decimalChar ?? (groupChar === '.' ? ',' : '.'), groupChar };
}

/** The facts of a cell that is not empty. `reader` has the style of the options. */
export function numberFacts(reader: NumberReader, bytes: Buffer, start: number, end: number): number {
  const form = reader.formOf(bytes, start, end);
  if (form === NumberForm.Integer) return Fact.Integer;
  if (form !== NumberForm.None && looksLikeCode(bytes, start, end)) return Fact.Code;
  let at = start;
  while (at < end && bytes[at] !== COMMA && bytes[at] !== POINT) at++;
  if (form === NumberForm.Decimal) {
    if (at === end) return Fact.Decimal;
    return (isOneGroup(bytes, start, end, POINT) ? Fact.DotGroup : Fact.Decimal) | Fact.NoCommaNumber;
  }
  if (numberForm(bytes, start, end, COMMA) < NumberForm.Integer) return NO_NUMBERS;
  return isOneGroup(bytes, start, end, COMMA) ? Fact.NoNumber : Fact.NoNumber | Fact.DecimalComma;
}

/** What the rest of a table says of the separators in a column's numbers. */
export interface Separators {
  /** Whether a column may turn out to have decimal commas. */
  allowsCommas: boolean;
  /** Whether some column has them, and no option has settled what a point is. */
  hasCommas: boolean;
}

/** `commas` are numbers with decimal commas. `dot-groups` and `codes` are spelt as numbers, but stay text. */
export type NumberVerdict = 'integer' | 'number' | 'commas' | 'dot-groups' | 'codes';

/** Undefined if the column does not hold numbers. */
export function judgeNumbers(facts: number, { allowsCommas, hasCommas }: Separators): NumberVerdict | undefined {
  if (facts & Fact.NoNumber) {
    return allowsCommas && facts & Fact.DecimalComma && !(facts & Fact.NoCommaNumber) ? 'commas' : undefined;
  }
  if (facts & Fact.Decimal) return 'number';
  if (facts & Fact.DotGroup) return hasCommas ? 'dot-groups' : 'number';
  return facts & Fact.Code ? 'codes' : facts === 0 ? undefined : 'integer';
}

const AMOUNT = /^\s?[-+]?\p{Sc}?\s?(?:\d{1,3}(?:[. \u00a0]\d{3})+|\d+)(?:,\d+)?\s?(?:\p{Sc}|%|[A-Z]{3})?$/u;
const LONGEST_AMOUNT = 40;
/** So many cells of a column are enough to tell amounts from prose. */
const TRIAL_CELLS = 200;

/** Whether a column is mostly amounts such as `4,50` or `1.200,50 €`, of which one can only have a decimal comma. */
function hasCommaAmounts(cells: ColumnSample): boolean {
  let [amounts, others, showsComma] = [0, 0, false];
  cells.find((bytes, start, end) => {
    let at = start;
    while (at < end && bytes[at] !== COMMA && isDigit(bytes[at])) at++;
    const text = at < end && end - start <= LONGEST_AMOUNT ? bytes.toString('utf8', start, end) : '';
    if (at < end && !AMOUNT.test(text)) return ++others > amounts + TRIAL_CELLS / 10;
    showsComma ||= text.includes(',') && !/^\D*[1-9]\d{0,2},\d{3}\D*$/.test(text);
    return ++amounts > TRIAL_CELLS && showsComma;
  });
  return showsComma && amounts >= others;
}

/** What a sample of a table's text, with `width` columns, says of its separators. */
export function findSeparators(
  sample: readonly Batch[],
  width: number,
  delimiter = ',',
  options: TypeOptions = {},
): Separators {
  if (options.decimalChar !== undefined || options.groupChar !== undefined)
    return { allowsCommas: false, hasCommas: false };
  const columns = sample.some(({ bytes, offsets, cellCount }) =>
    bytes.subarray(offsets[0], offsets[cellCount]).includes(COMMA),
  )
    ? width
    : 0;
  const hasCommas = Array.from({ length: columns }, (_, column) => new ColumnSample(sample, column)).some(
    hasCommaAmounts,
  );
  return { allowsCommas: delimiter !== ',', hasCommas };
}
