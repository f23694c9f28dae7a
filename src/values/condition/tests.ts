import type { Batch } from '../../base/table/batch.js';
import { compareInstants } from '../dates/iso.js';
import { compareNumberBytes, shortNumber } from '../exact-number.js';
import { isNumberType, isTextType, type ValueFormat } from '../parsers/field.js';
import { createValueParser } from '../parsers/parser.js';
import { compareText, type Span, spanOf, textOf } from '../span.js';
import { Cell, Cursor } from './cursor.js';
import { Matcher } from './matcher.js';
import { Order } from './parse.js';
import type { Test, UsedColumn } from './resolver.js';

/** SQL's three truth values, in an order that makes `and` the least and `or` the greatest. */
export const Truth = { False: 0, Unknown: 1, True: 2 } as const;

export type RowTest = (batch: Batch, row: number) => number;

/** Is told of a cell that is not what its test compares: `a number`. */
export type OnMisfit = (cursor: Cursor, row: number, expected: string) => void;

type Compare<T extends Span = Span> = (a: T, b: T) => number;
type NumberSpan = Span & { number: number };

/** `difference` is negative if the left side is less, and NaN if the two have no order. */
function truthOf(difference: number, accepts: number): number {
  const order =
    difference < 0 ? Order.Less : difference > 0 ? Order.Greater : difference === 0 ? Order.Equal : Order.Unordered;
  return accepts & order ? Truth.True : Truth.False;
}

function compareAsNumbers(a: NumberSpan, b: NumberSpan): number {
  const difference = a.number - b.number;
  return Number.isNaN(difference) ? compareNumberBytes(a, b) : difference;
}

function declaredOrder({ type }: ValueFormat): Compare {
  if (type === 'date' || type === 'boolean') return compareText;
  if (type === 'time' || type === 'datetime') return compareInstants;
  const { compare, key = (text) => text } = createValueParser({ type });
  if (compare) return (a, b) => compare(textOf(a), textOf(b));
  return (a, b) => (key(textOf(a)) === key(textOf(b)) ? 0 : Number.NaN);
}

/** Zero if one of the sorted `values` equals `cell`. For a single value, it is the order of the two. */
function search<T extends Span>(cell: T, values: readonly T[], compare: Compare<T>): number {
  let difference = 1;
  for (let low = 0, high = values.length; low < high && difference !== 0; ) {
    const middle = (low + high) >> 1;
    difference = compare(cell, values[middle]);
    if (difference > 0) low = middle + 1;
    else high = middle;
  }
  return difference;
}

function textTest(cell: Cursor, accepts: number, texts: readonly string[]): RowTest {
  const values = texts.map(spanOf).sort(compareText);
  return (batch, row) => {
    cell.move(batch, row);
    return truthOf(values.length === 1 ? compareText(cell, values[0]) : search(cell, values, compareText), accepts);
  };
}

function numberTest(cell: Cursor, accepts: number, texts: readonly string[], onMisfit: OnMisfit): RowTest {
  const values = texts.map(spanOf).map((span) => ({ ...span, number: shortNumber(span.bytes, 0, span.end) }));
  values.sort(compareAsNumbers);
  const { format } = cell.column;
  const compareSpecial = format && isNumberType(format) ? declaredOrder(format) : undefined;
  return (batch, row) => {
    const found = cell.move(batch, row);
    if (found === Cell.Null) return Truth.Unknown;
    if (found === Cell.Value && cell.toNumber()) return truthOf(search(cell, values, compareAsNumbers), accepts);
    // A declared number may be NaN, INF or -INF.
    if (found === Cell.Value && compareSpecial) return truthOf(compareSpecial(cell, values[0]), accepts);
    onMisfit(cell, row, 'a number');
    return Truth.False;
  };
}

