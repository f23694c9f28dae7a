import { Kind } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { compareNumbers, numberKey } from './decimal.js';
import { escapeRegExp, FormatFault, type Value, type ValueFormat, type ValueParser } from './field.js';

const SPECIALS = new Map([
  ['nan', 'NaN'],
  ['inf', 'INF'],
  ['+inf', 'INF'],
  ['-inf', '-INF'],
]);

const isDigitCharacter = (character: string): boolean => character >= '0' && character <= '9';

/** The number inside text such as `-€12.50 net`, with its sign. */
function stripDecoration(text: string, decimalChar: string): string {
  let start = text.search(/\d/);
  if (start < 0) return text;
  let end = text.length;
  while (!isDigitCharacter(text[end - 1])) end--;
  const point = start - decimalChar.length;
  // The point in `$.50` belongs to the number; that in `Rs.50` ends a word.
  if (point >= 0 && text.startsWith(decimalChar, point) && !/\p{L}/u.test(text[point - 1] ?? '')) start = point;
  const isNegative = /^[-−]|[-−]$/.test(text.slice(0, start).trim());
  return (isNegative ? '-' : '') + text.slice(start, end);
}

function checkSeparators({ type, decimalChar = '.', groupChar }: ValueFormat): void {
  if (decimalChar === '' || /\d/.test(decimalChar)) {
    throw new FormatFault('decimalChar', `${quoted(decimalChar)} cannot be a decimal separator`);
  }
  if (groupChar && /\d/.test(groupChar)) {
    throw new FormatFault('groupChar', `${quoted(groupChar)} cannot be a thousands separator`);
  }
  if (type === 'number' && groupChar === decimalChar) {
    throw new FormatFault('groupChar', `${quoted(groupChar)} is the decimal separator too`);
  }
}

function describe({ type, decimalChar = '.', groupChar }: ValueFormat): string {
  const marks = [
    type === 'number' && decimalChar !== '.' && `${quoted(decimalChar)} as its decimal point`,
    groupChar && `${quoted(groupChar)} between groups of digits`,
  ].filter(Boolean);
  return (type === 'integer' ? 'an integer' : 'a number') + (marks.length > 0 ? ` with ${marks.join(' and ')}` : '');
}

/** For the types `number` and `integer`. Digits are copied; a plus sign, leading zeros and grouping are left out. */
export function numberParser(field: ValueFormat): ValueParser {
  checkSeparators(field);
  const { decimalChar = '.', groupChar, bareNumber = true } = field;
  const isInteger = field.type === 'integer';
  const asInJson = isInteger ? /^-?(?:0|[1-9]\d*)$/ : /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
  const grouped = groupChar ? `(?:\\d+(?:${escapeRegExp(groupChar)}\\d+)*)?` : '\\d*';
  const tail = isInteger ? '' : `(?:${escapeRegExp(decimalChar)}(\\d*))?([eE][+-]?\\d+)?`;
  const syntax = new RegExp(`^([+-]?)(${grouped})${tail}$`);

  function parseText(cell: string): Value | undefined {
    if ((isInteger || decimalChar === '.') && asInJson.test(cell)) return { kind: Kind.Number, text: cell };
    const text = cell.trim();
    const special = isInteger || text.length > 4 ? undefined : SPECIALS.get(text.toLowerCase());
    if (special) return { kind: Kind.String, text: special };
    const [, sign, whole, fraction, exponent = ''] =
      syntax.exec(bareNumber ? text : stripDecoration(text, decimalChar)) ?? [];
    if (!whole && !fraction) return undefined;
    const digits = (groupChar ? whole.replaceAll(groupChar, '') : whole).replace(/^0+/, '') || '0';
    return {
      kind: Kind.Number,
      text: (sign === '-' ? '-' : '') + digits + (fraction ? `.${fraction}` : '') + exponent,
    };
  }

  function parseNumber(cell: string): Value | undefined {
    const text = isInteger ? numberKey(cell) : cell;
    return isInteger && text.includes('.') ? undefined : { kind: Kind.Number, text };
  }

  return {
    expected: describe(field),
    parse: (text, kind) => (kind === Kind.Number ? parseNumber(text) : parseText(text)),
    key: numberKey,
    compare: compareNumbers,
  };
}
