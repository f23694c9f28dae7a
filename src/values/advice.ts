import { JSON_NUMBER } from '../base/text.js';
import { type NumberStyle, plainSpelling } from './number.js';

const LONGEST_WORD = 60;

/** A flag with its value, quoted so that a shell passes the value on as it is. */
export function flagWith(flag: string, value: string): string {
  const word = /^[\p{L}\p{N}_%+,./:=@-]+$/u.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`;
  return `${flag} ${word}`;
}

const GROUP_CHARS = [',', '.', ' ', '\u00a0', '\u202f', "'", '’', '_'];

/** The ways to write numbers, likeliest first. */
const STYLES: NumberStyle[] = [
  { decimalChar: '.', groupChar: ',' },
  { decimalChar: ',' },
  ...['.', ','].flatMap((decimalChar) =>
    GROUP_CHARS.filter((mark) => mark !== decimalChar).map((groupChar) => ({ decimalChar, groupChar })),
  ),
];

/** The flags that ask for a style. */
export function styleFlags({ decimalChar, groupChar }: NumberStyle): string {
  const isImplied = decimalChar === (groupChar === '.' ? ',' : '.');
  const flags = [
    groupChar && flagWith('--group-char', groupChar),
    !isImplied && flagWith('--decimal-char', decimalChar),
  ];
  return flags.filter(Boolean).join(' ');
}

/** What to do about a cell that should be a number and is not. */
export function numberAdvice(text: string, name: string): string {
  const style = STYLES.find((each) => JSON_NUMBER.test(plainSpelling(text, each) ?? ''));
  if (style) return `${styleFlags(style)} reads it as a number`;
  if (/^\s*[-+]?\.?\d[\d.]*\s*$/.test(text)) return `${flagWith('--type', `${name}=number`)} reads it as a number`;
  if (!/\d/.test(text) && text.length <= LONGEST_WORD) return `${flagWith('--null', text)} makes it a missing value`;
  return `${flagWith('--type', `${name}=string`)} takes the column as text`;
}
