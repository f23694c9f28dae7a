// Number formats that pad with zeros: postal codes, account numbers, `000-00-0000`. The zeros are part of the value to
// whoever typed it, so such a number is read as the text that it shows. The digits are copied, and never rounded.
// The package `numfmt` rounds such codes to 15 digits, so only tests use it.

/** One section of a format code. */
export interface Mask {
  /** As in `[<=99999]`. */
  condition?: { operator: string; bound: number };
  /** What stands before and after the decimal point. Absent if the section shows an amount, a date or no digits. */
  sides?: [whole: Piece[], fraction: Piece[]];
}

/** A place for a digit, where `true` shows a zero if there is none; or text that is shown as it is. */
type Piece = boolean | string;

const TOKEN = /"[^"]*"|[\\_*].|\[[^[\]]*\]|general|./gisu;
const CONDITION = /^\[([<>=]+) *(-?[\d.]+)\]$/;
const CURRENCY = /^\[\$([^-\]]*)/;
/** Without quotes these mean groups, percent, an exponent, text or a part of a date. */
const NOT_A_CODE = /^(?:[,%@edmyhs]|\[[hms]+\])$/i;
const AMOUNT_SIGN = /[\p{Sc}%°]/u;
const UNIT = /^ \p{Ll}/u;
const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?$/;

const isPlace = (piece: Piece): piece is boolean => typeof piece === 'boolean';

function pieceOf(token: string): Piece {
  if (/^(?:[0#?]|general)$/i.test(token)) return token === '0';
  if (token.length === 1) return token;
  if (token[0] === '"') return token.slice(1, -1);
  if (token[0] === '[') return CURRENCY.exec(token)?.[1] ?? '';
  return token[0] === '_' || token[0] === '*' ? '' : token.replace(/^\\/, '');
}

function parseMask(tokens: readonly string[]): Mask {
  const [, operator, bound] = tokens.map((token) => CONDITION.exec(token)).find(Boolean) ?? [];
  const condition = operator === undefined ? undefined : { operator, bound: Number(bound) };
  const pieces = tokens.map(pieceOf);
  const count = (wanted: string): number => tokens.filter((token) => token === wanted).length;
  const text = pieces.filter((piece) => !isPlace(piece)).join('');
  const suffix = pieces.slice(pieces.findLastIndex(isPlace) + 1).join('');
  const isFraction = count('/') === 1;
  const isAmount = AMOUNT_SIGN.test(text) || UNIT.test(suffix) || isFraction || (count('.') > 0 && /\p{L}/u.test(text));
  if (isAmount || count('.') > 1 || tokens.some((token) => NOT_A_CODE.test(token))) return { condition };
  const point = count('.') === 0 ? tokens.length : tokens.indexOf('.');
  const whole = pieces.slice(0, point);
  return { condition, sides: whole.some(isPlace) ? [whole, pieces.slice(point + 1)] : undefined };
}

/** Whether a zero can be shown before a number's own digits. */
function pads({ sides }: Mask): boolean {
  const [whole = []] = sides ?? [];
  const prefix = whole.slice(0, whole.findIndex(isPlace)).join('');
  return whole.filter(isPlace).slice(0, -1).includes(true) || (sides !== undefined && /^0/.test(prefix));
}

/** The sections of a format code that apply to numbers, if any of them pads with zeros. */
export function parseMasks(code: string): Mask[] | undefined {
  const sections: string[][] = [[]];
  for (const token of code.match(TOKEN) ?? []) {
    if (token === ';') sections.push([]);
    else sections[sections.length - 1].push(token);
  }
  const masks = sections.filter((tokens) => !tokens.includes('@')).map(parseMask);
  return masks.some(pads) ? masks : undefined;
}

function holds({ condition }: Mask, value: number): boolean {
  if (!condition) return true;
  const { operator, bound } = condition;
  return operator.includes(value < bound ? '<' : value > bound ? '>' : '=');
}

/** Digits fill the places from the right, and the first place takes all that are left over. */
function fillWhole(pieces: readonly Piece[], digits: string): string {
  const firstPlace = pieces.findIndex(isPlace);
  let [text, left] = ['', digits.length];
  for (let at = pieces.length - 1; at >= 0; at--) {
    const piece = pieces[at];
    if (!isPlace(piece)) text = piece + text;
    else if (left > 0) text = digits.slice(at === firstPlace ? 0 : left - 1, left--) + text;
    else if (piece) text = `0${text}`;
  }
  return text;
}

/** The text that a format shows for a number. Undefined if that is no code, or would leave out a digit or the sign. */
export function codeText(number: string, masks: readonly Mask[]): string | undefined {
  const [, sign, whole, fraction = ''] = DECIMAL.exec(number) ?? [];
  if (whole === undefined || (sign !== '' && masks.length > 1)) return undefined;
  const sides = masks.find((mask) => holds(mask, Number(number)))?.sides;
  if (!sides || fraction.length > sides[1].filter(isPlace).length) return undefined;
  let used = 0;
  const decimals = sides[1]
    .map((piece) => (isPlace(piece) ? (fraction[used++] ?? (piece ? '0' : '')) : piece))
    .join('');
  return `${sign}${fillWhole(sides[0], whole)}${/^\d/.test(decimals) ? '.' : ''}${decimals}`.trim();
}
