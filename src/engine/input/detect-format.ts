// Decides an input's format from the options, its content and its name.
import type { Events } from '../../base/events.js';
import type { Input } from '../../base/io/input.js';
import { takeSample } from '../../base/io/sample.js';
import { option } from '../../base/mention.js';
import type { InputFormat, InputOptions, Options } from '../../base/options.js';
import { codeUnits, guessWide, MARKS, markedEncoding } from '../../encoding/unicode.js';
import { formatOfPath, hasTrait } from '../registry.js';

const FIRST_LOOK = 32;
const HEAD_SIZE = 8192;

/** The start of an input. */
interface Head {
  bytes: Buffer;
  /** Without the byte order mark, and in UTF-8 if the encoding is a wide one. */
  narrow: Buffer;
  /** It has its ASCII characters right, whatever the encoding, and no leading white space. */
  text: string;
  isWide: boolean;
}

function readHead(bytes: Buffer): Head {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? guessWide(bytes) ?? 'utf-8';
  const body = bytes.subarray(marked ? MARKS[marked].length : 0);
  const character = (unit: number): string => String.fromCharCode(Math.min(unit, 0xffff));
  const narrow = encoding === 'utf-8' ? body : Buffer.from(Array.from(codeUnits(body, encoding), character).join(''));
  return { bytes, narrow, text: narrow.toString('latin1').replace(/^[ \t\r\n]+/, ''), isWide: encoding !== 'utf-8' };
}

