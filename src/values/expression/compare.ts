// Compares the operands of an expression while it runs, on their bytes.
import { Kind } from '../../base/table/batch.js';
import { type Order, plainMeaning } from '../meaning.js';
import { createValueParser } from '../parsers/parser.js';
import { compareText, spanOf, textOf } from '../span.js';
import { Cell, compareValues, type Value, ValueReader } from '../value-reader.js';
import type { Frame, Readable } from './datum.js';
import { type Comparing, type Expression, Outcome } from './tree.js';

/** Negative if the left side is less, NaN if the two have no order, null if one is null, and undefined for a misfit. */
type Difference = number | null | undefined;

/** Orders values. A declared type such as a duration has its own order, or only equality. */
function orderer({ order, format }: Comparing): (a: Value, b: Value) => number {
  if (!format) return (a, b) => compareValues(order, a, b);
  const { compare, key = (text) => text } = createValueParser({ type: format.type });
  return (a, b) => compare?.(textOf(a), textOf(b)) ?? (key(textOf(a)) === key(textOf(b)) ? 0 : Number.NaN);
}

function read(source: Readable, { order, format, isBareOnly }: Comparing): Cell {
  const found = source.read(order);
  // Against text, a cell that does not fit its declared type is compared as it was written.
  if (order === 'text' && !format) return found === Cell.Null ? found : Cell.Value;
  const isDressed = isBareOnly && order === 'number' && found === Cell.Value && !source.value.numbers.numeral?.isBare;
  return isDressed ? Cell.Misfit : found;
}

/** A declared number may be NaN, which is no misfit, and is unequal to every number. */
function misfit(source: Readable, { order }: Comparing, frame: Frame): Difference {
  if (source.meaning.declared?.type === 'number' && textOf(source.value).toLowerCase() === 'nan') return Number.NaN;
  frame.misfit ??= source.misfit(order);
  return undefined;
}

export function comparer(comparing: Comparing, frame: Frame): (a: Readable, b: Readable) => Difference {
  const compare = orderer(comparing);
  return (a, b) => {
    const [first, second] = [read(a, comparing), read(b, comparing)];
    if (first === Cell.Null || second === Cell.Null) return null;
    if (first === Cell.Value && second === Cell.Value) return compare(a.value, b.value);
    if (!comparing.isMisfitText) return misfit(first === Cell.Misfit ? a : b, comparing, frame);
    a.read('text');
    b.read('text');
    return compareText(a.value, b.value);
  };
}

/** A literal in its canonical spelling, as a value of some order. */
export function literalValue(text: string, order: Order): Value {
  const [reader, { bytes, end }] = [new ValueReader(plainMeaning('', 'string'), order), spanOf(text)];
  reader.take(bytes, 0, end, Kind.String);
  return {
    bytes: Buffer.from(reader.bytes),
    start: reader.start,
    end: reader.end,
    number: reader.number,
    fraction: reader.fraction,
  };
}

/** Zero if one of the literals equals the operand. For a single one, it is the order of the two. */
function listComparer(comparing: Comparing, texts: readonly string[], frame: Frame): (a: Readable) => Difference {
  const compare = orderer(comparing);
  const values = texts.map((text) => literalValue(text, comparing.order)).sort(compare);
  const { order, isEmptyText, isMisfitText } = comparing;
  return (source) => {
    const found = read(source, comparing);
    if (found === Cell.Misfit) return isMisfitText ? Number.NaN : misfit(source, comparing, frame);
    if (found === Cell.Null && !(isEmptyText && order === 'text')) return isEmptyText ? Number.NaN : null;
    let difference = 1;
    for (let low = 0, high = values.length; low < high && difference !== 0; ) {
      const middle = (low + high) >> 1;
      difference = compare(source.value, values[middle]);
      if (difference > 0) low = middle + 1;
      else high = middle;
    }
    return difference;
  };
}

function outcomeOf(difference: number): number {
  if (difference === 0) return Outcome.Equal;
  return difference < 0 ? Outcome.Less : difference > 0 ? Outcome.Greater : Outcome.Unordered;
}

/** Compiles a comparison. Its result is null for SQL's unknown, and false if a cell does not fit. */
export function comparisonTest(
  test: Extract<Expression, { op: 'compare' }>,
  frame: Frame,
  compile: (operand: Expression) => () => Readable,
): () => boolean | null {
  const [first, ...others] = test.args;
  const truthOf = (difference: Difference): boolean | null =>
    difference === null ? null : difference !== undefined && (test.accepts & outcomeOf(difference)) !== 0;
  const left = compile(first);
  const texts = others.flatMap((other) => (other.op === 'value' && other.type !== 'null' ? other.text : []));
  if (texts.length > 0) {
    const compare = listComparer(test, texts, frame);
    return () => truthOf(compare(left()));
  }
  const [right, compare] = [compile(others[0]), comparer(test, frame)];
  return () => truthOf(compare(left(), right()));
}
