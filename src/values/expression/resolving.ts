// What the parts of the resolver share.
import { Kind } from '../../base/table/batch.js';
import { checkOrderable, type Meaning, type Order, plainMeaning, spellingsOf } from '../meaning.js';
import { spanOf, textOf } from '../span.js';
import { Cell, ValueReader } from '../value-reader.js';
import { type Expression, type Node, sourcesOf, type ValueType } from './tree.js';

/** A word, a name or a text. `isPiece` is set once a word has been split at its operators. */
export type Leaf = Extract<Node, { text: string }> & { isPiece?: boolean };
export type Literal = Extract<Expression, { op: 'value' }>;

/** The resolver, as its parts see it. */
export interface Resolving {
  readonly scope: { meaningOf(column: number): Meaning };
  /** Whether a bare word must be a column, also on the right of a comparison. */
  readonly isStrict: boolean;
  resolve(node: Node): Expression;
  /** Like `resolve`, for the left side of a test, where a value is likely a column in the wrong quotes. */
  subject(node: Node): Expression;
  /** The column that a word names. `isLoose` also takes `@3`, and another letter case. A number is never a position. */
  find(leaf: Leaf, isLoose?: boolean): number | undefined;
  /** Set if the expression is a column. */
  meaningOf(expression: Expression): Meaning | undefined;
  /** A column as if it had been declared so. */
  readAs(column: Expression, declared: Meaning): Expression;
  error(at: number, message: string, hint?: string): Error;
  unknown(leaf: Leaf, advice?: string): Error;
  notice(message: string, hint: string): void;
}

export const value = (type: ValueType, text: string): Literal => ({ op: 'value', type, text, args: [] });

export function typeOf({ order, hasParts }: Meaning): ValueType {
  return order === 'moment' ? (hasParts ? 'datetime' : 'date') : order;
}

/** The local date, taken once so that all rows and threads have the same. */
export function today(): Literal {
  const now = new Date();
  return value('date', new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10));
}

/** Text as a value of some order, if it is one: in its canonical spelling, or else in one of `meaning`'s for dates. */
export function literalOf(text: string, order: Order, meaning?: Meaning): Literal | undefined {
  const { bytes, end } = spanOf(text);
  const spellings = order === 'moment' && meaning ? spellingsOf(meaning) : [{ decimalChar: '.' }];
  for (const spelling of spellings) {
    const reader = new ValueReader({ ...plainMeaning('', 'string'), spelling }, order);
    if (reader.take(bytes, 0, end, Kind.String) !== Cell.Value) continue;
    if (order !== 'moment') return value(order, textOf(order === 'time' ? reader.iso() : reader));
    return reader.date?.hasTime
      ? value('datetime', textOf(reader.iso()))
      : value('date', textOf(reader.iso()).slice(0, 10));
  }
  return undefined;
}

/** Throws a usage error if an expression may give a date of which nobody knows the day. */
export function checkDates(resolver: Resolving, expression: Expression): void {
  for (const meaning of sourcesOf(expression).map((source) => resolver.meaningOf(source)))
    if (meaning) checkOrderable(meaning);
}
