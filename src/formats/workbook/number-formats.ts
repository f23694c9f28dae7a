import { type Mask, parseMasks } from './code-format.js';

/** What a cell's number format says about its value. */
export interface NumberFormat {
  /** A `code` is a number that is shown with leading zeros, such as a postal code. */
  shows: 'number' | 'code' | 'date' | 'datetime' | 'time' | 'duration';
  /** The fixed decimals of a number or of seconds. */
  digits: number;
  /** Of a code. */
  masks?: readonly Mask[];
}

export const GENERAL: NumberFormat = { shows: 'number', digits: 0 };

/** Excel allows 255 characters. */
const MAX_CODE_LENGTH = 1024;

export const showsMoment = ({ shows }: NumberFormat): boolean => shows !== 'number' && shows !== 'code';

/** The formats that need no definition, by ranges of ids. Those from 27 on, but for 45 to 47, are East Asian and Thai. */
const BUILT_IN: readonly (readonly [first: number, last: number, like: string])[] = [
  [2, 2, '0.00'],
  [14, 17, 'y'],
  [18, 21, 'h'],
  [22, 22, 'y h'],
  [27, 31, 'y'],
  [32, 33, 'h'],
  [34, 36, 'y'],
  [45, 45, 's'],
  [46, 46, '[h]'],
  [47, 47, 's.0'],
  [50, 58, 'y'],
  [71, 74, 'y'],
  [75, 76, 'h'],
  [77, 77, 'y h'],
  [78, 78, 's'],
  [79, 79, '[h]'],
  [80, 80, 's.0'],
  [81, 81, 'y'],
];

/** Quoted and escaped text, padding, and colours, conditions and locales in brackets, but not `[h]`, `[m]` or `[s]`. */
const DECORATION = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^[\]]*\]|general|am\/pm|a\/p/g;

export function classifyFormat(code: string): NumberFormat {
  if (code.length > MAX_CODE_LENGTH) return GENERAL;
  const masks = parseMasks(code);
  if (masks) return { shows: 'code', digits: 0, masks };
  if (/^0\.0+$/.test(code)) return { shows: 'number', digits: code.length - 2 };
  const [section] = code.toLowerCase().replace(DECORATION, '').split(';');
  const fraction = /(?<=s\]?)[.,](0+)/.exec(section);
  const letters = fraction ? section.replace(fraction[0], '') : section;
  const digits = fraction?.[1].length ?? 0;
  if (/[0#?]/.test(letters)) return GENERAL;
  if (/\[[hms]/.test(letters)) return { shows: 'duration', digits };
  const hasTime = /[hs]/.test(letters);
  // `m` is minutes beside hours or seconds, and otherwise the month.
  const hasDate = /[yd]|mmm/.test(letters) || (!hasTime && letters.includes('m'));
  if (hasDate) return { shows: hasTime ? 'datetime' : 'date', digits };
  return hasTime ? { shows: 'time', digits } : GENERAL;
}

/** The formats of Excel's cell styles, given each style's format id, and the codes that the workbook defines by id. */
export function styleFormats(ids: readonly number[], codes: ReadonlyMap<number, string>): NumberFormat[] {
  const codeOf = (id: number): string =>
    codes.get(id) ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? '';
  const formats = new Map(Array.from(new Set(ids), (id) => [id, classifyFormat(codeOf(id))]));
  return ids.map((id) => formats.get(id) ?? GENERAL);
}
