// `amount(text)`: money as people write it.
import { Kind } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { asNull, MISSING } from '../advice.js';
import { type Decimal, decimalOf } from '../arithmetic.js';
import { Numeral } from '../number.js';
import { CellRef, type Datum, exceed, type Frame, RowFault, toText, writeText } from './datum.js';

/** A currency's sign or code. Other letters could change the value, as `5k` and `20 DR` do. */
const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|(?!CR|DR|MIO|MRD|MLN)[A-Z]{3}|[kK]r\.?|Fr\.?|Rs\.?|zł|Kč|Ft|lei|R|円|元)`;
const DRESS = String.raw`((?:[-−–+()\s]|${CURRENCY}){0,6})`;
const AMOUNT = new RegExp(
  String.raw`^${DRESS}([.,]?\d(?:[\d.,'’ \u00a0\u202f]{0,2000}\d)?)(?:[.,][-–]{1,2})?${DRESS}$`,
  'u',
);

const numerals = new Map<string, Numeral>();
const digits = Buffer.alloc(8192);

/** Undefined unless the text is a number in this style, with its groups where they belong. */
function readAs(text: string, decimalChar: string, groupChar = ''): Numeral | undefined {
  const numeral = numerals.get(decimalChar + groupChar) ?? new Numeral({ decimalChar, groupChar });
  numerals.set(decimalChar + groupChar, numeral);
  return numeral.scan(digits, 0, writeText(text, digits, 0)) && numeral.isGroupedWell ? numeral : undefined;
}

/** The last point or comma is the decimal mark, unless it is repeated. In `1,200`, only `tableMark` can tell. */
function readDigits(text: string, tableMark: string | undefined): Numeral | 'doubtful' | undefined {
  const last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
  const [firstMark] = /\D/.exec(text) ?? [];
  if (last < 0) return readAs(text, '.', firstMark);
  const mark = text[last];
  if (firstMark !== mark) return readAs(text, mark, firstMark);
  const decimal = readAs(text, mark);
  if (decimal && (!decimal.isOneGroup || mark === tableMark)) return decimal;
  return decimal && tableMark === undefined ? 'doubtful' : readAs(text, '', mark);
}

export function readAmount(this: Frame, datum: Datum): Decimal | null {
  if (typeof datum === 'object' && datum && 'units' in datum) return datum;
  const cell = datum instanceof CellRef ? datum : undefined;
  const text = toText(datum, this.decimalChar).trim();
  if (text === '') return null;
  const { spelling, declared, name = '' } = cell?.meaning ?? {};
  const isTyped = cell?.kind === Kind.Number && (declared || !spelling?.isUntyped) && !cell.meaning.isComputed;
  const tableMark = isTyped
    ? '.'
    : spelling?.hasCommas
      ? ','
      : spelling?.doubtsPoints
        ? undefined
        : (spelling ?? this).decimalChar;
  const [, before, number, after] = AMOUNT.exec(text) ?? [];
  const signs = `${before}|${after}`.replace(/[^-−–+()|]/g, '').replace(/[−–]/g, '-');
  const isSound = number !== undefined && /^(?:[-+]?\||\|[-+]|\(\|\))$/.test(signs);
  const numeral = isSound ? readDigits(number, tableMark) : isTyped ? readAs(text, '.') : undefined;
  if (numeral && numeral !== 'doubtful') {
    const value = decimalOf(numeral) ?? exceed('a number has more than 1,000 digits, which is the limit');
    return isSound && /[-(]/.test(signs) ? { units: -value.units, scale: value.scale } : value;
  }
  throw new RowFault(() => {
    const where = `${quoted(text)}${cell ? ` in column ${quoted(name)}` : ''}`;
    if (numeral)
      return {
        message: `${where} could have decimals or thousands`,
        hint: '--decimal-char , reads a decimal comma, and --decimal-char . a decimal point',
      };
    return {
      message: `${where} is not an amount`,
      hint:
        cell && (MISSING.test(text) || !/\d/.test(text))
          ? asNull(text)
          : 'replace(…) can first take out what is no part of it',
    };
  }, cell?.place);
}
