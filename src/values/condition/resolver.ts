import type { NoticeDraft } from '../../base/events.js';
import type { TypeOptions } from '../../base/options.js';
import { ColumnFinder } from '../../base/table/selector.js';
import type { TableShape } from '../../base/table/table.js';
import { JSON_NUMBER, quoted } from '../../base/text.js';
import { originOf } from '../marks.js';
import type { NumberStyle } from '../number.js';
import { hasNumberStyle, numberStyle } from '../number-facts.js';
import { isNumberType, isTextType, type ValueFormat } from '../parsers/field.js';
import { createValueParser } from '../parsers/parser.js';
import { type Condition, type Logic, Order, type ParsedTest, UNEQUAL } from './parse.js';
import { conditionError, type Token } from './tokens.js';

/** How a column's cells are written. */
export interface ColumnValues {
  /** Its declared type. */
  format?: ValueFormat;
  /** Whether the cells have been converted to that type, so that those with a kind need no reading. */
  isConverted?: boolean;
  /** Whether an empty cell is null only if it has that kind. */
  keepsEmptyText?: boolean;
  /** The texts that mean no value, besides the empty one. */
  missing?: readonly string[];
  /** How its numbers are written, if it has no declared type. Default: as in JSON. */
  style?: NumberStyle;
  /** Whether it comes from a source without types, so that the kind `Number` only says how a cell looks. */
  isUntyped?: boolean;
  /** Which numbers with a decimal comma it may also hold. `clear` leaves out those like `1,250`. */
  commas?: 'all' | 'clear';
  /** Whether the point in `1.200` may set off thousands, so that this is no number. */
  doubtsPoints?: boolean;
}

/** A column that a condition reads. `position` is its place in the header, from 0. */
export interface UsedColumn extends ColumnValues {
  name: string;
  position: number;
}

/** Whether to compare text, numbers or the values of a declared type. */
export type Domain = 'text' | 'number' | 'declared';

/** `column` and `other` are indexes into the columns used. With several `values`, a cell is equal if it equals one. */
export type Test =
  | { op: 'null'; column: number }
  | { op: 'match'; column: number; pattern: string }
  | { op: 'values'; column: number; accepts: number; domain: Domain; values: string[] }
  | { op: 'columns'; column: number; accepts: number; other: number };

/** A condition for one header. It is plain data. */
export interface ResolvedCondition {
  tree: Logic<Test>;
  columns: UsedColumn[];
  /** About words that are text by the rules, but were probably not meant so. */
  notices: NoticeDraft[];
}

/** How the numbers of a column without a declared type are read, as far as that is known before its rows. */
export function undeclaredNumbers(table: TableShape, column: number, options: TypeOptions): ColumnValues {
  if (hasNumberStyle(options)) return { style: numberStyle(options), isUntyped: originOf(table, column) === 'text' };
  const { header, delimiter = ',', decimalMarks } = table;
  const hasPoints = decimalMarks?.points.includes(header[column]);
  const commas = decimalMarks?.commas.includes(header[column]) ? 'all' : 'clear';
  return { commas: delimiter === ',' || hasPoints ? undefined : commas, doubtsPoints: decimalMarks && !hasPoints };
}

/** The same comparison with its sides swapped. */
const mirrored = (accepts: number): number =>
  (accepts & ~(Order.Less | Order.Greater)) | ((accepts & Order.Less) << 2) | ((accepts & Order.Greater) >> 2);

/** A value may be written in ISO 8601 or JSON's way, or as the column's cells are. A day stands for its midnight. */
function declaredValue(text: string, format: ValueFormat): string | undefined {
  const { type } = format;
  const isShortened = type === 'time' || (type === 'datetime' && /^\d{4}-\d\d-\d\d/.test(text));
  const formats = [{ type }, format, ...(isShortened ? [{ type, format: 'any' }] : [])];
  const values = formats.map((each) => createValueParser(each).parse(text));
  return values.find((value) => value && !value.isGuess)?.text;
}

class Resolver {
  readonly columns: UsedColumn[] = [];
  readonly notices: NoticeDraft[] = [];
  private readonly finder: ColumnFinder;
  private condition!: Condition;

  constructor(
    private readonly names: readonly string[],
    private readonly valuesOf: (position: number) => ColumnValues,
  ) {
    this.finder = new ColumnFinder(names);
  }

  resolve(condition: Condition): Logic<Test> {
    this.condition = condition;
    return this.logic(condition.tree);
  }

  private logic(node: Logic<ParsedTest>): Logic<Test> {
    if ('parts' in node) return { op: node.op, parts: node.parts.map((part) => this.logic(part)) };
    if (node.op === 'not') return { op: 'not', part: this.logic(node.part) };
    if (node.op === 'compare') return this.comparison(node.left, node.accepts, node.right);
    const column = this.use(node.left);
    return node.op === 'null' ? { op: 'null', column } : { op: 'match', column, pattern: node.pattern };
  }

