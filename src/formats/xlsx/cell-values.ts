import { Kind } from '../../base/table/batch.js';
import { serialToIso, storedIsoValue, type Value } from './dates.js';
import { MAX_DIGITS } from './limits.js';
import { GENERAL, type NumberFormat } from './number-formats.js';
import type { StoredCell } from './stored.js';
import { unescapeText } from './strings.js';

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
  const { shows, digits } = format;
  if (shows === 'number' && isWellSpelt(text, format)) return { text, kind: Kind.Number };
  const number = XML_NUMBER.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(number)) return { text, kind: Kind.String };
  const date = shows === 'number' || shows === 'code' ? undefined : serialToIso(number, format, is1904);
  if (date) return date;
  const shortest = isWellSpelt(text, GENERAL) ? text : `${number}`;
  if (shows === 'code' && /^\d+$/.test(shortest)) return { text: shortest.padStart(digits, '0'), kind: Kind.String };
  return { text: shortest, kind: Kind.Number };
}

/** The value of any cell but a shared string. What does not fit its cell's type is kept as text. */
export function cellValue({ type, value, lacksResult }: StoredCell, format: NumberFormat, is1904: boolean): Value {
  if (lacksResult) return NULL;
  if (type === 'inlineStr') return { text: value, kind: Kind.String };
  if (type === 'str') return { text: unescapeText(value), kind: Kind.String };
  const text = value.trim();
  if (text === '') return NULL;
  if (type === 'n') return numberValue(text, format, is1904);
  if (type === 'd') return storedIsoValue(text, format);
  const boolean = type === 'b' ? BOOLEANS.get(text.toLowerCase()) : undefined;
  return boolean ? { text: boolean, kind: Kind.Boolean } : { text: value, kind: Kind.String };
}
