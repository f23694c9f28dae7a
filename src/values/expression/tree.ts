// The two forms of an expression, both plain data: the `Node`s that the parser makes of its text, and the `Expression`
// that the resolver makes of those for one table.
import type { Meaning, Order } from '../meaning.js';
import type { ValueFormat } from '../parsers/field.js';
import type { ExpressionSource } from './tokens.js';

/** The outcomes of ordering two values, as bits. A comparison is the set of those that make it true. */
export const Outcome = { Less: 1, Equal: 2, Greater: 4, Unordered: 8 } as const;
export const UNEQUAL = Outcome.Less | Outcome.Greater | Outcome.Unordered;

/** A part of a parsed expression. `at` is its index in the text, and all its parts are in `args`. */
export type Node = { at: number; args: Node[] } & (
  | { type: 'word' | 'name' | 'text'; text: string }
  /** Never parsed: it stands for a column that the caller has put in a subtree's place, such as an aggregate's. */
  | { type: 'column'; position: number }
  /** The name is in lower case. The argument of `count(*)` is the word `*`. */
  | { type: 'call'; name: string; isDistinct?: boolean }
  /** Operands and words, with the operators of arithmetic still inside the words. */
  | { type: 'arithmetic' }
  /** The arguments of `case` are each condition and its result, and maybe a last result. */
  | { type: 'brackets' | 'and' | 'or' | 'not' | 'is null' | 'case' | '||' }
  | { type: 'match'; pattern: string }
  /** `between` has become two of these. Only `in` has more than two arguments. */
  | { type: 'compare'; accepts: number }
);

/** A parsed expression, whose words do not yet stand for columns or values. */
export interface Parsed extends ExpressionSource {
  tree: Node;
}

/** `null` is the type of that word, which fits any other. */
export type ValueType = 'number' | 'text' | 'boolean' | 'date' | 'datetime' | 'time' | 'null';

export const orderOf = (type: ValueType): Order =>
  type === 'date' || type === 'datetime' ? 'moment' : type === 'null' ? 'text' : type;

/** How two operands are compared. */
export interface Comparing {
  order: Order;
  /** A declared type whose order is none of those, such as a duration. */
  format?: ValueFormat;
  /** Whether an empty cell is unequal to any value, where the result would else be unknown. */
  isEmptyText?: boolean;
  /** Whether cells that do not fit the order are compared as text, where they would else fail the test. */
  isMisfitText?: boolean;
  /** Whether a numeral such as `007` does not fit, as in a column of text. */
  isBareOnly?: boolean;
}

export type Expression = { type: ValueType; args: Expression[] } & (
  | { op: 'column'; column: number }
  /** The text is in its type's canonical spelling. */
  | { op: 'value'; text: string }
  | { op: 'call'; name: string }
  | { op: 'and' | 'or' | 'not' | 'is null' | 'case' | 'coalesce' }
  | ({ op: 'least' | 'greatest' | 'nullif' } & Comparing)
  | { op: 'match'; pattern: string }
  /** With several values on the right, the left side is equal if it equals one. */
  | ({ op: 'compare'; accepts: number } & Comparing)
);

export type Literal = Extract<Expression, { op: 'value' }>;

/** For `case`, `coalesce` and the like: the operands of which one is the result, unchanged. Otherwise undefined. */
export function choicesOf({ op, args }: Expression): Expression[] | undefined {
  if (op === 'case') return args.filter((_, index) => index % 2 === 1 || index === args.length - 1);
  return op === 'nullif' ? [args[0]] : op === 'coalesce' || op === 'least' || op === 'greatest' ? args : undefined;
}

/** The columns, values and computations that may give an expression its result. */
export const sourcesOf = (expression: Expression): Expression[] =>
  choicesOf(expression)?.flatMap(sourcesOf) ?? [expression];

/** An expression for one table. A `column` in its tree is an index into `columns`. */
export interface Resolved {
  tree: Expression;
  /** `position` is the column's place in the table. */
  columns: { position: number; meaning: Meaning }[];
  /** The table's decimal mark, which a computed number has as text. */
  decimalChar: string;
}