  /** `isLoose` also takes `@3`, and a name in another letter case. A bare number is never a position. */
  private find({ type, text }: Token, isLoose: boolean): number | undefined {
    if (type === 'text') return undefined;
    return (isLoose || type === 'name') && !/^\d+$/.test(text) ? this.finder.one(text) : this.finder.exact(text);
  }

  /** The index among the columns used of the one that `token` names. */
  private use(token: Token, advice = ''): number {
    const position = this.find(token, true);
    if (position === undefined) {
      const { type, text, at } = token;
      const hint = `a column's name goes in double quotes: ${quoted(text)}`;
      if (type === 'text') throw conditionError(this.condition, at, 'this is text, where a column must stand', hint);
      const unknown = this.finder.unknown(text, '');
      throw conditionError(this.condition, at, unknown.message, advice + unknown.hint, 'unknown-column');
    }
    const known = this.columns.findIndex((column) => column.position === position);
    if (known >= 0) return known;
    return this.columns.push({ ...this.valuesOf(position), name: this.names[position], position }) - 1;
  }

  private comparison(left: Token, accepts: number, right: Token[]): Logic<Test> {
    const isValue = left.type === 'text' || (left.type === 'word' && JSON_NUMBER.test(left.text));
    const isSwapped = isValue && this.find(left, true) === undefined;
    if (isSwapped && right.every((token) => this.find(token, true) !== undefined)) {
      const swapped = right.map((token) => this.comparison(token, mirrored(accepts), [left]));
      return { op: accepts === UNEQUAL ? 'and' : 'or', parts: swapped };
    }
    const column = this.use(left);
    // Whoever writes the left name in another letter case will write the right one so too.
    const isLoose = left.text !== this.columns[column].name && left.text[0] !== '@';
    const parts: Test[] = [];
    const lists = new Map<Domain, string[]>();
    for (const token of right) {
      if (token.type === 'name' || this.find(token, isLoose) !== undefined) {
        const other = this.use(token, `text goes in single quotes: '${token.text.replaceAll("'", "''")}'; `);
        parts.push({ op: 'columns', column, accepts, other });
        continue;
      }
      const [domain, value] = this.value(token, this.columns[column]);
      if (domain === 'text' && token.type === 'word') this.doubt(value);
      // A list is searched by halves, which needs an order that not every declared type has.
      const values = (domain === 'declared' ? undefined : lists.get(domain)) ?? [];
      if (values.push(value) === 1) parts.push({ op: 'values', column, accepts, domain, values });
      lists.set(domain, values);
    }
    // Text comes first, so that `in ('n/a', 5)` does not ask whether `n/a` is a number.
    const isText = (test: Test): number => Number(test.op === 'values' && test.domain === 'text');
    parts.sort((a, b) => isText(b) - isText(a));
    return parts.length === 1 ? parts[0] : { op: accepts === UNEQUAL ? 'and' : 'or', parts };
  }

  private doubt(word: string): void {
    const number = /^(?:\+\d+\.?\d*|[-+]?\.\d+|-?\d+\.)$/.test(word) ? Number(word) : undefined;
    if (number === undefined && word.toLowerCase() !== 'null') return;
    const meant = number === undefined ? 'is null tests for an empty cell' : `${number} is the number`;
    const message = `${this.condition.flag}: ${word} is compared as text`;
    this.notices.push({ code: 'bare-text', message, hint: `${meant}, and '${word}' confirms the text` });
  }

  private value({ type, text, at }: Token, { name, format }: UsedColumn): [Domain, string] {
    const isNumber = JSON_NUMBER.test(text);
    if (text === '' || format?.type === 'string') return ['text', text];
    if (!format || isTextType(format)) return [isNumber && type === 'word' ? 'number' : 'text', text];
    if (isNumber && isNumberType(format)) return ['number', text];
    const value = declaredValue(text, format);
    if (value !== undefined) return [isNumberType(format) && JSON_NUMBER.test(value) ? 'number' : 'declared', value];
    const message = `${quoted(text)} is not ${createValueParser({ type: format.type }).expected}`;
    throw conditionError(this.condition, at, message, `column ${quoted(name)} has the type ${format.type}`);
  }
}

/**
 * Settles what the words of some conditions stand for, among the distinct `names` of a header, and joins the
 * conditions by `and`. `valuesOf` is asked only about the columns used.
 */
export function resolveConditions(
  conditions: readonly Condition[],
  names: readonly string[],
  valuesOf: (position: number) => ColumnValues = () => ({}),
): ResolvedCondition {
  const resolver = new Resolver(names, valuesOf);
  const parts = conditions.map((condition) => resolver.resolve(condition));
  return {
    tree: parts.length === 1 ? parts[0] : { op: 'and', parts },
    columns: resolver.columns,
    notices: resolver.notices,
  };
}
