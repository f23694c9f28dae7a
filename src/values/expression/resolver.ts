// Settles what the words of a parsed expression stand for in one table, and gives each part its type. Every fault that
// does not depend on a cell is found here, before a row is read.
import type { NoticeDraft } from '../../base/events.js';
import type { ColumnFinder } from '../../base/table/column-finder.js';
import { JSON_NUMBER, quoted } from '../../base/text.js';
import { parseDecimal } from '../arithmetic.js';
import type { Meaning } from '../meaning.js';
import { resolveArithmetic } from './arithmetic.js';
import { resolveCall, resolveChoice } from './calls.js';
import { resolveComparison } from './comparisons.js';
import { type Leaf, literalOf, type Resolving, today, typeOf, value } from './resolving.js';
import { TESTS } from './token-reader.js';
import { type ExpressionSource, expressionError } from './tokens.js';
import type { Expression, Node, Parsed, Resolved } from './tree.js';

/** What an expression may know of its table. A step's scope is one. */
export interface ExpressionScope {
  readonly names: readonly string[];
  readonly finder: Pick<ColumnFinder, 'exact' | 'one' | 'unknown'>;
  meaningOf(column: number): Meaning;
}

/** `between` and `case` repeat an operand, so nesting them could double the work at each level. */
const MOST_PARTS = 200_000;

class Resolver implements Resolving {
  readonly columns: Resolved['columns'] = [];
  source!: ExpressionSource;
  private parts = 0;

  constructor(
    readonly scope: ExpressionScope,
    readonly isStrict: boolean,
    private readonly tell: (notice: NoticeDraft) => void,
  ) {}

  finish(tree: Expression): Resolved {
    const { columns, scope } = this;
    const meanings = columns.length > 0 ? columns.map(({ meaning }) => meaning) : [scope.meaningOf(0)];
    const marks = meanings.map(({ spelling }) => spelling.decimalChar);
    return { tree, columns, decimalChar: marks.find((mark) => mark !== '.') ?? '.' };
  }

  error(at: number, message: string, hint?: string): Error {
    return expressionError(this.source, at, message, hint);
  }

  notice(message: string, hint: string): void {
    this.tell({ code: 'bare-text', message: `${this.source.flag}: ${message}`, hint });
  }

  find({ type, text }: Leaf, isLoose = true): number | undefined {
    const { finder } = this.scope;
    if (type === 'text') return undefined;
    return (isLoose || type === 'name') && !/^\d+$/.test(text) ? finder.one(text) : finder.exact(text);
  }

  unknown({ text, at }: Leaf, advice = ''): Error {
    const { message, hint } = this.scope.finder.unknown(text, '');
    return expressionError(this.source, at, message, advice + hint, 'unknown-column');
  }

  meaningOf(expression: Expression): Meaning | undefined {
    return expression.op === 'column' ? this.columns[expression.column].meaning : undefined;
  }

  readAs(expression: Expression, { order, hasParts, declared }: Meaning): Expression {
    if (expression.op !== 'column') return expression;
    const { position, meaning } = this.columns[expression.column];
    const lent = { ...meaning, order, hasParts, declared, missing: meaning.missing ?? [], ambiguousDate: undefined };
    return { ...expression, type: typeOf(lent), column: this.columns.push({ position, meaning: lent }) - 1 };
  }

  /** Resolves a part that must be true, false or unknown. */
  test(node: Node): Expression {
    const test = this.resolve(node);
    if (test.type === 'boolean' || test.type === 'null' || this.meaningOf(test)?.isBlank) return test;
    const hint = test.op === 'call' && test.name === '||' ? 'write or in place of ||, which joins texts' : TESTS;
    throw this.error(node.at, 'expected a test, but this is only a value', hint);
  }

