import { quoted } from '../../base/text.js';
import { compilePattern, likePattern, PatternFault } from './pattern.js';
import { type ConditionSource, conditionError, QUOTING_HINT, type Token, tokenize } from './tokens.js';

/** How deep brackets and `not` may nest. */
export const DEEPEST_CONDITION = 256;

/** The outcomes of ordering two values, as bits. A comparison is the set of those that make it true. */
export const Order = { Less: 1, Equal: 2, Greater: 4, Unordered: 8 } as const;
export const UNEQUAL = Order.Less | Order.Greater | Order.Unordered;

/** Tests joined by `and`, `or` and `not`. */
export type Logic<Test> = Test | { op: 'and' | 'or'; parts: Logic<Test>[] } | { op: 'not'; part: Logic<Test> };

/** `between` has become two comparisons, and `like` a pattern. Only `in` has several operands on the right. */
export type ParsedTest =
  | { op: 'null'; left: Token }
  | { op: 'match'; left: Token; pattern: string }
  | { op: 'compare'; left: Token; accepts: number; right: Token[] };

/** A parsed condition, whose words do not yet stand for columns or values. It is plain data. */
export interface Condition extends ConditionSource {
  tree: Logic<ParsedTest>;
}

const COMPARISONS = new Map<string, number>([
  ['=', Order.Equal],
  ['==', Order.Equal],
  ['!=', UNEQUAL],
  ['<>', UNEQUAL],
  ['<', Order.Less],
  ['<=', Order.Less | Order.Equal],
  ['>', Order.Greater],
  ['>=', Order.Greater | Order.Equal],
]);

/** What other languages write, and what to write for it here. */
const HABITS: [typed: RegExp, instead: string][] = [
  [/^&&?$/, 'and'],
  [/^\|\|?$/, 'or'],
  [/^!$/, 'not'],
  [/^=>$/, '>='],
  [/^=<$/, '<='],
  [/^===$/, '='],
  [/^!==$/, '!='],
  [/^(?:=~|regexp|rlike|matches)$/i, "~ 'regex'"],
  [/^contains$/i, "like '%text%'"],
];
const TESTS = "the tests are = != < <= > >=, between, in (…), like, ilike, ~ 'regex' and is null";

type Tree = Logic<ParsedTest>;

const negated = (part: Tree, isNegated: boolean): Tree => (isNegated ? { op: 'not', part } : part);

class Parser {
  private readonly tokens: Token[];
  private position = 0;

  constructor(private readonly source: ConditionSource) {
    this.tokens = tokenize(source);
  }

