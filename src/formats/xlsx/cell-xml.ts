import { Kind } from '../../base/table/batch.js';
import { countDigits } from '../workbook/cell-values.js';
import { isoToSerial } from '../workbook/dates.js';
import { MAX_DIGITS } from '../workbook/limits.js';
import { escapeText } from './strings.js';
import { MAX_DECIMALS, Style } from './styles.js';

// Each function gives the rest of a `c` element, from after its reference.

/** The range of Excel's numbers, which is a little less than a double's. */
const [SMALLEST, LARGEST] = [2.2251e-308, 9.99999999999999e307];
/** From this many digits on, the General format shows an integer with an exponent. */
export const LONG_INTEGER = 12;

/** How text starts that a spreadsheet would take for a formula or a number, if it were typed in. */
const LOOKS_TYPED = /^[-=+@\d]/;
const HAS_FRAGILE_SPACE = /^\s|\s$|[\t\n\r]| {2}/;

const styleAttribute = (style: number): string => (style === Style.General ? '' : ` s="${style}"`);
const valueCell = (value: string | number, style: number): string => `${styleAttribute(style)}><v>${value}</v></c>`;

/** A cell that is stored and yet blank. It keeps a row of nothing from being lost at the end of a sheet. */
export const BLANK_CELL = '><v/></c>';

/** An inline string, which needs no table in memory and is never run as a formula. */
export function textCell(text: string, style?: number): string {
  const isFragile = HAS_FRAGILE_SPACE.test(text);
  const flags = (LOOKS_TYPED.test(text) ? Style.Literal : 0) | (isFragile && text.includes('\n') ? Style.Wrapped : 0);
  const open = isFragile ? '<t xml:space="preserve">' : '<t>';
  return `${styleAttribute(style ?? flags)} t="inlineStr"><is>${open}${escapeText(text)}</t></is></c>`;
}

/** The digits are copied, with a format where General would not show them: `1.50`, or a long integer. */
function numberCell(text: string): string | undefined {
  const exponent = text.search(/[eE]/);
  if (exponent >= 0 || text.length > MAX_DIGITS) {
    const digits = countDigits(exponent < 0 ? text : text.slice(0, exponent));
    const size = Math.abs(Number(text));
    if (digits > MAX_DIGITS || size > LARGEST || (digits > 0 && size < SMALLEST)) return undefined;
    if (exponent >= 0) return valueCell(text, Style.General);
  }
  const point = text.indexOf('.');
  const decimals = point < 0 ? 0 : text.length - point - 1;
  const needsFormat = point < 0 ? text.length >= LONG_INTEGER : text.endsWith('0') && decimals <= MAX_DECIMALS;
  return valueCell(text, needsFormat ? Style.Fixed + decimals : Style.General);
}

function dateCell(text: string, style: number): string | undefined {
  const date = isoToSerial(text);
  return date && valueCell(date.serial, style + date.decimals);
}

/** A cell of the value's own type. Undefined if a worksheet would change the value, which then has to be text. */
export function typedCell(text: string, kind: Kind): string | undefined {
  switch (kind) {
    case Kind.Number:
      return numberCell(text);
    case Kind.Boolean:
      return text === 'true' ? ' t="b"><v>1</v></c>' : ' t="b"><v>0</v></c>';
    case Kind.Date:
      return dateCell(text, Style.Date);
    case Kind.DateTime:
      return dateCell(text, Style.DateTime);
    case Kind.Time:
      return dateCell(text, Style.Time);
    default:
      return textCell(text);
  }
}
