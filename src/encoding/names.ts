import { usageError } from '../base/errors.js';
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { nearest, quoted } from '../base/text.js';
import { iconv } from './libraries.js';

const UNICODE = ['utf-8', 'utf-16', 'utf-16le', 'utf-16be', 'utf-32', 'utf-32le', 'utf-32be'];
const MULTI_BYTE = ['shift_jis', 'euc-jp', 'gb2312', 'gbk', 'gb18030', 'big5', 'cp950', 'euc-kr'];

/** The usual spellings. iconv-lite knows more aliases and a few rarer code pages, which are accepted too. */
const codePages = (): string[] => [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((number) => `windows-${number}`),
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((number) => `iso-8859-${number}`),
  ...['ascii', 'macintosh', 'koi8-r', 'koi8-u', 'cp437', 'cp850', 'cp852', 'cp866', ...MULTI_BYTE],
];

/** What iconv-lite has besides code pages. */
const NOT_CODE_PAGES = ['base64', 'hex', 'binary', 'cesu8', 'utf7', 'utf7imap', 'utf8'];

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

function unalias(name: string): string {
  const { encodings } = iconv() as unknown as { encodings: Record<string, unknown> };
  const entry = encodings[bare(name)];
  return typeof entry === 'string' ? unalias(entry) : bare(name);
}

export const isUnicode = (encoding: string): boolean => UNICODE.includes(encoding);
export const isMultiByte = (encoding: string): boolean => MULTI_BYTE.includes(encoding);

/** The canonical name of an encoding, in any spelling. `latin1` is ISO 8859-1. */
export function findEncoding(name: string): string | undefined {
  // iconv-lite's own `macroman` is the table from before the euro sign.
  const key = bare(name)
    .replace(/^ucs2/, 'utf16')
    .replace(/^ucs4/, 'utf32')
    .replace(/^x?macroman$/, 'macintosh');
  const unicode = UNICODE.find((known) => bare(known) === key);
  if (unicode || !iconv().encodingExists(key)) return unicode;
  const codec = unalias(key);
  if (NOT_CODE_PAGES.includes(codec)) return undefined;
  return codePages().find((known) => unalias(known) === codec) ?? codec;
}

/** The canonical name of the encoding that `flag` was given. */
export function requireEncoding(name: string, flag: string): string {
  const encoding = findEncoding(name);
  if (encoding) return encoding;
  const suggestion = /^ansi$/i.test(name)
    ? 'windows-1252'
    : nearest(name.replace(/[-_ ]?(?:sig|bom)$/i, ''), [...UNICODE, ...codePages(), 'latin1', 'cp1252', 'mac-roman']);
  throw usageError(
    `${flag}: there is no encoding named ${quoted(name)}`,
    suggestion ? `did you mean ${suggestion}?` : 'common ones are utf-8, utf-16, windows-1252 and shift_jis',
  );
}

/** Refuses unknown encodings, and a byte order mark for an encoding that has none. */
export function checkEncodings({ encoding, outEncoding, bom }: Options): void {
  if (encoding !== undefined) requireEncoding(encoding, option('encoding'));
  if (
    outEncoding !== undefined &&
    !isUnicode(requireEncoding(outEncoding, option('outEncoding'))) &&
    bom === 'always'
  ) {
    throw usageError(
      `${option('bom', 'always')} and ${option('outEncoding', outEncoding)} contradict each other: only Unicode has a mark`,
    );
  }
}
