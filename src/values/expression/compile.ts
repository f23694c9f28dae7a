// Turns a resolved expression into closures that evaluate it for one row. This is the plain evaluator, which the kernel
// is tested against.
import { type Decimal, isTooLong, parseDecimal } from '../arithmetic.js';
import { compilePattern } from '../patterns/graph.js';
import { Matcher } from '../patterns/matcher.js';
import { Cell, compareValues, type Value } from '../value-reader.js';
import { comparer, comparisonTest } from './compare.js';
import {
  CellRef,
  type Datum,
  exceed,
  type Frame,
  fail,
  isComputed,
  Operand,
  type Readable,
  TOO_LONG,
  toDecimal,
  toStamp,
  toText,
} from './datum.js';
import { FUNCTIONS, type Parameter, parameterOf, type Run } from './functions.js';
import { type Comparing, choicesOf, type Expression, type Literal, type Resolved } from './tree.js';
import { isReadable } from './vectors.js';

export type Evaluate<T = Datum> = () => T;

/** Whole numbers beyond this are too large for any use, so their exact value does not matter. */
const LARGEST_COUNT = 2 ** 40;

function toCount(number: Decimal | null): number | null {
  if (number === null) return null;
  const count = Number(number.units) / 10 ** number.scale;
  if (number.scale > 0 && number.units % 10n ** BigInt(number.scale) !== 0n)
    fail(`${toText(number, '.')} is not a whole number`, 'round(x) makes it one');
  return Math.max(Math.min(Math.round(count), LARGEST_COUNT), -LARGEST_COUNT);
}

function literalDatum({ type, text }: Literal): Datum {
  if (type === 'null') return null;
  if (type === 'boolean') return text === 'true';
  // An infinity has no decimal, and stays text.
  if (type === 'number') return parseDecimal(text) ?? text;
  return type === 'date' || type === 'datetime' ? toStamp(new Operand('.').of(text)) : text;
}

export class Compiler {
  /** `places` has the position in the batches of each column that the expression uses. */
  constructor(
    private readonly frame: Frame,
    private readonly columns: Resolved['columns'],
    private readonly places: readonly number[],
  ) {}

  datum(expression: Expression): Evaluate {
    const { args } = expression;
    switch (expression.op) {
      case 'column': {
        const cell = this.cell(expression.column);
        return () => (cell.read('text') === Cell.Null ? null : cell);
      }
      case 'value': {
        const fixed = literalDatum(expression);
        return () => fixed;
      }
      case 'call':
        return this.call(expression.name, args);
      case 'case': {
        const tests = args.slice(0, -1).flatMap((arg, index) => (index % 2 === 0 ? this.truth(arg) : []));
        const results = (choicesOf(expression) ?? []).map((arg) => this.datum(arg));
        return () => {
          let index = 0;
          while (index < tests.length && tests[index]() !== true) index++;
          return results[index]();
        };
      }
      case 'coalesce': {
        const choices = args.map((arg) => this.datum(arg));
        return () => {
          let datum: Datum = null;
          for (let index = 0; index < choices.length && (datum === null || datum === ''); index++)
            datum = choices[index]();
          return datum;
        };
      }
      case 'nullif': {
        const [[first, second], [a, b]] = [args.map((arg) => this.datum(arg)), args.map(() => this.operand())];
        const compare = comparer({ order: expression.order, isMisfitText: true }, this.frame);
        return () => {
          const datum = first();
          return compare(a.of(datum), b.of(second())) === 0 ? null : datum;
        };
      }
      case 'least':
      case 'greatest':
        return this.extreme(expression);
      default:
        return this.truth(expression);
    }
  }

  /** Like `datum`, for a whole expression. A column that is just copied keeps its empty texts apart from its nulls. */
  result(expression: Expression): Evaluate {
    const cell = expression.op === 'column' && this.cell(expression.column);
    return cell ? () => cell : this.datum(expression);
  }

