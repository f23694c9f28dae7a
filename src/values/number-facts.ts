import type { TypeOptions } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { TableShape } from '../base/table/table.js';
import { hasDecimalCommas } from './decimal-marks.js';
import { originOf } from './marks.js';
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

export const hasNumberStyle = ({ decimalChar, groupChar }: TypeOptions): boolean =>
  (decimalChar ?? groupChar) !== undefined;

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

/** So many rows are enough to tell amounts from prose. */
const TRIAL_ROWS = 256;

/** What a table's reader saw of its decimal marks, or else what a sample of the chosen columns shows. */
export function findSeparators(
  { header, delimiter = ',', decimalMarks }: TableShape,
  sample: readonly Batch[],
  options: TypeOptions,
): Separators {
  if (hasNumberStyle(options)) return { allowsCommas: false, hasCommas: false };
  const holdsComma = ({ bytes, offsets, cellCount }: Batch): boolean =>
    bytes.subarray(offsets[0], offsets[cellCount]).includes(COMMA);
  function hasAmounts(_: string, column: number): boolean {
    const cells = new ColumnSample(sample, column);
    if (!cells.find((bytes, start, end) => end - start < 40 && hasCommaAmongDigits(bytes, start, end))) return false;
    const texts: string[] = [];
    cells.find((bytes, start, end) => texts.push(bytes.toString('utf8', start, end)) === TRIAL_ROWS);
    return hasDecimalCommas(texts);
  }
  const hasCommas = decimalMarks !== undefined || (sample.some(holdsComma) && header.some(hasAmounts));
  return { allowsCommas: delimiter !== ',', hasCommas };
}

function hasCommaAmongDigits(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start + 1; at < end - 1; at++) {
    if (bytes[at] === COMMA && isDigit(bytes[at - 1]) && isDigit(bytes[at + 1])) return true;
  }
  return false;
}

/** What may be read as a decimal mark in a column, besides its `decimalChar`. */
export interface NumberMarks {
  /** Which numbers with a decimal comma it may hold, beside those with a point. `clear` leaves out those like `1,250`. */
  commas?: 'all' | 'clear';
  /** Whether the point in `1.200` may set off thousands, so that this is no number. */
  doubtsPoints?: boolean;
  /** Whether it comes from a source without types, so that the kind `Number` only says how a cell looks. */
  isUntyped?: boolean;
}

/** How one input writes the numbers of a column. `decimalChar` is also the mark for what is computed from them. */
export function numberMarksOf(
  shape: TableShape,
  sample: readonly Batch[],
  column: number,
  options: TypeOptions,
): NumberStyle & NumberMarks {
  const isUntyped = originOf(shape, column) === 'text';
  if (hasNumberStyle(options)) return { ...numberStyle(options), isUntyped };
  const { allowsCommas, hasCommas } = findSeparators(shape, sample, options);
  if (!allowsCommas && !hasCommas) return { decimalChar: '.', isUntyped };
  const cells = new ColumnSample(sample, column);
  const shows = (mark: number): boolean =>
    !!cells.find(
      (bytes, start, end) =>
        numberForm(bytes, start, end, mark, true) === NumberForm.Decimal &&
        bytes.subarray(start, end).includes(mark) &&
        !isOneGroup(bytes, start, end, mark),
    );
  if (hasCommas && shows(POINT)) return { decimalChar: '.', isUntyped };
  const commas = allowsCommas ? (shows(COMMA) ? 'all' : 'clear') : undefined;
  return { decimalChar: allowsCommas && hasCommas ? ',' : '.', commas, doubtsPoints: hasCommas, isUntyped };
}
