import { CsvjetError, type ErrorCode } from '../../base/errors.js';
import { excerptAt } from '../../base/text.js';

/** An expression as it was typed, and the flag or setting that gave it: `--where`. */
export interface ExpressionSource {
  text: string;
  flag: string;
}

/** `name` stood in double quotes and `text` in single ones. `at` is an index into the expression. */
export interface Token {
  type: 'word' | 'name' | 'text' | 'symbol' | 'end';
  text: string;
  at: number;
}

/** An error with a caret under index `at` of the expression. */
export function expressionError(
  { text, flag }: ExpressionSource,
  at: number,
  message: string,
  hint?: string,
  code: ErrorCode = 'usage',
): CsvjetError {
  const excerpt = excerptAt(Buffer.from(text), Buffer.from(text.slice(0, at)).length);
  return new CsvjetError(code, `${flag}: ${message}`, { excerpt, hint });
}

/**
 * A word runs up to a space, a quote or a symbol, so `unit-price`, `qty*2` and `2031-02-01` are each one. Only the
 * table's names can tell which of them is arithmetic.
 */
const SYMBOL_OR_WORD = /([=<>!~]+\*?|[(),;]|&&|\|\|)|(?:[^\s'"=<>!~(),;&|]|&(?!&)|\|(?!\|))+/y;
const FOREIGN_QUOTE = /^[`‘’“”„]/;
export const QUOTING_HINT = `write 'text' in single quotes, and a "column name" in double ones`;

/** The index after the quote that closes the one at `at`, or 0. A doubled quote closes nothing. */
function afterClosingQuote(text: string, at: number): number {
  let end = text.indexOf(text[at], at + 1) + 1;
  while (end > 0 && text[end] === text[at]) end = text.indexOf(text[at], end + 1) + 1;
  return end;
}

/** The last token is always `end`. */
export function tokenize(source: ExpressionSource): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; ) {
    const first = text[at];
    if (/\s/.test(first)) at++;
    else if (first === "'" || first === '"') {
      const end = afterClosingQuote(text, at);
      const hint = `a quote inside quotes is doubled: 'O''Hare'`;
      if (end === 0) throw expressionError(source, at, 'this quote is never closed', hint);
      const inner = text.slice(at + 1, end - 1).replaceAll(first + first, first);
      tokens.push({ type: first === '"' ? 'name' : 'text', text: inner, at });
      at = end;
    } else {
      if (FOREIGN_QUOTE.test(first)) throw expressionError(source, at, `${first} is no quote here`, QUOTING_HINT);
      SYMBOL_OR_WORD.lastIndex = at;
      const [match, symbol] = SYMBOL_OR_WORD.exec(text) as RegExpExecArray;
      tokens.push({ type: symbol ? 'symbol' : 'word', text: match, at });
      at += match.length;
    }
  }
  return [...tokens, { type: 'end', text: '', at: text.trimEnd().length }];
}