  resolve(node: Node): Expression {
    const { at, args } = node;
    if (++this.parts > MOST_PARTS)
      throw this.error(at, 'the expression has more than 200,000 parts, which is the limit');
    const each = (): Expression[] => args.map((arg) => this.resolve(arg));
    switch (node.type) {
      case 'text':
        return value('text', node.text);
      case 'word':
      case 'name':
        return this.word(node);
      case 'column':
        return this.use(node.position);
      case 'brackets':
        return this.resolve(args[0]);
      case 'and':
      case 'or':
      case 'not':
        return { op: node.type, type: 'boolean', args: args.map((arg) => this.test(arg)) };
      case 'is null':
        return { op: 'is null', type: 'boolean', args: [this.subject(args[0])] };
      case 'match':
        return { op: 'match', type: 'boolean', pattern: node.pattern, args: [this.subject(args[0])] };
      case 'compare':
        return resolveComparison(this, node.accepts, args);
      case 'case': {
        const isTest = (index: number): boolean => index % 2 === 0 && index + 1 < args.length;
        const parts = args.map((arg, index) => (isTest(index) ? this.test(arg) : this.resolve(arg)));
        return resolveChoice(this, 'case', args.length % 2 ? parts : [...parts, value('null', '')]);
      }
      case 'arithmetic':
        return resolveArithmetic(this, args);
      case '||':
        return { op: 'call', type: 'text', name: '||', args: each() };
      case 'call':
        if (node.isDistinct) throw this.error(at, 'distinct belongs in an aggregate, such as count(distinct x)');
        return resolveCall(this, node.name, at, args);
    }
  }

  subject(node: Node): Expression {
    if (node.type === 'text' && !(this.isStrict && this.scope.finder.one(node.text) === undefined)) {
      throw this.error(
        node.at,
        'this is text, where a column must stand',
        `a column's name goes in double quotes: ${quoted(node.text)}`,
      );
    }
    const isNumber = node.type === 'word' && JSON_NUMBER.test(node.text) && this.find(node) === undefined;
    if (isNumber && !this.isStrict) throw this.unknown(node);
    return this.resolve(node);
  }

  private word(node: Leaf): Expression {
    const { type, text, at } = node;
    const position = this.find(node);
    if (position !== undefined) return this.use(position);
    if (type === 'word') {
      const word = text.toLowerCase();
      if (word === 'null') return value('null', '');
      if (word === 'current_date') return today();
      const found =
        literalOf(text, 'boolean') ?? literalOf(text, 'moment') ?? (/\d/.test(text) && literalOf(text, 'number'));
      if (found && (found.type !== 'number' || parseDecimal(found.text))) return found;
      if (found) throw this.error(at, 'a number may have 1,000 digits at most');
      if (/[-+*/%]/.test(text) && !node.isPiece) return resolveArithmetic(this, [node]);
    }
    const mayBeText = type === 'name' || this.isStrict;
    throw this.unknown(node, mayBeText ? `text goes in single quotes: '${text.replaceAll("'", "''")}'; ` : '');
  }

  private use(position: number): Expression {
    const { columns, scope } = this;
    let column = columns.findIndex((used) => used.position === position);
    if (column < 0)
      column = columns.push({ position, meaning: { ...scope.meaningOf(position), name: scope.names[position] } }) - 1;
    return { op: 'column', type: typeOf(columns[column].meaning), column, args: [] };
  }
}

/**
 * Resolves some conditions, joined by `and`. In them a bare word on the right of a comparison may be text. `tell` hears
 * of words that are text by the rules, but were probably not meant so.
 */
export function resolveConditions(
  conditions: readonly Parsed[],
  scope: ExpressionScope,
  tell: (notice: NoticeDraft) => void,
): Resolved {
  const resolver = new Resolver(scope, false, tell);
  const args = conditions.map((condition) => {
    resolver.source = condition;
    return resolver.test(condition.tree);
  });
  return resolver.finish(args.length === 1 ? args[0] : { op: 'and', type: 'boolean', args });
}

/** Resolves an expression of any type, in which a bare word must be a column. `tree` may be any part of a parsed one. */
export function resolveValue(parsed: Parsed, scope: ExpressionScope, tell: (notice: NoticeDraft) => void): Resolved {
  const resolver = new Resolver(scope, true, tell);
  resolver.source = parsed;
  return resolver.finish(resolver.resolve(parsed.tree));
}
