import { isAscii, isUtf8 } from 'node:buffer';
import { grownBuffer } from '../../base/bytes.js';
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Input } from '../../base/io/input.js';
import type { TextFacts } from '../../base/io/text.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { decodeText } from '../../encoding/decode.js';
import { findEncoding, isUnicode } from '../../encoding/names.js';
import { guessWide, markedEncoding } from '../../encoding/unicode.js';

const MAX_PAGE_SIZE = 512 * 1024 * 1024;
const USUAL_PAGE_SIZE = 1024 * 1024;

/** Saved pages often have long scripts above their `meta`, and browsers still heed it. */
const DECLARATION_REACH = 256 * 1024;
const DECLARATIONS = /<!--.*?(?:-->|$)|<(?:meta\s[^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=\s*["']?\s*([\w:.-]+)/gis;

async function readBytes({ source, name, file }: Input): Promise<Buffer> {
  const expected = file?.size ?? USUAL_PAGE_SIZE;
  let bytes: Buffer = Buffer.alloc(0);
  for (let size = 0; Math.max(size, expected) <= MAX_PAGE_SIZE; ) {
    // Memory is used only as it is touched, so a page that outgrows its room can be given all that it may need.
    bytes = grownBuffer(bytes, size, (size > expected ? MAX_PAGE_SIZE : expected) + 1);
    const count = await source.read(bytes.subarray(size));
    if (count === 0) return bytes.subarray(0, size);
    size += count;
  }
  throw new CsvjetError('limit-exceeded', 'more than 512 MiB of HTML, which is the limit', { file: name });
}

/** An encoding's name as browsers take it: for them `latin1` is `windows-1252`. */
function browserName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return label;
  }
}

function declaredEncoding(bytes: Buffer): string | undefined {
  for (const [, label] of bytes.toString('latin1', 0, DECLARATION_REACH).matchAll(DECLARATIONS)) {
    const encoding = label && findEncoding(browserName(label));
    // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
    if (encoding) return isUnicode(encoding) ? 'utf-8' : encoding;
  }
  return undefined;
}

/** A whole page as UTF-8. Its encoding is that of `--encoding`, its byte order mark or its `meta`, or else a guess. */
export async function loadPage(input: Input, options: Options, events: Events): Promise<TextFacts & { bytes: Buffer }> {
  const file = input.name;
  const bytes = await readBytes(input);
  const isSettled = options.encoding ?? markedEncoding(bytes) ?? guessWide(bytes);
  let encoding = isSettled ? options.encoding : declaredEncoding(bytes);
  if (!isSettled && encoding !== undefined && encoding !== 'utf-8' && !isAscii(bytes) && isUtf8(bytes)) {
    const message = `the page says that it is in ${encoding}, but it is valid UTF-8 and was read as that`;
    events.tell({
      code: 'wrong-charset',
      file,
      line: 1,
      message,
      hint: `${option('encoding', encoding)} overrides this`,
    });
    encoding = 'utf-8';
  }
  return decodeText(bytes, file, { ...options, encoding }, events);
}
