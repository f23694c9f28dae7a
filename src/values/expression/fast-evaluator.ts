// Lays an expression out for the kernel, and runs it over batches whose rows all have one width. See
// kernel/assembly/compute.ts. The kernel reads cells as they stand, so it takes no column whose cells need more.
import type { Batch } from '../../base/table/batch.js';
import { NodeWord, Op, PartWord, UNDECIDED } from '../../kernel/assembly/compute/node.js';
import { BatchPort, type LoadedRows, PORT_CAPACITY } from '../../kernel/batch-port.js';
import wasm from '../../kernel/built/compute.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import { calendarDate, SECONDS_A_DAY } from '../dates/calendar.js';
import { type Meaning, spellingsOf } from '../meaning.js';
import { literalValue } from './compare.js';
import { type Comparing, type Expression, Outcome, type Resolved } from './tree.js';
import { type ComputeExports, isReadable, marksOf, VECTOR_ROWS, Vectors } from './vectors.js';

/** The kernel tries the values of a list one by one. Plain code searches a longer list by halves. */
const LONGEST_LIST = 32;
const MOST_PARTS = 16;
const LONGEST_LITERAL = 64;
/** A sign, a decimal mark, and 30 digits. */
const LONGEST_NUMBER = 32;

const VALUE_OPS = { text: Op.Text, number: Op.Number, moment: Op.Moment, boolean: Op.Boolean, time: Op.Other };

/** A literal as the kernel orders it. NaN if a double cannot. */
function doubleOf(text: string, order: 'number' | 'moment' | 'boolean' | 'time'): number {
  const { number, fraction } = literalValue(text, order);
  if (order !== 'moment' || fraction > 0) return fraction > 0 ? Number.NaN : number;
  const { year, month, day } = calendarDate(Math.floor(number / SECONDS_A_DAY));
  const clock = number % SECONDS_A_DAY;
  return (
    1e6 * (10_000 * year + 100 * month + day) +
    10_000 * Math.floor(clock / 3600) +
    100 * (Math.floor(clock / 60) % 60) +
    (clock % 60)
  );
}

/** How the kernel compares the cells of two columns, if it can. Those of numbers are left to the vectors. */
function pairOp({ order, isBareOnly, isMisfitText }: Comparing, meanings: readonly Meaning[]): Op | undefined {
  if (!meanings.every(isReadable)) return undefined;
  if (order === 'text') return Op.Text;
  if (order === 'moment')
    return meanings.every((each) => !each.declared || each.order === order) ? Op.Moment : undefined;
  const isUsual = (meaning: Meaning): boolean =>
    !meaning.declared &&
    spellingsOf(meaning).every(({ decimalChar, groupChar }) => /^[.,]$/.test(decimalChar) && !groupChar);
  return order === 'number' && isBareOnly && isMisfitText && meanings.every(isUsual) ? Op.Number : undefined;
}

/** Cells that the kernel has written. Their views last until its next call. */
export interface WrittenCells {
  rows: number;
  bytes: Buffer;
  /** Where each cell ends, counting from the `base` that was asked for. */
  ends: Uint32Array;
  /** Set if there are any: 1 for each row whose cell plain code must make. */
  undecided?: Uint8Array;
}

export class FastEvaluator {
  private readonly port: BatchPort;
  private readonly vectors: Vectors;
  private readonly flagsAt: number;
  private readonly listAt: number;
  private outputAt = 0;
  private root = 0;
  private writer?: (loaded: LoadedRows, rowSize: number, base: number) => number;

  private constructor(
    private readonly kernel: Kernel<ComputeExports>,
    private readonly resolved: Resolved,
    private readonly places: readonly number[],
  ) {
    this.port = new BatchPort(kernel);
    this.vectors = new Vectors(kernel, resolved.columns, places);
    this.flagsAt = kernel.reserve(PORT_CAPACITY);
    this.listAt = kernel.reserve(4 * PORT_CAPACITY);
  }

  /**
   * An evaluator for `judge`, or with a `decimalChar` for `write`. Undefined if the machine has no kernels, or if the kernel would
   * leave every row undecided.
   */
  static start(resolved: Resolved, places: readonly number[], decimalChar?: string): FastEvaluator | undefined {
    const kernel = Kernel.start<ComputeExports>(wasm);
    const fast = kernel && new FastEvaluator(kernel, resolved, places);
    return (decimalChar === undefined ? fast?.planTruths() : fast?.planNumbers(decimalChar) || fast?.planTexts())
      ? fast
      : undefined;
  }

