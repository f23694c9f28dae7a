// `amount(text)`: money as people write it.
import { option } from '../../base/mention.js';
import { Kind } from '../../base/table/batch.js';
import { type Decimal, decimalOf } from '../arithmetic.js';
import { COMMA, isDigit, Numeral, POINT } from '../number.js';
import { Cell } from '../value-reader.js';
import { CellRef, type Datum, datumFault, exceed, type Frame, TOO_LONG, toText } from './datum.js';
import { writeText } from './spell.js';

/** A currency's sign or code. Other letters could change the value, as `5k` and `20 DR` do. */
const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|(?!CR|DR|MIO|MRD|MLN)[A-Z]{3}|[kK]r\.?|Fr\.?|Rs\.?|zł|Kč|Ft|lei|R|円|元)`;
/** What may stand before and after the digits: signs, brackets, spaces and a currency. */
const DRESS = String.raw`((?:[-−–+()\s]|${CURRENCY}){0,6})`;
const AMOUNT = new RegExp(
  String.raw`^${DRESS}([.,]?\d(?:[\d.,'’ \u00a0\u202f]{0,2000}\d)?)(?:[.,][-–]{1,2})?${DRESS}$`,
  'u',
);

const SIGN = /[-−–+()]/;

const numerals = new Map<number, Numeral>();
const digits = Buffer.alloc(8192);

/** Undefined unless the text is a number in this style, with its groups where they belong. */
function readAs(text: string, decimalChar: string, groupChar = ''): Numeral | undefined {
  const key = 256 * (groupChar ? groupChar.charCodeAt(0) : 0) + (decimalChar ? decimalChar.charCodeAt(0) : 0);
  const numeral = numerals.get(key) ?? new Numeral({ decimalChar, groupChar });
  numerals.set(key, numeral);
  return numeral.scan(digits, 0, writeText(text, digits, 0)) && numeral.isGroupedWell ? numeral : undefined;
}

/** The last point or comma is the decimal mark, unless it is repeated. In `1,200` it may set off thousands, so the table's own mark decides. */
function readDigits(text: string, tableMark: string | undefined): Numeral | 'doubtful' | undefined {
  let last = text.length - 1;
  while (last >= 0 && text.charCodeAt(last) !== POINT && text.charCodeAt(last) !== COMMA) last--;
  let first = 0;
  while (first < text.length && isDigit(text.charCodeAt(first))) first++;
  const firstMark = first < text.length ? text[first] : '';
  if (last < 0) return readAs(text, '.', firstMark);
  const mark = text[last];
  if (firstMark !== mark) return readAs(text, mark, firstMark);
  const decimal = readAs(text, mark);
  if (decimal && (!decimal.isOneGroup || mark === tableMark)) return decimal;
  return decimal && tableMark === undefined ? 'doubtful' : readAs(text, '', mark);
}

/** 1 or -1, by what stands before and after the digits. Undefined if that has two signs, or half a pair of brackets. */
function signOf(before: string, after: string): number | undefined {
  const signs = `${before}|${after}`.replace(/[^-−–+()|]/g, '');
  return /^(?:\+?\||\|\+)$/.test(signs) ? 1 : /^(?:[-−–]\||\|[-−–]|\(\|\))$/.test(signs) ? -1 : undefined;
}

export function readAmount(this: Frame, datum: Datum): Decimal | null {
  if (typeof datum === 'object' && datum && 'units' in datum) return datum;
  const cell = datum instanceof CellRef ? datum : undefined;
  const plain = cell?.read('number') === Cell.Value ? cell.value.numbers.numeral : undefined;
  if (plain && !plain.isOneGroup && !plain.hasExponent) return decimalOf(plain) ?? exceed(TOO_LONG);
  const text = toText(datum, this.decimalChar).trim();
  if (text === '') return null;
  const meaning = cell?.meaning ?? this.meaning;
  const spelling = meaning?.spellings?.get(this.batch.origins.file) ?? meaning?.spelling ?? { decimalChar: '.' };
  const isTyped = cell?.kind === Kind.Number && !spelling.isUntyped && !cell.meaning.isComputed;
  const tableMark = isTyped ? '.' : spelling.hasCommas ? ',' : spelling.doubtsPoints ? undefined : spelling.decimalChar;
  const match = AMOUNT.exec(text);
  const sign = match && SIGN.test(text) ? signOf(match[1], match[3]) : 1;
  const numeral = match && sign ? readDigits(match[2], tableMark) : isTyped ? readAs(text, '.') : undefined;
  if (numeral && numeral !== 'doubtful') {
    const value = decimalOf(numeral) ?? exceed(TOO_LONG);
    return sign === -1 ? { units: -value.units, scale: value.scale } : value;
  }
  throw datumFault(datum, text, () => {
    if (!numeral) return { fault: 'is not an amount', hint: 'replace(…) can first take out what is no part of it' };
    const hint = `${option('decimalChar', ',')} reads a decimal comma, and ${option('decimalChar', '.')} a decimal point`;
    return { fault: 'could have decimals or thousands', hint };
  });
}
