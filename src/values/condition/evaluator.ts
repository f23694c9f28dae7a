import { grownArray } from '../../base/bytes.js';
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { UNDECIDED } from '../../kernel/assembly/where/node.js';
import { wantsKernel } from '../../kernel/kernel.js';
import { numberAdvice } from '../advice.js';
import type { Cursor } from './cursor.js';
import { FastEvaluator } from './fast-evaluator.js';
import type { Logic } from './parse.js';
import type { ResolvedCondition, Test } from './resolver.js';
import { createTest, type RowTest, Truth } from './tests.js';

export { Truth };

/** A cell that failed a test only because it is not what the test compares. */
export interface Incomparable {
  row: number;
  /** Its position in the batch. */
  place: number;
  name: string;
  /** Completes "is not": `a number`. */
  expected: string;
}

/** `and` and `or` stop at the first part that settles them, so `kind = 'a' and n > 1` looks at no other kind's `n`. */
function compile(node: Logic<Test>, leaf: (test: Test) => RowTest): RowTest {
  if (node.op === 'not') {
    const part = compile(node.part, leaf);
    return (batch, row) => Truth.True - part(batch, row);
  }
  if (!('parts' in node)) return leaf(node);
  const parts = node.parts.map((part) => compile(part, leaf));
  const settling = node.op === 'and' ? Truth.False : Truth.True;
  return (batch, row) => {
    let result = Truth.True - settling;
    for (let index = 0; index < parts.length; index++) {
      const truth = parts[index](batch, row);
      if (truth === settling) return truth;
      if (truth === Truth.Unknown) result = truth;
    }
    return result;
  };
}

/** Judges the rows of batches by a condition. */
export class Evaluator {
  /** Those of the latest batch, in order: the first of each row that has any. */
  incomparables: Incomparable[] = [];
  private truths = new Uint8Array(0);
  private rows = new Uint32Array(0);
  private readonly test: RowTest;

  /** Null once it is known that there is none. */
  private fast?: FastEvaluator | null;
  private bytesSeen = 0;

  /** `places` has the position in the batches of each column used. Default: its position in the header. */
  constructor(
    private readonly condition: ResolvedCondition,
    private readonly places = condition.columns.map(({ position }) => position),
    private readonly options: Pick<Options, 'engine'> = {},
  ) {
    const { tree, columns } = condition;
    const onMisfit = ({ column, place }: Cursor, row: number, expected: string): void => {
      if (this.incomparables.at(-1)?.row !== row) this.incomparables.push({ row, place, name: column.name, expected });
    };
    this.test = compile(tree, (test) => createTest(test, columns, places, onMisfit));
  }

  /** A `Truth` for each row, valid until the next call. */
  evaluate(batch: Batch): Uint8Array {
    this.judge(batch);
    return this.truths.subarray(0, batch.rowCount);
  }

  /** The rows for which the condition is true, valid until the next call. */
  trueRows(batch: Batch): Uint32Array {
    const count = this.judge(batch);
    return this.rows.subarray(0, count);
  }

  /** Gives notice of the `incomparables` of the batch that was just evaluated. */
  report(batch: Batch, events: Events): void {
    if (this.incomparables.length === 0) return;
    const describe = () => {
      const [{ row, place, name, expected }] = this.incomparables;
      const text = batch.text(row, place);
      return {
        line: batch.origins.line(row),
        message: `${quoted(text)} in column ${quoted(name)} is not ${expected}, so it fails the comparison`,
        hint: numberAdvice(text, name),
      };
    };
    events.count('not-comparable', batch.origins.file, describe, this.incomparables.length);
  }

  /** Fills `truths` and `rows`, and returns the number of true rows. */
  private judge(batch: Batch): number {
    this.truths = grownArray(this.truths, batch.rowCount);
    this.rows = grownArray(this.rows, batch.rowCount);
    this.incomparables = [];
    this.bytesSeen += batch.byteLength + batch.cellCount;
    if (this.fast === undefined && wantsKernel(this.options, this.bytesSeen))
      this.fast = FastEvaluator.start(this.condition, this.places) ?? null;
    const { test, truths, rows } = this;
    const found = batch.rowStarts ? undefined : this.fast?.judge(batch, truths, rows);
    if (found === undefined) truths.fill(UNDECIDED, 0, batch.rowCount);
    else if (found >= 0) return found;
    let count = 0;
    for (let row = 0; row < batch.rowCount; row++) {
      if (truths[row] === UNDECIDED) truths[row] = test(batch, row);
      if (truths[row] === Truth.True) rows[count++] = row;
    }
    return count;
  }
}
