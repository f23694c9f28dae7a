import { usageError } from '../../../base/errors.js';
import { option } from '../../../base/mention.js';
import type { OutputOptions, QuoteStyle } from '../../../base/options.js';
import { quoted } from '../../../base/text.js';
import { checkTokens } from '../dialect.js';

/** How to write delimited text. It is plain data. */
export interface WriteDialect {
  delimiter: string;
  quote: string;
  /** Absent if a quote is doubled. */
  escape?: string;
  newline: string;
  quoteStyle: QuoteStyle;
  escapeFormulas: boolean;
  /** Written for null, and quoted as a value. Absent if null is written as an empty value is. */
  nullText?: string;
}

/** The dialect that the options ask for; `delimiter` serves where they name none. */
export function resolveWriteDialect(options: OutputOptions, delimiter: string): WriteDialect {
  const quote = options.outQuote ?? '"';
  const tokens = {
    delimiter: options.outDelimiter ?? delimiter,
    quote,
    escape: options.outEscape === quote ? undefined : options.outEscape,
    newline: options.outNewline ?? (options.excel ? '\r\n' : '\n'),
  };
  checkTokens(tokens, { delimiter: 'outDelimiter', quote: 'outQuote', escape: 'outEscape', newline: 'outNewline' });
  const escapeFormulas = options.escapeFormulas ?? options.excel ?? false;
  const { quoteStyle = 'minimal', outNull: nullText } = options;
  const clash =
    nullText && [tokens.delimiter, quote, tokens.newline, '\r', '\n'].find((token) => nullText.includes(token));
  if (clash) throw usageError(`${option('outNull')} holds ${quoted(clash)}, but null is written without quotes`);
  return { ...tokens, quoteStyle, escapeFormulas, nullText };
}

/** Whether a value's own bytes are all that decides on its quotes, and each token is a byte or a usual line end. */
export function isSimple(dialect: WriteDialect): boolean {
  return (
    Buffer.byteLength(dialect.delimiter + dialect.quote) === 2 &&
    dialect.escape === undefined &&
    ['\n', '\r\n', '\r'].includes(dialect.newline) &&
    ['minimal', 'all'].includes(dialect.quoteStyle) &&
    dialect.nullText === undefined
  );
}

/** A line end of one or two bytes, as the kernels take it. */
export function packNewline(newline: string): number {
  return newline.charCodeAt(0) | (newline.charCodeAt(1) << 8);
}