  /** Null stands for SQL's unknown. `and` and `or` stop at the first part that settles them. */
  truth(expression: Expression): Evaluate<boolean | null> {
    const { args } = expression;
    if (expression.op === 'and' || expression.op === 'or') {
      const [parts, settling] = [args.map((arg) => this.truth(arg)), expression.op === 'or'];
      return () => {
        let result: boolean | null = !settling;
        for (let index = 0; index < parts.length; index++) {
          const truth = parts[index]();
          if (truth === settling) return truth;
          if (truth === null) result = null;
        }
        return result;
      };
    }
    if (expression.op === 'not') {
      const part = this.truth(args[0]);
      return () => {
        const truth = part();
        return truth === null ? null : !truth;
      };
    }
    if (expression.op === 'compare') return comparisonTest(expression, this.frame, (arg) => this.readable(arg));
    const source = this.readable(expression.op === 'is null' || expression.op === 'match' ? args[0] : expression);
    if (expression.op === 'is null') return () => source().read('text') === Cell.Null;
    if (expression.op === 'match') {
      const matcher = new Matcher(compilePattern(expression.pattern));
      const [[subject], { frame }] = [args, this];
      const place =
        subject.op === 'column' && isReadable(this.columns[subject.column].meaning) ? this.places[subject.column] : -1;
      return () => {
        const { batch, row } = frame;
        // The kernel has no patterns, so the usual cell is spared the way through a reader.
        if (place >= 0 && !batch.rowStarts) {
          const cell = row * batch.width + place;
          return matcher.test(batch.bytes, batch.offsets[cell], batch.offsets[cell + 1]);
        }
        const text = source();
        text.read('text');
        return matcher.test(text.value.bytes, text.value.start, text.value.end);
      };
    }
    return () => {
      const cell = source();
      const found = cell.read('boolean');
      if (found === Cell.Misfit) this.frame.misfit ??= cell.misfit('boolean');
      return found === Cell.Null ? null : found === Cell.Value && cell.value.number === 1;
    };
  }

  private cell(column: number): CellRef {
    return new CellRef(this.frame, this.columns[column].meaning, this.places[column]);
  }

  private operand(): Operand {
    return new Operand(this.frame.decimalChar, this.frame.meaning?.spelling.groupChar);
  }

  private readable(expression: Expression): Evaluate<Readable> {
    if (expression.op === 'column') {
      const cell = this.cell(expression.column);
      return () => cell;
    }
    const [datum, operand] = [this.datum(expression), this.operand()];
    return () => operand.of(datum());
  }

  /** Empty operands are left out, as in PostgreSQL. */
  private extreme({ op, args, order }: Expression & Comparing): Evaluate {
    const choices = args.map((arg) => ({ datum: this.datum(arg), operand: this.operand() }));
    const sign = op === 'least' ? -1 : 1;
    return () => {
      let best: Datum = null;
      let bestValue: Value | undefined;
      for (const choice of choices) {
        const datum = choice.datum();
        const value = choice.operand.of(datum).need(order);
        if (!value || (bestValue && sign * compareValues(order, value, bestValue) <= 0)) continue;
        best = datum;
        bestValue = value;
      }
      return best;
    };
  }

  /** An argument in the form that its function takes. Only text is never null. */
  private argument(expression: Expression, parameter: Parameter): Evaluate<unknown> {
    const { decimalChar } = this.frame;
    const cell = expression.op === 'column' ? this.cell(expression.column) : undefined;
    const datum = cell ? () => cell : this.datum(expression);
    const literal = expression.op === 'value' ? expression.text : undefined;
    if (literal !== undefined && (parameter === 'text' || (parameter === 'count' && /^-?\d{1,9}$/.test(literal)))) {
      const fixed = parameter === 'text' ? toText(datum(), decimalChar) : Number(literal);
      return () => fixed;
    }
    if (parameter === 'cell') return datum;
    if (parameter === 'text' || parameter === 'fixed') return () => toText(datum(), decimalChar);
    const operand = this.operand();
    // A result that has the wanted type already, as its `key` shows, need not be spelt and read again.
    const [convert, key] = parameter === 'date' ? [toStamp, 'year'] : [toDecimal, 'units'];
    const read = cell
      ? () => convert(cell)
      : () => {
          const found = datum();
          return found === null || (isComputed(found) && key in found) ? found : convert(operand.of(found));
        };
    return parameter === 'count' ? () => toCount(read() as Decimal | null) : read;
  }

  private call(name: string, args: readonly Expression[]): Evaluate {
    const [spec, { frame }] = [FUNCTIONS[name], this];
    const isFixed = (index: number): boolean => parameterOf(spec, index) === 'fixed';
    const fixed = args.flatMap((arg, index) => (isFixed(index) && arg.op === 'value' ? arg.text : []));
    const run = (spec.prepare?.(...fixed) ?? spec.run) as Run<unknown[]>;
    const parts = args.flatMap((arg, index) => (isFixed(index) ? [] : this.argument(arg, parameterOf(spec, index))));
    const values = Array.from({ length: Math.max(parts.length, 2) }, (): unknown => undefined);
    const givesNumber = spec.gives === 'number';
    return () => {
      let hasNull = false;
      for (let index = 0; index < parts.length; index++) {
        values[index] = parts[index]();
        hasNull ||= values[index] === null;
      }
      if (hasNull) return null;
      // `call` is much quicker than `apply`, and most functions take one argument or two.
      const result = values.length <= 2 ? run.call(frame, values[0], values[1]) : run.apply(frame, values);
      if (givesNumber && result && isTooLong(result as Decimal)) exceed(TOO_LONG);
      return result;
    };
  }
}
