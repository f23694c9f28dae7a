import type { Archive } from './archive.js';
import { parseDescription } from './xml.js';

/** What a cell's number format says about its value. */
export interface NumberFormat {
  /** A `code` is an integer that is shown with leading zeros, such as a postal code. */
  shows: 'number' | 'code' | 'date' | 'datetime' | 'time' | 'duration';
  /** The digits of a code, or the fixed decimals of a number or of seconds. */
  digits: number;
}

export const GENERAL: NumberFormat = { shows: 'number', digits: 0 };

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

function classifyFormat(code: string): NumberFormat {
  if (/^00+$/.test(code)) return { shows: 'code', digits: code.length };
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

/** The number format of each cell style, by the style's number. */
export async function readNumberFormats(archive: Archive, part: string | undefined): Promise<NumberFormat[]> {
  if (part === undefined) return [];
  const formats = new Map<number, NumberFormat>();
  for (const [first, last, like] of BUILT_IN) {
    for (let id = first; id <= last; id++) formats.set(id, classifyFormat(like));
  }
  const ids: number[] = [];
  // Named styles and conditional formats have `xf` and `numFmt` elements too, in other lists.
  let list: string | undefined;
  await parseDescription(archive, part, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') formats.set(Number(numFmtId), classifyFormat(formatCode ?? ''));
      else if (name === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = undefined;
    },
  });
  return ids.map((id) => formats.get(id) ?? GENERAL);
}
