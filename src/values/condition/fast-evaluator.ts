import type { Batch } from '../../base/table/batch.js';
import { NodeWord, Op, UNDECIDED } from '../../kernel/assembly/where/node.js';
import { BatchPort, PORT_CAPACITY } from '../../kernel/batch-port.js';
import wasm from '../../kernel/built/where.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import { shortNumber } from '../exact-number.js';
import { isTextType } from '../parsers/field.js';
import type { Logic } from './parse.js';
import type { ResolvedCondition, Test, UsedColumn } from './resolver.js';

/** See kernel/assembly/where.ts. */
interface WhereExports {
  judgeRows(
    root: number,
    values: number,
    offsets: number,
    width: number,
    firstRow: number,
    rows: number,
    truths: number,
    list: number,
  ): number;
  readonly undecidedCount: { value: number };
  readonly integerCount: { value: number };
}

/** The kernel tries the values of a list one by one. Plain code searches a longer list by halves. */
const LONGEST_LIST = 32;

const numberOf = (text: string): number => shortNumber(Buffer.from(text), 0, text.length);

/** The kernel reads cells as they stand, so it takes no column whose cells need more. */
function opOf(test: Test, columns: readonly UsedColumn[]): Op {
  const { format, missing = [], keepsEmptyText, style, doubtsPoints } = columns[test.column];
  if ((format && !isTextType(format)) || missing.some((text) => text !== '') || keepsEmptyText) return Op.Other;
  if (test.op === 'null') return Op.Null;
  if (test.op !== 'values' || test.values.length > LONGEST_LIST) return Op.Other;
  if (test.domain === 'text') return Op.Text;
  const isPlain = !doubtsPoints && (!style || (style.decimalChar === '.' && style.groupChar === undefined));
  return isPlain && !test.values.map(numberOf).some(Number.isNaN) ? Op.Number : Op.Other;
}

const firstTest = (node: Logic<Test>): Test =>
  'parts' in node ? firstTest(node.parts[0]) : node.op === 'not' ? firstTest(node.part) : node;

/** Runs the kernel over batches whose rows all have one width. */
export class FastEvaluator {
  private readonly port: BatchPort;
  private readonly truthsAt: number;
  private readonly listAt: number;
  private readonly root: number;

  private constructor(
    private readonly kernel: Kernel<WhereExports>,
    private readonly condition: ResolvedCondition,
    private readonly places: readonly number[],
  ) {
    this.port = new BatchPort(kernel);
    this.truthsAt = kernel.reserve(PORT_CAPACITY);
    this.listAt = kernel.reserve(4 * PORT_CAPACITY);
    this.root = this.place(condition.tree, 0);
  }

  /** Undefined if the machine has no kernels, or if the kernel would leave every row undecided. */
  static start(condition: ResolvedCondition, places: readonly number[]): FastEvaluator | undefined {
    const kernel =
      opOf(firstTest(condition.tree), condition.columns) === Op.Other ? undefined : Kernel.start<WhereExports>(wasm);
    return kernel && new FastEvaluator(kernel, condition, places);
  }

  /** Fills `truths`, and lists the true rows in `rows`. Returns their number, or -1 if some rows are `UNDECIDED`. */
  judge(batch: Batch, truths: Uint8Array, rows: Uint32Array): number {
    const { kernel, truthsAt, listAt } = this;
    let [count, undecided] = [0, 0];
    for (let row = 0; row < batch.rowCount; ) {
      const { rows: loaded, values, offsets } = this.port.load(batch, row);
      const found = kernel.exports.judgeRows(this.root, values, offsets, batch.width, row, loaded, truthsAt, listAt);
      truths.set(kernel.bytes.subarray(truthsAt, truthsAt + loaded), row);
      rows.set(kernel.words(listAt, found), count);
      if (loaded === 0) truths[row] = UNDECIDED;
      countWork('where-integers', kernel.exports.integerCount.value);
      count += found;
      undecided += loaded === 0 ? 1 : kernel.exports.undecidedCount.value;
      row += Math.max(loaded, 1);
    }
    countWork('where', batch.rowCount - undecided);
    return undecided > 0 ? -1 : count;
  }

  /** Writes a node into the kernel's memory, and returns its address. */
  private place(node: Logic<Test>, next: number): number {
    const words = new Uint32Array(NodeWord.Size);
    if ('parts' in node || node.op === 'not') {
      const parts = 'parts' in node ? node.parts : [node.part];
      words[NodeWord.Op] = { and: Op.And, or: Op.Or, not: Op.Not }[node.op];
      words[NodeWord.First] = parts.reduceRight((after, part) => this.place(part, after), 0);
    } else {
      const op = opOf(node, this.condition.columns);
      words[NodeWord.Op] = op;
      words[NodeWord.Place] = this.places[node.column];
      if (node.op === 'values' && op !== Op.Other) {
        const addressed = (text: string): number[] => [this.store(Buffer.from(text)), Buffer.byteLength(text)];
        const values =
          op === Op.Number
            ? Float64Array.from(node.values, numberOf)
            : Uint32Array.from(node.values.flatMap(addressed));
        words[NodeWord.First] = this.store(new Uint8Array(values.buffer));
        words[NodeWord.Count] = node.values.length;
        words[NodeWord.Accepts] = node.accepts;
      }
    }
    words[NodeWord.Next] = next;
    return this.store(new Uint8Array(words.buffer));
  }

  private store(bytes: Uint8Array): number {
    const address = this.kernel.reserve(bytes.length);
    this.kernel.bytes.set(bytes, address);
    return address;
  }
}
