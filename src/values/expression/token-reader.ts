// Walks through an expression's tokens for the parser, and words what it says when the next one is not what it needs.
import { option } from '../../base/mention.js';
import { quoted } from '../../base/text.js';
import { type ExpressionSource, expressionError, QUOTING_HINT, type Token, tokenize } from './tokens.js';

export const TESTS = "the tests are = != < <= > >=, between, in (…), like, ilike, ~ 'regex' and is null";

/** What other languages write, and what to write for it here. */
const HABITS: [typed: RegExp, instead: string][] = [
  [/^&&?$/, 'and'],
  [/^\|$/, 'or'],
  [/^!$/, 'not'],
  [/^=>$/, '>='],
  [/^=<$/, '<='],
  [/^===$/, '='],
  [/^!==$/, '!='],
  [/^(?:=~|regexp|rlike|matches)$/i, "~ 'regex'"],
  [/^contains$/i, "like '%text%'"],
  [/^\?$/, 'case when … then … else … end'],
];

/** Parts of SQL that the language lacks, by the text before the place where parsing fails. */
const MISSING_SQL: [before: RegExp, hint: string][] = [
  [/\bcast\s*\([^()]*$/i, "there are no casts: arithmetic reads text as a number, and x || '' is text"],
  [/\bextract\s*\([^()]*$/i, 'write year(d), month(d) or day(d)'],
  [/\b(?:substr(?:ing)?|trim)\s*\([^(),]*$/i, "commas separate the arguments, as in substr(x, 1, 3) and trim(x, '0')"],
  [/[-+]\s*interval\s*$/i, 'add a number of days, as in d + 7'],
  [/[=<>]\s*(?:date|timestamp)\s*$/i, "a date needs no word before it: '2031-02-01'"],
];

export class TokenReader {
  protected readonly tokens: Token[];
  protected position = 0;

  constructor(protected readonly source: ExpressionSource) {
    this.tokens = tokenize(source);
  }

  protected get next(): Token {
    return this.tokens[this.position];
  }

  /** Keywords are not reserved: a word is one only where the grammar asks for it, so `state = OR` works. */
  protected sees(keyword: string): boolean {
    const { type, text } = this.next;
    return (type === 'word' || type === 'symbol') && text.toLowerCase() === keyword;
  }

  protected take(keyword: string): boolean {
    return this.sees(keyword) && ++this.position > 0;
  }

  protected need(keyword: string, what = keyword, hint?: string): void {
    if (!this.take(keyword)) throw this.expected(what, hint);
  }

  protected needEnd(): void {
    if (this.next.type !== 'end') throw this.expected('an operator or the end', this.strayHint());
  }

  protected operandToken(what: string): Token {
    if (this.next.type === 'symbol' || this.next.type === 'end') throw this.expected(what);
    return this.tokens[this.position++];
  }

  protected expected(what: string, hint?: string): Error {
    const { type, text, at } = this.next;
    const found = type === 'end' ? 'the expression ends' : `found ${quoted(text)}`;
    const habit = HABITS.find(([typed]) => typed.test(text));
    const missing =
      type === 'end' ? undefined : MISSING_SQL.find(([before]) => before.test(this.source.text.slice(0, at)));
    const advice = habit ? `write ${habit[1]} in place of ${text}` : (missing?.[1] ?? hint);
    return expressionError(this.source, at, `expected ${what}, but ${found}`, advice);
  }

  /** The likely cause of a token that follows a whole operand. */
  protected strayHint(): string {
    const { tokens, position, next, source } = this;
    const [before, last] = [tokens[position - 2], tokens[position - 1]];
    if (before?.text === '||' && before.type === 'symbol') return 'write or in place of ||, which joins texts';
    const [, whole, fraction] = (next.text === ',' && /^(-?\d+),(\d+)/.exec(source.text.slice(last.at))) || [];
    if (whole)
      return `write ${whole}.${fraction} for a decimal${fraction.length === 3 ? `, or ${whole}${fraction} for thousands` : ''}`;
    if (next.text === ',' && source.flag === option('set')) return `each column takes a ${option('set')} of its own`;
    if (next.type !== 'word' || last.type !== 'word' || /^[=<>!~]/.test(before?.text)) return QUOTING_HINT;
    const [name] = source.text.slice(last.at).split(/[=<>!~]|\s(?:[-+*/|]|(?:not|is|in|between|i?like)\b)/i, 1);
    return `a name with spaces needs double quotes, as in ${quoted(name.trim())}; ${TESTS}`;
  }
}
