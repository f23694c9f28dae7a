import { Kind } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { isDigit, Numeral, notFinite } from '../number.js';
import { compareNumbers, numberKey } from './decimal.js';
import { FormatFault, type Value, type ValueFormat, type ValueParser } from './field.js';

/** The number inside text such as `-€12.50 net`, with its sign. Accountants write that last, or as brackets. */
function stripDecoration(text: string, decimalChar: string): string {
  let start = text.search(/\d/);
  if (start < 0) return text;
  let end = text.length;
  while (!isDigit(text.charCodeAt(end - 1))) end--;
  const point = start - decimalChar.length;
  // The point in `$.50` belongs to the number; that in `Rs.50` ends a word.
  if (point >= 0 && text.startsWith(decimalChar, point) && !/\p{L}/u.test(text[point - 1] ?? '')) start = point;
  const [before, after] = [text.slice(0, start).trim(), text.slice(end).trim()];
  // The dash in `12,-` stands for no cents.
  const endsInMinus = /^[-−–](?!\p{L})|[-−–]$/u.test(after) && !/^[.,][-−–]/.test(after);
  const isNegative = /^[-−–]|[-−–]$/.test(before) || endsInMinus || (/\([^)]*$/.test(before) && /^[^(]*\)/.test(after));
  return (isNegative ? '-' : '') + text.slice(start, end);
}

/** The scanner for a field's numbers. An integer has no decimal mark, so its group mark may be a point. */
export function numeralFor({ type, decimalChar = '.', groupChar }: ValueFormat): Numeral {
  return new Numeral({ decimalChar: type === 'integer' ? '' : decimalChar, groupChar });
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
  const { decimalChar = '.', bareNumber = true } = field;
  const [isInteger, numeral] = [field.type === 'integer', numeralFor(field)];
  const asInJson = isInteger ? /^-?(?:0|[1-9]\d*)$/ : /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

  function parseText(cell: string, kind?: Kind): Value | undefined {
    if ((isInteger || decimalChar === '.') && asInJson.test(cell)) return { kind: Kind.Number, text: cell };
    const bytes = Buffer.from(bareNumber ? cell.trim() : stripDecoration(cell.trim(), decimalChar));
    if (numeral.scan(bytes, 0, bytes.length)) {
      return isInteger && numeral.hasExponent ? undefined : { kind: Kind.Number, text: numeral.text };
    }
    // Table Schema spells an infinity `INF`. Only a source that has types may write it out.
    const special =
      isInteger || (bytes.length > 4 && kind === undefined) ? undefined : notFinite(bytes, 0, bytes.length);
    return special === undefined ? undefined : { kind: Kind.String, text: String(special).replace('Infinity', 'INF') };
  }

  function parseNumber(cell: string): Value | undefined {
    const text = isInteger ? numberKey(cell) : cell;
    return isInteger && text.includes('.') ? undefined : { kind: Kind.Number, text };
  }

  return {
    expected: describe(field),
    parse: (text, kind) => (kind === Kind.Number ? parseNumber(text) : parseText(text, kind)),
    key: numberKey,
    compare: compareNumbers,
  };
}
