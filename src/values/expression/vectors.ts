// Plans arithmetic as a list of kernel calls, each of which fills one vector of decimals. See kernel/assembly/compute.
import { NO_MARK, Operation, Scale } from '../../kernel/assembly/compute/node.js';
import type { LoadedRows } from '../../kernel/batch-port.js';
import type { Kernel } from '../../kernel/kernel.js';
import { parseDecimal } from '../arithmetic.js';
import { type Meaning, type Spelling, spellingsOf } from '../meaning.js';
import { COMMA, POINT } from '../number.js';
import { isTextType } from '../parsers/field.js';
import type { Expression, Resolved } from './tree.js';

/** All arguments are addresses, counts or codes. */
type KernelCall = (...args: number[]) => number;

export interface ComputeExports
  extends Record<
    'judgeRows' | 'readNumbers' | 'combine' | 'reshape' | 'compareVectors' | 'writeNumbers' | 'writeTexts',
    KernelCall
  > {
  readonly undecidedCount: { value: number };
  readonly integerCount: { value: number };
}

/** So few that the vectors of a usual expression stay in the processor's cache. */
export const VECTOR_ROWS = 2048;
const MOST_VECTORS = 256;

const OPERATIONS: Record<string, Operation | undefined> = {
  '+': Operation.Add,
  '-': Operation.Subtract,
  '*': Operation.Multiply,
  '/': Operation.Divide,
  '%': Operation.Remainder,
  negate: Operation.Negate,
  abs: Operation.Absolute,
  round: Operation.Round,
  floor: Operation.Floor,
  ceil: Operation.Ceiling,
};

/** Whether the kernel can take a column's cells as they stand: only the empty ones are null, and none awaits conversion. */
export function isReadable({ declared, missing, keepsEmptyText, keepsMisfits }: Meaning): boolean {
  const needsConversion = declared && declared.type !== 'string' && (missing || keepsMisfits);
  return !needsConversion && !keepsEmptyText && !missing?.some((text) => text !== '');
}

function markOf({ decimalChar, commas, doubtsPoints }: Spelling): [mark: number, doubtsGroups: number] {
  if (commas) return commas === 'all' ? [COMMA, 0] : [POINT, Number(!!doubtsPoints)];
  return [decimalChar === '.' ? POINT : decimalChar === ',' ? COMMA : NO_MARK, Number(!!doubtsPoints)];
}

/** How the kernel is to read a column's decimals. Undefined if the inputs differ in that. */
export function marksOf(meaning: Meaning): [mark: number, doubtsGroups: number] | undefined {
  if (meaning.declared && !isTextType(meaning.declared)) return [POINT, 0];
  const [first, ...others] = spellingsOf(meaning).map(markOf);
  return others.every((marks) => marks.join() === first.join()) ? first : undefined;
}

export class Vectors {
  private readonly calls: ((loaded: LoadedRows, rowSize: number) => void)[] = [];
  private count = 0;

  constructor(
    private readonly kernel: Kernel<ComputeExports>,
    private readonly columns: Resolved['columns'],
    private readonly places: readonly number[],
  ) {}

  get isUsed(): boolean {
    return this.calls.length > 0;
  }

  compute(loaded: LoadedRows, rowSize: number): void {
    for (const call of this.calls) call(loaded, rowSize);
  }

  /** The address of the vector that will hold the expression's values. Undefined if the kernel cannot compute it. */
  plan(expression: Expression): number | undefined {
    const { length } = this.calls;
    const address =
      ++this.count > MOST_VECTORS ? undefined : this.planInto(this.kernel.reserve(8 * VECTOR_ROWS), expression);
    if (!address) this.calls.length = length;
    return address;
  }

  /** Like `plan`, for a vector of truths. */
  planComparison(left: Expression, right: Expression, accepts: number): number | undefined {
    const a = this.plan(left);
    const b = a && this.plan(right);
    if (!a || !b) return undefined;
    const truths = this.kernel.reserve(VECTOR_ROWS);
    this.calls.push(({ rows }) => this.kernel.exports.compareVectors(truths, a, b, accepts, rows));
    return truths;
  }

  private planInto(to: number, expression: Expression): number | undefined {
    const { exports } = this.kernel;
    if (expression.op === 'column') {
      const [{ meaning }, place] = [this.columns[expression.column], this.places[expression.column]];
      const marks = isReadable(meaning) && marksOf(meaning);
      if (!marks) return undefined;
      this.calls.push(({ values, offsets, rows }, rowSize) =>
        exports.readNumbers(to, values, offsets + 4 * place, rowSize, rows, ...marks),
      );
      return to;
    }
    if (expression.op === 'value') {
      const { units = 0n, scale = Scale.Null } = (expression.type === 'number' && parseDecimal(expression.text)) || {};
      if (scale >= Scale.Null || units >= 10n ** 17n || units <= -(10n ** 17n)) return undefined;
      new BigInt64Array(this.kernel.bytes.buffer, to, VECTOR_ROWS).fill((units << 5n) | BigInt(scale));
      return to;
    }
    const operation = expression.op === 'call' ? OPERATIONS[expression.name] : undefined;
    const [first, second] = expression.args;
    const a = operation === undefined ? undefined : this.plan(first);
    if (operation === undefined || !a) return undefined;
    if (operation >= Operation.Negate) {
      const places = !second ? '0' : second.op === 'value' ? second.text : '';
      this.calls.push(({ rows }) => exports.reshape(operation, to, a, Number(places), rows));
      return /^(?:\d|1[0-7])$/.test(places) ? to : undefined;
    }
    const b = this.plan(second);
    this.calls.push(({ rows }) => exports.combine(operation, to, a, b ?? 0, rows));
    return b && to;
  }
}
