// Evaluates an expression for the rows of batches: through the kernel where that serves, and row by row for the rest.
import { copyBytes, grownArray, grownBuffer } from '../../base/bytes.js';
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import { Batch, Kind } from '../../base/table/batch.js';
import { UNDECIDED } from '../../kernel/assembly/compute/node.js';
import { wantsKernel } from '../../kernel/kernel.js';
import { TEMPORAL_KINDS } from '../dates/reader.js';
import { Compiler } from './compile.js';
import { CellRef, type Datum, Frame, isComputed, RowFault, toText } from './datum.js';
import { FastEvaluator, type WrittenCells } from './fast-evaluator.js';
import { USUAL_ROOM, writeText, writeUsual } from './spell.js';
import type { Resolved } from './tree.js';

/** SQL's three truth values, in an order that makes `and` the least and `or` the greatest. */
export const Truth = { False: 0, Unknown: 1, True: 2 } as const;

export interface FaultyRow {
  row: number;
  fault: RowFault;
}

abstract class Evaluator {
  /** The rows of the latest batch that have no result, in order. Each counts as null. */
  faults: FaultyRow[] = [];
  /** Those in which a cell failed a comparison only because it does not fit. */
  misfits: FaultyRow[] = [];
  /** Those in which something was divided by zero. */
  zeroRows: number[] = [];
  protected readonly frame: Frame;
  protected readonly compiler: Compiler;
  /** Null once it is known that there is none. */
  private fast?: FastEvaluator | null;
  private bytesSeen = 0;

  /** `places` has the position in the batches of each column used. Default: its position in the table. */
  constructor(
    private readonly resolved: Resolved,
    private readonly places = resolved.columns.map(({ position }) => position),
    private readonly options: Pick<Options, 'engine'> = {},
  ) {
    this.frame = new Frame(resolved.decimalChar, resolved.columns[0]?.meaning);
    this.compiler = new Compiler(this.frame, resolved.columns, places);
  }

  /** Gives notice of what was met in the batch that has just been evaluated, apart from its `faults`. */
  report({ origins }: Batch, events: Events): void {
    const { misfits, zeroRows } = this;
    const describeMisfit = () => {
      const { message, hint } = misfits[0].fault.describe();
      return { line: origins.line(misfits[0].row), message: `${message}, so it fails the comparison`, hint };
    };
    const hint = 'nullif(divisor, 0) gives the same without this notice';
    const describeZero = () => ({
      line: origins.line(zeroRows[0]),
      message: 'a division by zero gave an empty value',
      hint,
    });
    if (misfits.length > 0) events.count('not-comparable', origins.file, describeMisfit, misfits.length);
    if (zeroRows.length > 0) events.count('division-by-zero', origins.file, describeZero, zeroRows.length);
  }

  /** Starts on a batch, and returns the kernel if that is to take it first. */
  protected begin(batch: Batch, decimalChar?: string): FastEvaluator | undefined {
    this.frame.begin(batch);
    [this.faults, this.misfits, this.zeroRows] = [[], [], []];
    this.bytesSeen += batch.byteLength + batch.cellCount;
    if (this.fast === undefined && wantsKernel(this.options, this.bytesSeen)) {
      this.fast = FastEvaluator.start(this.resolved, this.places, decimalChar) ?? null;
    }
    return batch.rowStarts ? undefined : (this.fast ?? undefined);
  }

  protected attempt<T>(evaluate: () => T, row: number): T | null {
    const { frame } = this;
    frame.row = row;
    try {
      const result = evaluate();
      if (frame.misfit) this.misfits.push({ row, fault: frame.misfit });
      if (frame.dividedByZero) this.zeroRows.push(row);
      return result;
    } catch (fault) {
      if (!(fault instanceof RowFault)) throw fault;
      this.faults.push({ row, fault });
      return null;
    } finally {
      frame.misfit = undefined;
      frame.dividedByZero = false;
    }
  }
}

/** Judges rows by a condition. */
export class ConditionEvaluator extends Evaluator {
  private truths = new Uint8Array(0);
  private rows = new Uint32Array(0);
  private readonly test: () => boolean | null;

  constructor(...args: ConstructorParameters<typeof Evaluator>) {
    super(...args);
    this.test = this.compiler.truth(args[0].tree);
  }

  /** A `Truth` for each row, valid until the next call. */
  evaluate(batch: Batch): Uint8Array {
    this.trueRows(batch);
    return this.truths.subarray(0, batch.rowCount);
  }

  /** The rows for which the condition is true, valid until the next call. */
  trueRows(batch: Batch): Uint32Array {
    const truths = grownArray(this.truths, batch.rowCount);
    const rows = grownArray(this.rows, batch.rowCount);
    [this.truths, this.rows] = [truths, rows];
    const found = this.begin(batch)?.judge(batch, truths, rows);
    if (found === undefined) truths.fill(UNDECIDED, 0, batch.rowCount);
    else if (found >= 0) return rows.subarray(0, found);
    let count = 0;
    for (let row = 0; row < batch.rowCount; row++) {
      if (truths[row] === UNDECIDED) {
        const truth = this.attempt(this.test, row);
        truths[row] = truth === null ? Truth.Unknown : truth ? Truth.True : Truth.False;
      }
      if (truths[row] === Truth.True) rows[count++] = row;
    }
    return rows.subarray(0, count);
  }
}

