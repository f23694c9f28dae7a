// Parses the one language of conditions, rules, `--set` and aggregates, which is a part of SQL. It knows nothing of the
// table, so it leaves open whether a word is a column, a value or arithmetic.
import { option } from '../../base/mention.js';
import { quoted } from '../../base/text.js';
import { compilePattern, likePattern } from '../patterns/graph.js';
import { PatternFault } from '../patterns/syntax.js';
import { TokenReader } from './token-reader.js';
import { expressionError, QUOTING_HINT, type Token } from './tokens.js';
import { type Node, Outcome, type Parsed, UNEQUAL } from './tree.js';

/** How deep brackets, calls, `case` and `not` may nest. */
const DEEPEST = 256;

const COMPARISONS = new Map<string, number>([
  ['=', Outcome.Equal],
  ['==', Outcome.Equal],
  ['!=', UNEQUAL],
  ['<>', UNEQUAL],
  ['<', Outcome.Less],
  ['<=', Outcome.Less | Outcome.Equal],
  ['>', Outcome.Greater],
  ['>=', Outcome.Greater | Outcome.Equal],
]);

/** The words that end an operand although it ends with an operator, as in `grade = A+ or …`. */
const TEST_WORD = /^(?:and|or|not|in|is|i?like|between|escape)$/i;

const negated = (part: Node, isNegated: boolean): Node =>
  isNegated ? { type: 'not', at: part.at, args: [part] } : part;
const leaf = ({ type, text, at }: Token): Node => ({ type: type as 'word', text, at, args: [] });

class Parser extends TokenReader {
  private depth = 0;

  whole(): Node {
    const tree = this.expression();
    this.needEnd();
    return tree;
  }

  list(): { tree: Node; name?: string; written: string }[] {
    const items = [];
    do {
      const { at } = this.next;
      const tree = this.expression();
      const written = this.source.text.slice(at, this.next.at).trim();
      items.push({ tree, written, name: this.take('as') ? this.operandToken('a name').text : undefined });
    } while (this.take(','));
    this.needEnd();
    return items;
  }

  assignment(): { target: Token; tree: Node } {
    const target = { ...this.operandToken('NAME = EXPRESSION') };
    // A name with spaces needs no quotes here, since only the equals sign can end it.
    while (target.type === 'word' && (this.next.type === 'word' || /^[()]$/.test(this.next.text))) {
      target.text = this.source.text.slice(target.at, this.next.at + this.next.text.length);
      this.position++;
    }
    this.need('=', '= after the name', `write NAME = EXPRESSION, as in ${quoted('total = qty * price')}`);
    return { target, tree: this.whole() };
  }

  private nested(parse: () => Node): Node {
    if (++this.depth > DEEPEST) {
      const message = `brackets, calls and not are nested more than ${DEEPEST} deep, which is the limit`;
      throw expressionError(this.source, this.tokens[this.position - 1].at, message);
    }
    const node = parse();
    this.depth--;
    return node;
  }

  private readonly expression = (): Node => this.series('or', () => this.series('and', this.term));

  private series(type: 'and' | 'or' | '||', part: () => Node): Node {
    const args = [part()];
    while (this.take(type)) args.push(part());
    return args.length === 1 ? args[0] : { type, at: args[0].at, args };
  }

  private readonly term = (): Node => {
    const isName = COMPARISONS.has(this.tokens[this.position + 1]?.text);
    return !isName && this.take('not') ? negated(this.nested(this.term), true) : this.test(this.operand('a column'));
  };

  private test(left: Node): Node {
    const { at } = left;
    const compare = (accepts: number, right = [this.operand()]): Node => ({
      type: 'compare',
      at,
      accepts,
      args: [left, ...right],
    });
    for (const [symbol, accepts] of COMPARISONS) if (this.take(symbol)) return compare(accepts);
    for (const symbol of ['~', '~*', '!~', '!~*']) {
      if (this.take(symbol)) return negated(this.regex(left, symbol.endsWith('*')), symbol[0] === '!');
    }
    if (this.take('is')) {
      const isNot = this.take('not');
      this.need('null', 'null', 'compare with a value by = or !=');
      return negated({ type: 'is null', at, args: [left] }, isNot);
    }
    const isNot = this.take('not');
    if (this.take('like')) return negated(this.like(left, false), isNot);
    if (this.take('ilike')) return negated(this.like(left, true), isNot);
    if (this.take('in')) {
      this.need('(', 'a list in brackets');
      return compare(
        isNot ? UNEQUAL : Outcome.Equal,
        this.items(() => this.operand()),
      );
    }
    if (isNot) this.need('between', 'in, like, ilike or between');
    else if (!this.take('between')) return left;
    const low = compare(isNot ? Outcome.Less : Outcome.Greater | Outcome.Equal);
    this.need('and');
    const high = compare(isNot ? Outcome.Greater : Outcome.Less | Outcome.Equal);
    return { type: isNot ? 'or' : 'and', at, args: [low, high] };
  }

  /** Reads up to a closing bracket. */
  private items(item: () => Node): Node[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    this.need(')', 'a comma or a closing bracket', QUOTING_HINT);
    return items;
  }

  private operand(what = 'a value or a column'): Node {
    return this.series('||', () => this.arithmetic(what));
  }

