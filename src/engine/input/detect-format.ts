import type { Input } from '../../base/io/input.js';
import { takeSample } from '../../base/io/sample.js';
import type { InputFormat, InputOptions, Options } from '../../base/options.js';
import { codeUnits, guessWide, MARKS, markedEncoding } from '../../encoding/unicode.js';
import { formatOfPath } from '../registry.js';

const FIRST_LOOK = 32;
const HEAD_SIZE = 8192;

/** The start of an input. `text` has its ASCII characters right, whatever the encoding, and no leading white space. */
function readHead(bytes: Buffer): { bytes: Buffer; text: string; isWide: boolean } {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? guessWide(bytes) ?? 'utf-8';
  const body = bytes.subarray(marked ? MARKS[marked].length : 0);
  const narrow =
    encoding === 'utf-8' ? body : Buffer.from(codeUnits(body, encoding).map((unit) => Math.min(unit, 255)));
  return { bytes, text: narrow.toString('latin1').replace(/^[ \t\r\n]+/, ''), isWide: encoding !== 'utf-8' };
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

/** The format that text shows by its content. Most delimited text gets past these tests without loading anything. */
async function textFormat(text: string, file: string, named?: InputFormat): Promise<InputFormat | undefined> {
  const mayHaveRule = /-[ :]*\||\|[ :]*-/.test(text);
  if (!mayHaveRule && !/^[[{<]/.test(text)) return undefined;
  const { jsonFormat, htmlFormat, markdownFormat } = await import('./markup.js');
  if (/^[[{]/.test(text)) return jsonFormat(text, named);
  return (text[0] === '<' ? htmlFormat(text, file, named) : undefined) ?? markdownFormat(text, named);
}

/**
 * The format of an input: `--from`, else by content, else by extension, else CSV. It leaves the input unread.
 * Under `--strict` no text is taken for another format by its content, since any text can be a table's cells.
 */
export async function detectFormat(input: Input, options: Options): Promise<InputFormat> {
  if (options.from) return options.from;
  const named = formatOfPath(input.name)?.name as InputFormat | undefined;
  const { bytes, text, isWide } = readHead(await fetchHead(input, options));
  if (isWide || /[\0-\x08\x0e-\x1a]|^%PDF-|^BZh/.test(text)) {
    const format = (await import('./binary.js')).binaryFormat({ bytes, isWide }, input.name, named, options);
    if (format) return format;
  }
  const shown = options.strict ? undefined : await textFormat(text, input.name, named);
  if (shown) return shown;
  const looksDelimited = /^(?![[{])[^\r\n]*[,;|\t]/.test(text);
  // Exports are often plain text under a spreadsheet's name.
  if ((named === 'xlsx' || named === 'parquet') && (text === '' || looksDelimited)) return 'csv';
  if (named) return named;
  if (!options.expectsJson || looksDelimited || options.delimiter !== undefined) return 'csv';
  return (await textFormat(text, input.name)) === 'jsonl' ? 'jsonl' : 'json';
}
