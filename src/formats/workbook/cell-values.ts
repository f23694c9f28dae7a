import { Kind } from '../../base/table/batch.js';
import { codeText } from './code-format.js';
import { serialToIso, storedIsoValue, type Value } from './dates.js';
import { MAX_DIGITS } from './limits.js';
import { GENERAL, type NumberFormat, showsMoment } from './number-formats.js';
import { CellType, type StoredCell } from './stored.js';

const NULL: Value = { text: '', kind: Kind.Null };
const BOOLEANS = new Map([
  ['1', 'true'],
  ['true', 'true'],
  ['0', 'false'],
  ['false', 'false'],
]);
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const XML_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The digits of a number without an exponent, from the first that is not zero. */
export function countDigits(text: string): number {
  const first = text.search(/[1-9]/);
  return first < 0 ? 0 : text.length - first - (text.includes('.', first) ? 1 : 0);
}

/**
 * Whether a number needs no respelling: an integer, or a decimal that is short enough to be free of a double's noise
 * and ends in zeros only if its format shows exactly those.
 */
function isWellSpelt(text: string, { digits }: NumberFormat): boolean {
  if (!PLAIN_NUMBER.test(text)) return false;
  const point = text.indexOf('.');
  if (point < 0) return true;
  if (text.endsWith('0') && text.length - point - 1 !== digits) return false;
  return text.length <= MAX_DIGITS || countDigits(text) <= MAX_DIGITS;
}

function numberValue(text: string, format: NumberFormat, is1904: boolean): Value {
  const { shows, masks } = format;
  if (shows === 'number' && isWellSpelt(text, format)) return { text, kind: Kind.Number };
  const number = XML_NUMBER.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(number)) return { text, kind: Kind.String };
  const date = showsMoment(format) ? serialToIso(number, format, is1904) : undefined;
  if (date) return date;
  const shortest = isWellSpelt(text, GENERAL) ? text : `${number}`;
  const code = masks && codeText(shortest, masks);
  return code ? { text: code, kind: Kind.String } : { text: shortest, kind: Kind.Number };
}

/** The value of any cell but a shared string. What does not fit its cell's type is kept as text. */
export function cellValue({ type, value }: StoredCell, format: NumberFormat, is1904: boolean): Value {
  if (type === CellType.Text) return { text: value, kind: Kind.String };
  const text = value.trim();
  if (text === '') return NULL;
  if (type === CellType.Number) return numberValue(text, format, is1904);
  if (type === CellType.IsoDate) return storedIsoValue(text, format);
  const boolean = type === CellType.Boolean ? BOOLEANS.get(text.toLowerCase()) : undefined;
  return boolean ? { text: boolean, kind: Kind.Boolean } : { text: value, kind: Kind.String };
}