/** JSON is told by its first line, so a stream of it is not kept waiting for more than the start of the second. */
async function fetchHead({ source }: Input, options: InputOptions): Promise<Buffer> {
  const holdsLine = (bytes: Buffer): boolean => /[\r\n]/.test(readHead(bytes).text);
  for (let size = FIRST_LOOK; ; size *= 2) {
    const bytes = await source.fill(size, (come) => holdsLine(come) || options.newline !== undefined);
    const { text } = readHead(bytes);
    if (!/^[[{]/.test(text)) break;
    if (bytes.length < size || size >= HEAD_SIZE || /[\r\n]\s*\S/.test(text)) return bytes;
  }
  const sample = Math.max(Math.min(options.sample ?? HEAD_SIZE, HEAD_SIZE), FIRST_LOOK);
  return (await takeSample(source, { ...options, sample })).bytes;
}

const MAY_BE_BINARY = /[\0-\x08\x0e-\x1a]|^%PDF-|^BZh/;
const MAY_BE_MARKUP = /^[[{<]|^(?:MIME-Version|From): |-[ :]*\||\|[ :]*-/;

/** The format that text shows by its content. Most delimited text gets past these tests without loading anything. */
async function textFormat(text: string, file: string, named?: InputFormat): Promise<InputFormat | undefined> {
  if (!MAY_BE_MARKUP.test(text)) return undefined;
  const { jsonFormat, taggedFormat, markdownFormat, refuseWebArchive } = await import('./markup.js');
  refuseWebArchive(text, file);
  if (/^[[{]/.test(text)) return jsonFormat(text, named);
  return (text[0] === '<' ? taggedFormat(text, file, named) : undefined) ?? markdownFormat(text, named);
}

/** A rule of dashes or of box-drawing characters, in UTF-8 that is read as Latin-1. */
const MAY_BE_BOXED = /^[ |]*(?:\+?-+\+|-{3,}\r?$|\+---|\xe2[\x94\x95].\xe2[\x94\x95])/m;
/** A first line of several words and no usual delimiter, and padding in it or just below. */
const MAY_BE_ALIGNED = /^(?=[^\r\n,;|\t"]+ [^\r\n,;|\t"]+[\r\n]).{0,1000}? {2}/s;

/** The first characters of what `foreignFormat` knows. */
const MAY_BE_FOREIGN = /^(?:[<{-]|\/\*|(?:CREATE|INSERT|DROP|BEGIN|PRAGMA|SET)[ :]|[\w-]+:\s+- )/;

/** Whether nothing in a whole input makes `detectFormat` look twice, so that its name and the options decide. */
export function showsNoFormat(bytes: Buffer): boolean {
  const { text, isWide } = readHead(bytes);
  const signs = [MAY_BE_BINARY, MAY_BE_MARKUP, MAY_BE_BOXED, MAY_BE_ALIGNED, MAY_BE_FOREIGN];
  return !isWide && !signs.some((sign) => sign.test(text));
}

/** Whether options say how the text is delimited, and so that it is. */
function isDelimitedByOptions({ delimiter, quote, escape: escapeChar, newline, comment, fields }: Options): boolean {
  return [delimiter, quote, escapeChar, newline, comment, fields].some((option) => option !== undefined);
}

/** The format of text that was laid out for a screen: with rules and bars, or in columns padded with spaces. */
async function screenFormat(head: Head, isNamedDelimited: boolean, options: Options): Promise<InputFormat | undefined> {
  const { skipLines = 0 } = options;
  const text =
    skipLines > 0 ? head.narrow.toString('latin1').split('\n').slice(skipLines).join('\n').trimStart() : head.text;
  const mayBeBoxed = MAY_BE_BOXED.test(text);
  const mayBeAligned = options.header !== false && MAY_BE_ALIGNED.test(text);
  if ((!mayBeBoxed && !mayBeAligned) || isDelimitedByOptions(options)) return undefined;
  const lines = head.narrow
    .toString()
    .split(/\r\n?|\n/)
    .slice(skipLines);
  if (mayBeBoxed && (await import('../../formats/boxed/detect.js')).isBoxed(lines, isNamedDelimited)) return 'table';
  if (!mayBeAligned) return undefined;
  const isCut = head.bytes.length >= Math.min(options.sample ?? HEAD_SIZE, HEAD_SIZE);
  const { countTitleLines, isAligned } = await import('../../formats/fixed/detect.js');
  const whole = isCut ? lines.slice(0, -1) : lines;
  return isAligned(whole.slice(countTitleLines(whole, options)), isCut ? 0 : (options.skipFooter ?? 0))
    ? 'fixed'
    : undefined;
}

/**
 * The format of an input: `--from`, else by content, else by extension, else CSV. It leaves the input unread.
 * Under `--strict` no text is taken for another format by its content, since any text can be a table's cells.
 */
export async function detectFormat(input: Input, options: Options, events?: Events): Promise<InputFormat> {
  if (options.from) return options.from;
  if (options.widths) return 'fixed';
  const byName = formatOfPath(input.contentName ?? input.name)?.name as InputFormat | undefined;
  const head = readHead(await fetchHead(input, options));
  const { bytes, text, isWide } = head;
  if (isWide || MAY_BE_BINARY.test(text)) {
    const format = (await import('./binary.js')).binaryFormat({ bytes, isWide }, input.name, byName, options);
    if (format) return format;
  }
  // Exports are often text under a spreadsheet's name, which then says nothing of their format.
  const isMisnamed = byName !== undefined && (hasTrait(byName, 'workbook') || byName === 'parquet');
  const named = isMisnamed ? undefined : byName;
  const shown = options.strict && !isMisnamed ? undefined : await textFormat(text, input.name, named);
  if (shown) return shown;
  if (isMisnamed && /<table[\s>].*<t[rdh][\s>]|^<(?:style|div|meta|link)[\s>]/is.test(text)) return 'html';
  const isText = named === undefined || hasTrait(named, 'delimited');
  const laidOut = isText && !options.strict ? await screenFormat(head, named !== undefined, options) : undefined;
  if (laidOut === 'fixed') {
    const message = 'read as columns that are lined up with spaces';
    const hint = `${option('from', 'fixed')} confirms that, ${option('widths')} sets the columns, and ${option('from', 'csv')} reads delimited text`;
    events?.tell({ code: 'aligned-text', file: input.name, line: 1 + (options.skipLines ?? 0), message, hint });
  }
  if (laidOut) return laidOut;
  const mayBeForeign = isText && !options.strict && MAY_BE_FOREIGN.test(text) && !isDelimitedByOptions(options);
  const foreign = mayBeForeign ? (await import('./markup.js')).foreignFormat(text) : undefined;
  if (foreign) {
    const message = `this looks like ${foreign}, which csvjet does not read: its lines are taken for rows`;
    events?.tell({
      code: 'foreign-text',
      file: input.name,
      line: 1,
      message,
      hint: `${option('from', 'csv')} confirms that`,
    });
  }
  const looksDelimited = /^(?![[{])[^\r\n]*[,;|\t]/.test(text);
  // A line or two of words are likelier a server's excuse than a table.
  if (isMisnamed) return text === '' || /[,;|\t]|(?:\S *[\r\n]+.*){2}\S/.test(text) ? 'csv' : byName;
  if (named) return named;
  if (!options.expectsJson || looksDelimited || options.delimiter !== undefined) return 'csv';
  return (await textFormat(text, input.name)) === 'jsonl' ? 'jsonl' : 'json';
}
