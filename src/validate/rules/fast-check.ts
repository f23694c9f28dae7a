import type { Batch } from '../../base/table/batch.js';
import { Automaton, RuleAt } from '../../kernel/assembly/check/rule.js';
import { BatchPort, PORT_CAPACITY } from '../../kernel/batch-port.js';
import wasm from '../../kernel/built/check.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import type { Field } from '../../values/schema/schema.js';
import { writeAutomaton } from '../patterns/automaton.js';
import type { Pattern } from '../patterns/pattern.js';
import { writeFastRule } from './fast-rule.js';

/** See kernel/assembly/check.ts. */
interface CheckExports {
  checkColumn(rule: number, values: number, offsets: number, rows: number, width: number, doubts: number): number;
  remember(rule: number, values: number, offsets: number): void;
  readonly runCount: { value: number };
}

const FIRST_STEP = 16;
const MEMO_SLOT_SIZE = 32;
/** The slots of all columns' memos together, and the most and the least for one. */
const [ALL_SLOTS, MOST_SLOTS, LEAST_SLOTS] = [1 << 18, 1 << 13, 8];

/** Runs the SIMD checks over batches without kinds. */
export class FastCheck {
  private readonly port: BatchPort;
  private readonly rulesAt: number;
  private readonly doubtsAt: number;
  private readonly fieldCount: number;
  /** The most rows to check at once. It starts small, so that a value that recurs is asked about only a few times. */
  private step = FIRST_STEP;

  private constructor(
    private readonly kernel: Kernel<CheckExports>,
    fields: readonly Field[],
    patterns: readonly (Pattern | undefined)[],
  ) {
    const share = 2 ** Math.floor(Math.log2(ALL_SLOTS / fields.length));
    const slots = Math.max(Math.min(share, MOST_SLOTS), LEAST_SLOTS);
    this.fieldCount = fields.length;
    this.port = new BatchPort(kernel);
    this.doubtsAt = kernel.reserve(PORT_CAPACITY);
    this.rulesAt = kernel.reserve(RuleAt.Size * fields.length);
    const memosAt = kernel.reserve(MEMO_SLOT_SIZE * slots * fields.length);
    for (const [column, field] of fields.entries()) {
      const linear = patterns[column]?.linear;
      const tableAt = linear ? kernel.reserve(Automaton.States * Automaton.RowSize) : 0;
      const automaton = linear && writeAutomaton(kernel.bytes.subarray(tableAt), linear);
      const rule = kernel.bytes.subarray(this.rulesAt + RuleAt.Size * column);
      writeFastRule(rule, field, { address: memosAt + MEMO_SLOT_SIZE * slots * column, slots }, automaton);
    }
  }

  /** Undefined if the machine needs the plain code. */
  static start(fields: readonly Field[], patterns: readonly (Pattern | undefined)[] = []): FastCheck | undefined {
    const kernel = Kernel.start<CheckExports>(wasm);
    return kernel && new FastCheck(kernel, fields, patterns);
  }

  /** Asks `passes`, in order, about each cell that the kernel cannot vouch for. `isOneOfMany` tells if there are many. */
  check(batch: Batch, passes: (cell: number, isOneOfMany: boolean) => boolean): void {
    const { rulesAt, doubtsAt } = this;
    const { exports, bytes } = this.kernel;
    const { width } = batch;
    for (let row = 0; row < batch.rowCount; ) {
      const { rows, values, offsets } = this.port.load(batch, row, this.step);
      this.step *= 2;
      const first = row * width;
      row += Math.max(rows, 1);
      for (let column = 0; rows === 0 && column < width; column++) passes(first + column, false);
      // A check that a time limit has cut short leaves its marks behind.
      bytes.fill(0, doubtsAt, doubtsAt + rows * width);
      countWork('check', rows);
      let doubts = 0;
      for (let column = 0; column < this.fieldCount; column++) {
        doubts += exports.checkColumn(
          rulesAt + RuleAt.Size * column,
          values,
          offsets + 4 * column,
          rows,
          width,
          doubtsAt + column,
        );
      }
      countWork('check-runs', exports.runCount.value);
      exports.runCount.value = 0;
      const isOneOfMany = 32 * doubts > batch.cellCount;
      for (let cell = 0; doubts > 0; cell++) {
        if (bytes[doubtsAt + cell] === 0) continue;
        doubts--;
        if (passes(first + cell, isOneOfMany))
          exports.remember(rulesAt + RuleAt.Size * (cell % width), values, offsets + 4 * cell);
      }
    }
  }
}