  /** Fills `truths`, and lists the true rows in `rows`. Returns their number, or -1 if some rows are `UNDECIDED`. */
  judge(batch: Batch, truths: Uint8Array, rows: Uint32Array): number {
    const { kernel, flagsAt, listAt } = this;
    let [count, undecided] = [0, 0];
    for (let row = 0; row < batch.rowCount; ) {
      const { rows: loaded, values, offsets } = this.load(batch, row);
      const found = kernel.exports.judgeRows(this.root, values, offsets, batch.width, row, loaded, flagsAt, listAt);
      truths.set(kernel.bytes.subarray(flagsAt, flagsAt + loaded), row);
      rows.set(kernel.words(listAt, found), count);
      if (loaded === 0) truths[row] = UNDECIDED;
      countWork('where-integers', kernel.exports.integerCount.value);
      count += found;
      undecided += loaded === 0 ? 1 : kernel.exports.undecidedCount.value;
      row += Math.max(loaded, 1);
    }
    countWork(this.vectors.isUsed ? 'where-vectors' : 'where', batch.rowCount - undecided);
    return undecided > 0 ? -1 : count;
  }

  /** Writes the cells of as many rows from `firstRow` on as fit the kernel's memory. That is none if the first is huge. */
  write(batch: Batch, firstRow: number, base: number): WrittenCells {
    const { kernel, flagsAt, outputAt } = this;
    const loaded = this.load(batch, firstRow, VECTOR_ROWS);
    const { rows } = loaded;
    const undecided = this.writer?.(loaded, 4 * batch.width, base) ?? 0;
    const ends = kernel.words(this.listAt, rows);
    countWork(this.vectors.isUsed ? 'set-numbers' : 'set-texts', rows - undecided);
    const bytes = kernel.bytes.subarray(outputAt, outputAt + (ends.at(-1) ?? base) - base);
    return { rows, bytes, ends, undecided: undecided > 0 ? kernel.bytes.subarray(flagsAt, flagsAt + rows) : undefined };
  }

  private load(batch: Batch, firstRow: number, most = this.vectors.isUsed ? VECTOR_ROWS : Infinity): LoadedRows {
    const loaded = this.port.load(batch, firstRow, most);
    this.vectors.compute(loaded, 4 * batch.width);
    return loaded;
  }

  private planTruths(): boolean {
    this.root = this.place(this.resolved.tree, 0);
    let first = this.kernel.words(this.root, NodeWord.Size);
    while (first[NodeWord.Op] <= Op.Not) first = this.kernel.words(first[NodeWord.First], NodeWord.Size);
    return first[NodeWord.Op] !== Op.Other;
  }

  private planNumbers(decimalChar: string): boolean {
    const { tree } = this.resolved;
    const vector = tree.op === 'call' && /^[.,]$/.test(decimalChar) && this.vectors.plan(tree);
    if (!vector) return false;
    this.outputAt = this.kernel.reserve(LONGEST_NUMBER * VECTOR_ROWS);
    this.writer = ({ rows }, _, base) =>
      this.kernel.exports.writeNumbers(
        vector,
        rows,
        decimalChar.charCodeAt(0),
        this.outputAt,
        this.listAt,
        base,
        this.flagsAt,
      );
    return true;
  }

  private planTexts(): boolean {
    const parts =
      this.resolved.tree.type === 'text' && this.resolved.tree.op !== 'column'
        ? this.partsOf(this.resolved.tree, 0)
        : [undefined];
    if (parts.length > MOST_PARTS || parts.includes(undefined)) return false;
    const partsAt = this.store(Uint32Array.from(parts.flatMap((part) => part ?? [])));
    this.outputAt = this.kernel.reserve(parts.length * Math.max(PORT_CAPACITY, LONGEST_LITERAL * VECTOR_ROWS));
    this.writer = ({ values, offsets, rows }, rowSize, base) =>
      this.kernel.exports.writeTexts(
        partsAt,
        parts.length,
        values,
        offsets,
        rowSize,
        rows,
        this.outputAt,
        this.listAt,
        base,
        this.flagsAt,
      );
    return true;
  }