/** How a computed column is written. It is plain data. */
export interface ColumnForm {
  /** The mark for computed numbers. */
  decimalChar: string;
  /**
   * Which kinds its cells get, if any. With `values`, each has that of its value. With `text`, all are strings. With
   * `cells`, a cell that is passed on keeps its kind, and a computed one is a string.
   */
  kinds?: 'values' | 'cells' | 'text';
  /** Whether a null is the empty text, as it is in a column of text that has no other nulls. */
  isNullText?: boolean;
}

function kindOf(datum: Datum, { kinds, isNullText }: ColumnForm): Kind {
  if (datum === null) return isNullText ? Kind.String : Kind.Null;
  if (kinds === 'text' || typeof datum === 'string')
    return datum === '' && kinds === 'values' ? Kind.Null : Kind.String;
  if (datum instanceof CellRef) return datum.kind;
  if (kinds === 'cells') return Kind.String;
  return typeof datum === 'boolean' ? Kind.Boolean : 'units' in datum ? Kind.Number : TEMPORAL_KINDS[datum.type];
}

/** The most bytes of one column that a batch may hold. */
const MOST_BYTES = 256 * 2 ** 20;

/** Computes a column. */
export class ColumnEvaluator extends Evaluator {
  private bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(1);
  private kinds = new Uint8Array(0);
  private readonly datum: () => Datum;

  constructor(
    private readonly form: ColumnForm,
    ...args: ConstructorParameters<typeof Evaluator>
  ) {
    super(...args);
    this.datum = this.compiler.result(args[0].tree);
  }

  /** A batch of one column, valid until the next call. */
  evaluate(batch: Batch): Batch {
    const { form } = this;
    const { rowCount, origins } = batch;
    const offsets = grownArray(this.offsets, rowCount + 1);
    const kinds = grownArray(this.kinds, rowCount);
    [this.offsets, this.kinds] = [offsets, kinds];
    const fast = this.begin(batch, form.decimalChar);
    for (let row = 0; row < rowCount; ) {
      const cells = fast?.write(batch, row, offsets[row]);
      if (cells?.rows) this.takeCells(cells, row);
      else this.writeRow(row);
      row += cells?.rows || 1;
    }
    return new Batch({
      bytes: this.bytes,
      offsets: offsets.subarray(0, rowCount + 1),
      kinds: form.kinds && kinds.subarray(0, rowCount),
      rowCount,
      width: 1,
      origins,
    });
  }

  /** Takes over the cells that the kernel has written from row `first` on, and makes those that it has left undecided. */
  private takeCells({ rows, bytes, ends, undecided }: WrittenCells, first: number): void {
    const { kinds } = this.form;
    const base = this.offsets[first];
    if (!undecided) {
      this.bytes = grownBuffer(this.bytes, base, base + bytes.length);
      this.bytes.set(bytes, base);
      this.offsets.set(ends, first + 1);
    }
    const [ifEmpty, ifFilled] = [
      kinds === 'text' ? Kind.String : Kind.Null,
      kinds === 'values' ? Kind.Number : Kind.String,
    ];
    for (let index = 0, start = 0; index < rows && (undecided || kinds); start = ends[index++] - base) {
      const end = ends[index] - base;
      this.kinds[first + index] = start === end ? ifEmpty : ifFilled;
      if (undecided?.[index]) this.writeRow(first + index);
      else if (undecided) this.writeBytes(first + index, bytes, start, end);
    }
  }

  private writeBytes(row: number, source: Buffer, start: number, end: number): void {
    const at = this.offsets[row];
    this.bytes = grownBuffer(this.bytes, at, at + end - start);
    this.offsets[row + 1] = copyBytes(source, start, end, this.bytes, at);
  }

  private writeRow(row: number): void {
    const datum = this.attempt(this.datum, row);
    if (this.form.kinds) this.kinds[row] = kindOf(datum, this.form);
    if (datum instanceof CellRef && !(datum.meaning.isComputed && this.form.kinds !== 'values')) {
      datum.read('text');
      this.writeBytes(row, datum.value.bytes, datum.value.start, datum.value.end);
      return;
    }
    const at = this.offsets[row];
    this.bytes = grownBuffer(this.bytes, at, at + USUAL_ROOM);
    const end = isComputed(datum) ? writeUsual(datum, this.form.decimalChar, this.bytes, at) : -1;
    const text = end < 0 ? toText(datum, this.form.decimalChar) : '';
    this.bytes = grownBuffer(this.bytes, at, at + 3 * text.length);
    this.offsets[row + 1] = end < 0 ? writeText(text, this.bytes, at) : end;
    if (at > MOST_BYTES)
      throw new CsvjetError(
        'limit-exceeded',
        'the computed cells of neighbouring rows take more than 256 MiB, which is the limit',
        this.frame.batch.origins.locate(row, 0),
      );
  }
}