/** Compares a cell with another, or with one value, as values of `format`. */
function declaredTest(
  cell: Cursor,
  other: Cursor | Span,
  accepts: number,
  format: ValueFormat,
  onMisfit: OnMisfit,
): RowTest {
  const compare = declaredOrder(format);
  const { expected } = createValueParser(format);
  return (batch, row) => {
    const first = cell.move(batch, row);
    const second = other instanceof Cursor ? other.move(batch, row) : Cell.Value;
    if (first === Cell.Null || second === Cell.Null) return Truth.Unknown;
    if (first === Cell.Value && second === Cell.Value) return truthOf(compare(cell, other), accepts);
    onMisfit(first === Cell.Misfit ? cell : (other as Cursor), row, expected);
    return Truth.False;
  };
}

/** Compares two cells as numbers where both are, and else as text. */
function cellsTest(cell: Cursor, other: Cursor, accepts: number): RowTest {
  const isText = cell.column.format?.type === 'string' || other.column.format?.type === 'string';
  return (batch, row) => {
    if (cell.move(batch, row) === Cell.Null || other.move(batch, row) === Cell.Null) return Truth.Unknown;
    if (!isText && cell.toNumber()) {
      if (other.toNumber()) return truthOf(compareAsNumbers(cell, other), accepts);
      cell.move(batch, row);
    }
    return truthOf(compareText(cell, other), accepts);
  };
}

/** Two declared numbers are compared as any numbers are, unless one is NaN or infinite or no number at all. */
function numbersTest(cell: Cursor, other: Cursor, accepts: number, onMisfit: OnMisfit): RowTest {
  const special = declaredTest(cell, other, accepts, { type: 'number' }, onMisfit);
  return (batch, row) => {
    const areValues = cell.move(batch, row) === Cell.Value && other.move(batch, row) === Cell.Value;
    const areNumbers = areValues && cell.toNumber() && other.toNumber();
    return areNumbers ? truthOf(compareAsNumbers(cell, other), accepts) : special(batch, row);
  };
}

/** A column without a type takes that of the column it is compared with. */
function columnsTest(left: Cursor, right: Cursor, accepts: number, onMisfit: OnMisfit): RowTest {
  const [a, b] = [left, right].map(({ column: { format } }) => (format?.type === 'any' ? undefined : format));
  const format = a ?? b;
  if (!format || isTextType(a ?? format) || isTextType(b ?? format)) return cellsTest(left, right, accepts);
  const typed = (cursor: Cursor, own: ValueFormat | undefined, lent: ValueFormat): Cursor =>
    own ? cursor : new Cursor({ ...cursor.column, format: lent }, cursor.place);
  if (isNumberType(a ?? format) && isNumberType(b ?? format)) {
    const numbers = ({ column }: Cursor): ValueFormat => ({ type: 'number', ...column.style });
    return numbersTest(typed(left, a, numbers(left)), typed(right, b, numbers(right)), accepts, onMisfit);
  }
  const types = new Set([a?.type ?? format.type, b?.type ?? format.type]);
  const isDayAndMoment = types.has('date') && types.has('datetime');
  if (types.size > 1 && !isDayAndMoment) return cellsTest(left, right, accepts);
  const common: ValueFormat = isDayAndMoment ? { type: 'datetime' } : format;
  return declaredTest(typed(left, a, format), typed(right, b, format), accepts, common, onMisfit);
}

/** `places` has the position in the batches of each of `columns`. */
export function createTest(
  test: Test,
  columns: readonly UsedColumn[],
  places: readonly number[],
  onMisfit: OnMisfit,
): RowTest {
  const cursor = (index: number): Cursor => new Cursor(columns[index], places[index]);
  const cell = cursor(test.column);
  if (test.op === 'null') return (batch, row) => (cell.move(batch, row) === Cell.Null ? Truth.True : Truth.False);
  if (test.op === 'columns') return columnsTest(cell, cursor(test.other), test.accepts, onMisfit);
  if (test.op === 'match') {
    const matcher = new Matcher(test.pattern);
    return (batch, row) => {
      cell.move(batch, row);
      return matcher.test(cell.bytes, cell.start, cell.end) ? Truth.True : Truth.False;
    };
  }
  const { domain, accepts, values } = test;
  if (domain === 'text') return textTest(cell, accepts, values);
  if (domain === 'number') return numberTest(cell, accepts, values, onMisfit);
  return declaredTest(cell, spanOf(values[0]), accepts, cell.column.format as ValueFormat, onMisfit);
}
