import type { OutputOptions, QuoteStyle } from '../options.js';
import { checkTokens } from './dialect.js';

/** How to write delimited text. It is plain data. */
export interface WriteDialect {
  delimiter: string;
  quote: string;
  /** Absent if a quote is doubled. */
  escape?: string;
  newline: string;
  quoteStyle: QuoteStyle;
  escapeFormulas: boolean;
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
  checkTokens(tokens, '--out-');
  const escapeFormulas = options.escapeFormulas ?? options.excel ?? false;
  return { ...tokens, quoteStyle: options.quoteStyle ?? 'minimal', escapeFormulas };
}