  whole(): Tree {
    const tree = this.series('or', 0);
    if (this.next.type !== 'end') throw this.expected('and, or or the end', this.endHint());
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  /** Keywords are not reserved: a word is one only where the grammar asks for it, so `state = OR` works. */
  private take(keyword: string): boolean {
    const { type, text } = this.next;
    const isThere = (type === 'word' || type === 'symbol') && text.toLowerCase() === keyword;
    if (isThere) this.position++;
    return isThere;
  }

  private need(keyword: string, what = keyword, hint?: string): void {
    if (!this.take(keyword)) throw this.expected(what, hint);
  }

  private expected(what: string, hint?: string): Error {
    const { type, text, at } = this.next;
    const found = type === 'end' ? 'the condition ends' : `found ${quoted(text)}`;
    const habit = HABITS.find(([typed]) => typed.test(text));
    const advice = habit ? `write ${habit[1]} in place of ${text}` : hint;
    return conditionError(this.source, at, `expected ${what}, but ${found}`, advice);
  }

  private series(op: 'and' | 'or', depth: number): Tree {
    const parts: Tree[] = [];
    do parts.push(op === 'or' ? this.series('and', depth) : this.term(depth));
    while (this.take(op));
    return parts.length === 1 ? parts[0] : { op, parts };
  }

  private term(depth: number): Tree {
    if (depth > DEEPEST_CONDITION) {
      const message = `brackets and not are nested more than ${DEEPEST_CONDITION} deep, which is the limit`;
      throw conditionError(this.source, this.tokens[this.position - 1].at, message);
    }
    const isName = COMPARISONS.has(this.tokens[this.position + 1]?.text);
    if (!isName && this.take('not')) return negated(this.term(depth + 1), true);
    if (!this.take('(')) return this.test(this.operand('a column'));
    const inner = this.series('or', depth + 1);
    this.need(')', 'and, or or a closing bracket', QUOTING_HINT);
    return inner;
  }

  private operand(what = 'a value or a column'): Token {
    if (this.next.type === 'symbol' || this.next.type === 'end') throw this.expected(what);
    return this.tokens[this.position++];
  }

  private test(left: Token): Tree {
    const compare = (accepts: number, right = [this.operand()]): Tree => ({ op: 'compare', left, accepts, right });
    for (const [symbol, accepts] of COMPARISONS) if (this.take(symbol)) return compare(accepts);
    for (const symbol of ['~', '~*', '!~', '!~*']) {
      if (this.take(symbol)) return negated(this.regex(left, symbol.endsWith('*')), symbol[0] === '!');
    }
    if (this.take('is')) {
      const isNot = this.take('not');
      this.need('null', 'null', 'compare with a value by = or !=');
      return negated({ op: 'null', left }, isNot);
    }
    const isNot = this.take('not');
    if (this.take('like')) return negated(this.like(left, false), isNot);
    if (this.take('ilike')) return negated(this.like(left, true), isNot);
    if (this.take('in')) return compare(isNot ? UNEQUAL : Order.Equal, this.list());
    if (isNot || this.next.text !== '(') this.need('between', 'a test', this.testHint(left));
    else throw this.expected('a test', `a condition has no functions; ${TESTS}`);
    const low = compare(isNot ? Order.Less : Order.Greater | Order.Equal);
    this.need('and');
    return { op: isNot ? 'or' : 'and', parts: [low, compare(isNot ? Order.Greater : Order.Less | Order.Equal)] };
  }

  private endHint(): string {
    const [whole, comma, fraction] = this.tokens.slice(this.position - 1);
    const [, digits] = /^(-?\d+,\d+)/.exec(this.source.text.slice(whole.at)) ?? [];
    if (!digits || comma.text !== ',') return QUOTING_HINT;
    const decimal = `write ${digits.replace(',', '.')} for a decimal`;
    return fraction.text.length === 3 ? `${decimal}, or ${digits.replace(',', '')} for thousands` : decimal;
  }

  private testHint(left: Token): string {
    const { type, text } = this.next;
    if (/^[-+*/%]$/.test(text)) return `a condition has no arithmetic; ${TESTS}`;
    if (type !== 'word' || left.type !== 'word' || /^(?:and|or)$/i.test(text)) return TESTS;
    const [name] = this.source.text.slice(left.at).split(/[=<>!~]|\s(?:not|is|in|between|i?like)\b/i, 1);
    return `a name with spaces needs double quotes, as in ${quoted(name.trim())}; ${TESTS}`;
  }

  private list(): Token[] {
    this.need('(', 'a list in brackets');
    const items = [this.operand()];
    while (this.take(',')) items.push(this.operand());
    this.need(')', 'a comma or a closing bracket', QUOTING_HINT);
    return items;
  }

  private patternText(): Token {
    if (this.next.type === 'name') throw this.expected('a pattern in single quotes');
    return this.operand('a pattern');
  }

  private regex(left: Token, ignoresCase: boolean): Tree {
    const { type, text, at } = this.patternText();
    const flags = ignoresCase ? '(?i)' : '';
    const placeOf = (index: number): number => {
      const before = text.slice(0, Math.max(index - flags.length, 0));
      return at + (type === 'text' ? 1 + before.replaceAll("'", "''").length : before.length);
    };
    return this.match(left, () => flags + text, placeOf);
  }

  private like(left: Token, ignoresCase: boolean): Tree {
    const { text, at } = this.patternText();
    const hasEscape = this.take('escape');
    if (hasEscape && [...this.next.text].length !== 1) throw this.expected('one character');
    const escapeChar = hasEscape ? this.operand().text : undefined;
    const write = (): string => likePattern(text, ignoresCase, escapeChar);
    return this.match(left, write, () => at);
  }

  /** Compiles the pattern once, so that its faults show before any row is read. */
  private match(left: Token, write: () => string, placeOf: (index: number) => number): Tree {
    try {
      const pattern = write();
      compilePattern(pattern);
      return { op: 'match', left, pattern };
    } catch (error) {
      throw error instanceof PatternFault ? conditionError(this.source, placeOf(error.at), error.message) : error;
    }
  }
}

/** Parses SQL's WHERE for one row. A fault is a usage error that starts with `flag`, and has a caret. */
export function parseCondition(text: string, flag = '--where'): Condition {
  return { text, flag, tree: new Parser({ text, flag }).whole() };
}
