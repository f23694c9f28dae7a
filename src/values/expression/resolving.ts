// What the parts of the resolver share: their view of it, and the making of literals.
import { Kind } from '../../base/table/batch.js';
import { checkOrderable, type Meaning, type Order, plainMeaning, spellingsOf } from '../meaning.js';
import { spanOf, textOf } from '../span.js';
import { Cell, ValueReader } from '../value-reader.js';
import { type Expression, type Literal, type Node, sourcesOf, type ValueType } from './tree.js';

/** A word, a name or a text. `isPiece` is set once a word has been split at its operators. */
export type Leaf = Extract<Node, { text: string }> & { isPiece?: boolean };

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
  /** Undefined unless the expression is just a column. */
  meaningOf(expression: Expression): Meaning | undefined;
  /** A second use of a column, which reads its cells by the declared type of another. */
  readAs(column: Expression, declared: Meaning): Expression;
  /** A usage error with its caret at index `at` of the expression. */
  error(at: number, message: string, hint?: string): Error;
  /** The error for a word that names no column. `advice` goes before the nearest names. */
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

/** The literal of that order which a text spells, if any. A date may be in ISO 8601, or spelt as `meaning`'s column is. */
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

/** Throws a usage error if an expression may give a cell of a column whose dates do not show which number is the day. */
export function checkDates(resolver: Resolving, expression: Expression): void {
  for (const meaning of sourcesOf(expression).map((source) => resolver.meaningOf(source)))
    if (meaning) checkOrderable(meaning);
}
