// Works out from a table's cells how it writes numbers: whether a comma is a decimal mark, and whether a point may set off
// thousands.
import type { TypeOptions } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { TableShape } from '../base/table/table.js';
import { hasDecimalCommas } from './decimal-marks.js';
import { COMMA, isDigit, NumberForm, type NumberStyle, Numeral, POINT } from './number.js';
import { type CellTest, ColumnSample } from './sample.js';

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

const withComma = new Numeral({ decimalChar: ',' });

/** The facts of a cell that is not empty. `numeral` has the style of the options. */
export function numberFacts(numeral: Numeral, bytes: Buffer, start: number, end: number): number {
  const form = numeral.formOf(bytes, start, end);
  if (form === NumberForm.Integer) return Fact.Integer;
  if (form !== NumberForm.None && numeral.isCode) return Fact.Code;
  if (form === NumberForm.Decimal) {
    if (numeral.scale === 0) return Fact.Decimal;
    return (numeral.isOneGroup && numeral.isJson ? Fact.DotGroup : Fact.Decimal) | Fact.NoCommaNumber;
  }
  if (withComma.formOf(bytes, start, end) < NumberForm.Integer) return NO_NUMBERS;
  return withComma.isOneGroup ? Fact.NoNumber : Fact.NoNumber | Fact.DecimalComma;
}

/** What the rest of a table says of the separators in a column's numbers. */
export interface Separators {
  /** Whether a column may turn out to have decimal commas. */
  allowsCommas: boolean;
  /** Whether some column has them, and no option has settled what a point is. */
  hasCommas: boolean;
  /** Whether `1.200` may be twelve hundred: beside decimal commas, or among semicolons with no decimal point in sight. */
  doubtsPoints: boolean;
}

/** `commas` are numbers with decimal commas. `dot-groups` and `codes` are spelt as numbers, but stay text. */
export type NumberVerdict = 'integer' | 'number' | 'commas' | 'dot-groups' | 'codes';

/** Undefined if the column does not hold numbers. */
export function judgeNumbers(
  facts: number,
  { allowsCommas, hasCommas, doubtsPoints }: Separators,
): NumberVerdict | undefined {
  if (facts & Fact.NoNumber) {
    return allowsCommas && facts & Fact.DecimalComma && !(facts & Fact.NoCommaNumber) ? 'commas' : undefined;
  }
  if (facts & Fact.Decimal) return 'number';
  if (facts & Fact.DotGroup) return hasCommas || (doubtsPoints && facts & Fact.Integer) ? 'dot-groups' : 'number';
  return facts & Fact.Code ? 'codes' : facts === 0 ? undefined : 'integer';
}

/** Whether some cell is a number in which `decimalChar` can only be the decimal mark. */
function showsMark(cells: ColumnSample, decimalChar: string): boolean {
  const numeral = new Numeral({ decimalChar });
  return !!cells.find(
    (bytes, start, end) => numeral.scan(bytes, start, end) && numeral.scale > 0 && !numeral.isOneGroup,
  );
}

/** This many cells are enough to tell a column of amounts from prose with commas. */
const TRIAL_ROWS = 256;

function hasAmounts(cells: ColumnSample): boolean {
  const texts: string[] = [];
  const holdsComma = (bytes: Buffer, start: number, end: number): boolean => {
    for (let at = start + 1; at < end && end - start < 40; at++)
      if (bytes[at] === COMMA && isDigit(bytes[at - 1])) return true;
    return false;
  };
  if (cells.find(holdsComma))
    cells.find((bytes, start, end) => texts.push(bytes.toString('utf8', start, end)) === TRIAL_ROWS);
  return hasDecimalCommas(texts);
}

const shownMarks = new WeakMap<readonly Batch[], { commas: boolean; points: boolean }>();

/** What a table's reader saw of its decimal marks, or else what a sample of the chosen columns shows. */
export function findSeparators(
  { header, delimiter = ',', decimalMarks }: TableShape,
  sample: readonly Batch[],
  options: TypeOptions,
): Separators {
  if (hasNumberStyle(options)) return { allowsCommas: false, hasCommas: false, doubtsPoints: false };
  const holds = (mark: number, test: (cells: ColumnSample) => boolean): boolean =>
    sample.some(({ bytes, offsets, cellCount }) => bytes.subarray(offsets[0], offsets[cellCount]).includes(mark)) &&
    header.some((_, column) => test(new ColumnSample(sample, column)));
  const shown = shownMarks.get(sample) ?? {
    commas: !!decimalMarks?.commas.length || holds(COMMA, hasAmounts),
    points: delimiter !== ';' || !!decimalMarks?.points.length || holds(POINT, (cells) => showsMark(cells, '.')),
  };
  shownMarks.set(sample, shown);
  return { allowsCommas: delimiter !== ',', hasCommas: shown.commas, doubtsPoints: shown.commas || !shown.points };
}

/** How one input writes the numbers of a column. `decimalChar` is also the mark for what is computed from them. */
export interface NumberSpelling extends NumberStyle {
  /** Which numbers with a decimal comma it may hold, beside those with a point. `clear` leaves out those like `1,250`. */
  commas?: 'all' | 'clear';
  /** Whether the point in `1.200` may set off thousands, so that this is no number. */
  doubtsPoints?: boolean;
  /** Whether the table has decimal commas, and the column shows no decimal point. */
  hasCommas?: boolean;
  /** Whether it comes from a source without types, so that the kind `Number` only says how a cell looks. */
  isUntyped?: boolean;
}

export function numberSpellingOf(shape: TableShape, cells: ColumnSample, options: TypeOptions): NumberSpelling {
  if (hasNumberStyle(options)) return numberStyle(options);
  const { allowsCommas, hasCommas, doubtsPoints } = findSeparators(shape, cells.batches, options);
  const numeral = new Numeral();
  const hasThreeDecimals: CellTest = (bytes, start, end) => numeral.scan(bytes, start, end) && numeral.isOneGroup;
  // If the table has no decimal commas, a column in which every number has three decimals is read as decimals.
  const showsPoint =
    doubtsPoints && (showsMark(cells, '.') || (!hasCommas && !cells.isEmpty && cells.every(hasThreeDecimals)));
  if (hasCommas && showsPoint) return { decimalChar: '.' };
  const commas = allowsCommas ? (showsMark(cells, ',') ? 'all' : 'clear') : undefined;
  const decimalChar = allowsCommas && hasCommas ? ',' : '.';
  return { decimalChar, commas, doubtsPoints: doubtsPoints && !showsPoint, hasCommas };
}