  /** The words of each part of a text, or undefined for one that the kernel cannot make. */
  private partsOf(text: Expression, firstLetter: number): (number[] | undefined)[] {
    const name = text.op === 'call' && text.name;
    if (name === '||') return text.args.flatMap((arg) => this.partsOf(arg, firstLetter));
    if ((name === 'lower' || name === 'upper') && !firstLetter)
      return this.partsOf(text.args[0], name === 'lower' ? 0x41 : 0x61);
    const part = new Array<number>(PartWord.Size).fill(0);
    part[PartWord.FirstLetter] = firstLetter;
    if (text.op === 'column') {
      const { meaning } = this.resolved.columns[text.column];
      part[PartWord.Place] = this.places[text.column];
      return [isReadable(meaning) && !meaning.isComputed ? part : undefined];
    }
    if (text.op !== 'value' || text.type !== 'text' || Buffer.byteLength(text.text) > LONGEST_LITERAL)
      return [undefined];
    [part[PartWord.Address], part[PartWord.Length]] = this.storeText(text.text);
    return [part];
  }

  /** Writes a node of a condition into the kernel's memory, and returns its address. */
  private place(node: Expression, next: number): number {
    const words = new Uint32Array(NodeWord.Size);
    words[NodeWord.Next] = next;
    if (node.op === 'and' || node.op === 'or' || node.op === 'not') {
      words[NodeWord.Op] = { and: Op.And, or: Op.Or, not: Op.Not }[node.op];
      words[NodeWord.First] = node.args.reduceRight((after, part) => this.place(part, after), 0);
    } else words[NodeWord.Op] = this.placeTest(node, words);
    return this.store(words);
  }

  private placeTest(test: Expression, words: Uint32Array): Op {
    const [left, ...others] = test.args;
    const meaning = left?.op === 'column' ? this.resolved.columns[left.column].meaning : undefined;
    if (left?.op === 'column') words[NodeWord.Place] = this.places[left.column];
    if (meaning && !isReadable(meaning)) return Op.Other;
    if (test.op === 'is null') return meaning ? Op.Null : Op.Other;
    if (test.op !== 'compare' || test.format || others.length > LONGEST_LIST) return Op.Other;
    const { order, accepts, isEmptyText } = test;
    const texts = others.flatMap((other) => (other.op === 'value' && other.type !== 'null' ? other.text : []));
    words[NodeWord.Accepts] = accepts;
    const [right] = others;
    const how =
      meaning && right.op === 'column' && pairOp(test, [meaning, this.resolved.columns[right.column].meaning]);
    if (how && right.op === 'column') {
      [words[NodeWord.First], words[NodeWord.Count]] = [this.places[right.column], how];
      return Op.Pair;
    }
    if (!meaning || texts.length === 0) {
      const fits = order === 'number' && others.length === 1 && !test.isBareOnly;
      words[NodeWord.First] = (fits && this.vectors.planComparison(left, others[0], accepts)) || 0;
      return words[NodeWord.First] ? Op.Given : Op.Other;
    }
    words[NodeWord.Count] = texts.length;
    if (order === 'text') {
      words[NodeWord.First] = this.store(Uint32Array.from(texts.flatMap((text) => this.storeText(text))));
      return isEmptyText ? Op.Text : Op.Other;
    }
    const [doubles, marks] = [Float64Array.from(texts, (text) => doubleOf(text, order)), marksOf(meaning)];
    if (doubles.some(Number.isNaN) || !marks || (meaning.declared && meaning.order !== order)) return Op.Other;
    words[NodeWord.First] = this.store(doubles);
    words[NodeWord.IfEmpty] = isEmptyText ? 2 * Number(!!(accepts & Outcome.Unordered)) : 1;
    [words[NodeWord.Mark], words[NodeWord.DoubtsGroups]] = marks;
    return VALUE_OPS[order];
  }

  private storeText(text: string): [address: number, length: number] {
    return [this.store(Buffer.from(text)), Buffer.byteLength(text)];
  }

  private store({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.kernel.reserve(byteLength);
    this.kernel.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }
}
