// Reads and orders cells as numbers for conditions, sorting and arithmetic, which take more spellings than an output does.
import { Kind } from '../base/table/batch.js';
import { Numeral, notFinite } from './number.js';
import type { NumberSpelling } from './number-facts.js';
import { compareNumbers } from './parsers/decimal.js';
import { type Span, spanOf, textOf } from './span.js';

const [INFINITY, NEGATIVE_INFINITY] = [spanOf('INF'), spanOf('-INF')];

/** Reads cells as numbers in one input's spelling, also with a plus sign or leading zeros, or infinite. */
export class NumberCell {
  /** The latest cell's parts, unless it was infinite. */
  numeral?: Numeral;
  /** Its value, if comparing that as a double is exact: it has at most 15 digits, or is infinite. Else NaN. */
  number = 0.5;
  /** Whether it failed only because its mark could set off thousands. */
  isDoubtful = false;
  private readonly plain = new Numeral();
  private readonly styled: Numeral;

  constructor(private readonly spelling: NumberSpelling) {
    this.styled = new Numeral(spelling.commas ? { decimalChar: ',' } : spelling);
  }

  /** The latest value as a JSON number, `INF` or `-INF`. */
  get json(): Span {
    return this.numeral?.json ?? (this.number > 0 ? INFINITY : NEGATIVE_INFINITY);
  }

  /** The decimal mark that the latest number was read with, where its spelling leaves that open. */
  get mark(): '.' | ',' | undefined {
    return this.spelling.commas && (this.numeral === this.plain ? '.' : ',');
  }

  read(bytes: Buffer, start: number, end: number, kind: Kind): boolean {
    const { plain, styled, spelling } = this;
    const isTyped = kind === Kind.Number && !spelling.isUntyped;
    const first = isTyped || spelling.commas ? plain : styled;
    if (first.scan(bytes, start, end) && first.isGroupedWell) {
      return this.take(first, !isTyped && spelling.doubtsPoints === true);
    }
    if (spelling.commas && styled.scan(bytes, start, end)) return this.take(styled, spelling.commas === 'clear');
    this.numeral = undefined;
    this.isDoubtful = false;
    this.number = notFinite(bytes, start, end) ?? Number.NaN;
    return !Number.isNaN(this.number);
  }

  private take(numeral: Numeral, doubtsGroups: boolean): boolean {
    this.numeral = numeral;
    this.number = numeral.isShort ? numeral.value : Number.NaN;
    this.isDoubtful = doubtsGroups && numeral.isOneGroup;
    return !this.isDoubtful;
  }
}

const [left, right] = [new Numeral(), new Numeral()];

/** Orders two JSON numbers or infinities by their exact values. */
export function compareNumberBytes(a: Span, b: Span): number {
  const areFinite = left.scan(a.bytes, a.start, a.end) && right.scan(b.bytes, b.start, b.end);
  if (!areFinite || left.hasExponent || right.hasExponent) return compareNumbers(textOf(a), textOf(b));
  if (left.isNegative !== right.isNegative) return left.units + right.units === 0 ? 0 : left.isNegative ? -1 : 1;
  // With equally many whole digits, the two have their points in the same place.
  let difference = left.wholeDigits - right.wholeDigits;
  for (let inA = a.start, inB = b.start; difference === 0 && (inA < a.end || inB < b.end); inA++, inB++) {
    difference = Math.max(inA < a.end ? a.bytes[inA] : 0, 0x30) - Math.max(inB < b.end ? b.bytes[inB] : 0, 0x30);
  }
  return left.isNegative ? 0 - difference : difference;
}