  /** Takes operands and words for as long as an operator stands between each two. */
  private arithmetic(what: string): Node {
    const args: Node[] = [];
    for (let goesOn = true; goesOn; ) {
      args.push(...this.primary(args.length > 0 ? 'a value or a column' : what));
      const [last, { type, text }] = [args[args.length - 1], this.next];
      const isOpen = last.type === 'word' && /[-+*/%]$/.test(last.text);
      const isOperand = type === 'symbol' ? text === '(' : type !== 'end' && !(type === 'word' && TEST_WORD.test(text));
      goesOn =
        (type === 'word' && /^[-+*/%]/.test(text)) || (isOpen && (isOperand || args.length > 1) && type !== 'end');
    }
    return args.length === 1 ? args[0] : { type: 'arithmetic', at: args[0].at, args };
  }

  /** A call may end a word, as in `2*abs(x)`, which then gives two nodes. */
  private primary(what: string): Node[] {
    const { at } = this.next;
    if (this.take('(')) {
      const args = [this.nested(this.expression)];
      this.need(')', 'and, or or a closing bracket', this.strayHint());
      return [{ type: 'brackets', at, args }];
    }
    const token = this.operandToken(what);
    if (token.type !== 'word') return [leaf(token)];
    if (token.text.toLowerCase() === 'case' && this.startsCase()) return [this.nested(() => this.cases(at))];
    const [, before, name] = /^(.*[-+*/%]|)([^-+*/%]+)$/s.exec(token.text) ?? [];
    if (!name || !this.take('(')) return [leaf(token)];
    const call = this.nested(() => this.call(name.toLowerCase(), at + before.length));
    return before ? [leaf({ ...token, text: before }), call] : [call];
  }

  private call(name: string, at: number): Node {
    const isName = /^[),]$/.test(this.tokens[this.position + 1]?.text);
    const isDistinct = !isName && this.take('distinct');
    const args = this.take(')') ? [] : this.items(this.expression);
    return { type: 'call', at, name, args, ...(isDistinct && { isDistinct }) };
  }

  /** Keywords are not reserved, so `case = 5` is about a column. */
  private startsCase(): boolean {
    const { type, text } = this.next;
    const isOperand =
      type === 'symbol' ? text === '(' : type !== 'end' && !TEST_WORD.test(text) && !/^[-+*/%]/.test(text);
    return isOperand && this.tokens.slice(this.position).some((token) => /^when$/i.test(token.text));
  }

  private cases(at: number): Node {
    const subject = this.sees('when') ? undefined : this.operand();
    const args: Node[] = [];
    this.need('when');
    do {
      const when = subject ? this.operand() : this.expression();
      this.need('then', 'then', this.strayHint());
      args.push(
        subject ? { type: 'compare', at, accepts: Outcome.Equal, args: [subject, when] } : when,
        this.expression(),
      );
    } while (this.take('when'));
    if (this.take('else')) args.push(this.expression());
    this.need('end', 'when, else or end', this.strayHint());
    return { type: 'case', at, args };
  }

  private patternText(): Token {
    if (this.next.type === 'name') throw this.expected('a pattern in single quotes');
    return this.operandToken('a pattern');
  }

  private regex(left: Node, ignoresCase: boolean): Node {
    const token = this.patternText();
    const flags = ignoresCase ? '(?i)' : '';
    return this.match(
      left,
      () => flags + token.text,
      (index) => placeIn(token, index - flags.length),
    );
  }

  private like(left: Node, ignoresCase: boolean): Node {
    const { text, at } = this.patternText();
    const hasEscape = this.take('escape');
    if (hasEscape && [...this.next.text].length !== 1) throw this.expected('one character');
    const escapeChar = hasEscape ? this.operandToken('one character').text : undefined;
    return this.match(
      left,
      () => likePattern(text, ignoresCase, escapeChar),
      () => at,
    );
  }

  /** Compiles the pattern once, so that its faults show before any row is read. */
  private match(left: Node, write: () => string, placeOf: (index: number) => number): Node {
    try {
      const pattern = write();
      compilePattern(pattern);
      return { type: 'match', at: left.at, args: [left], pattern };
    } catch (error) {
      throw error instanceof PatternFault ? expressionError(this.source, placeOf(error.at), error.message) : error;
    }
  }
}

/** Where character `index` of a token's text stands in the expression. */
export function placeIn({ type, text, at }: Pick<Token, 'text' | 'at'> & { type: string }, index: number): number {
  const before = text.slice(0, Math.max(index, 0));
  return at + (type === 'text' ? 1 + before.replaceAll("'", "''").length : before.length);
}

/** A fault is a usage error that starts with `flag`, and has a caret. */
export function parseExpression(text: string, flag = option('where')): Parsed {
  return { text, flag, tree: new Parser({ text, flag }).whole() };
}

/** Parses expressions with commas between them. Each has the `name` after its `as`, and its own text as `written`. */
export function parseList(text: string, flag: string): (Parsed & { name?: string; written: string })[] {
  return new Parser({ text, flag }).list().map((item) => ({ text, flag, ...item }));
}

/** Parses `NAME = EXPRESSION`. */
export function parseAssignment(text: string, flag = option('set')): Parsed & { target: Token } {
  return { text, flag, ...new Parser({ text, flag }).assignment() };
}
