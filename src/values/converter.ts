import { copyBytes, grownArray, viewOf } from '../base/bytes.js';
import { Batch, Kind } from '../base/table/batch.js';
import { isPlainInteger, markIntegers } from './integers.js';
import { NumberForm, numberForm } from './number.js';
import { type CellReader, MISFIT, RESPELL, RESPELL_GROWTH } from './reading.js';
import { Rewriter } from './rewriter.js';
import { isOneOf } from './span.js';

/** A cell that does not fit its column. It keeps its text and its kind. */
export interface Misfit {
  row: number;
  column: number;
}

/** What is done to the cells of one column. */
export interface Conversion {
  /** Without one, cells keep their kinds. */
  reader?: CellReader;
  /** Whether the reader is shown empty cells too. */
  readsEmpty?: boolean;
  /** The texts that mean no value. */
  missing?: readonly string[];
  /** Whether they mean it only where the source did not quote them. */
  isBareOnly?: boolean;
}

/** Gives cells that look like numbers that kind, for outputs that set numbers apart but infer nothing. */
export const numberMarker: CellReader = {
  holds: 'anything',
  kindOf: (bytes, start, end) => (numberForm(bytes, start, end, true) === NumberForm.None ? Kind.String : Kind.Number),
  respell: copyBytes,
};

/** A `Conversion` made ready for the loop over cells. Every property is always set, which keeps that loop fast. */
interface Task {
  column: number;
  reader: CellReader | undefined;
  missing: readonly Uint8Array[];
  /** A bit for each length of the missing texts, modulo 32: most cells need no closer look. */
  missingLengths: number;
  readsEmpty: boolean;
  isBareOnly: boolean;
  keepsIntegers: boolean;
  /** Whether an empty cell means no value, quoted or not. */
  isEmptyNull: boolean;
  /** In the current batch, the rows above this one are done. */
  firstRow: number;
}

function tasksOf(
  { reader, readsEmpty = false, missing: texts = [], isBareOnly = false }: Conversion,
  column: number,
): Task[] {
  const missing = texts.map((text) => Buffer.from(text));
  const missingLengths = missing.reduce((bits, text) => bits | (1 << text.length), 0);
  if (!reader && missing.length === 0) return [];
  const keepsIntegers = !!reader?.keepsIntegers && !missing.some((text) => isPlainInteger(text, 0, text.length));
  const isEmptyNull = !isBareOnly && texts.includes('');
  return [{ column, reader, missing, missingLengths, readsEmpty, isBareOnly, keepsIntegers, isEmptyNull, firstRow: 0 }];
}

/** Gives cells their kinds, and those kinds' spellings. It serves declared types and inferred ones alike. */
export class Converter {
  private kinds = new Uint8Array(0);
  private readonly rewriter = new Rewriter();
  private readonly tasks: Task[];
  private width: number;

  /** `surplus` serves the cells of a row that is wider than `conversions`. */
  constructor(
    conversions: readonly Conversion[],
    private readonly surplus: Conversion = {},
  ) {
    this.tasks = conversions.flatMap(tasksOf);
    this.width = conversions.length;
  }

  /** The result is valid until the next call, and shares the bytes of `batch` unless a spelling changes. */
  convert(batch: Batch): { batch: Batch; misfits: Misfit[] } {
    const { cellCount } = batch;
    this.kinds = grownArray(this.kinds, cellCount);
    const kinds = this.kinds.subarray(0, cellCount);
    if (batch.kinds) kinds.set(batch.kinds.subarray(0, cellCount));
    else kinds.fill(Kind.String);
    for (let row = 0; row < (batch.rowStarts ? batch.rowCount : 1); row++) {
      while (this.width < batch.rowWidth(row)) this.tasks.push(...tasksOf(this.surplus, this.width++));
    }
    const misfits: Misfit[] = [];
    this.rewriter.begin(batch);
    this.convertCells(batch, this.tasksAfterIntegers(batch, kinds), kinds, misfits);
    return { batch: new Batch({ ...batch, ...this.rewriter.finish(), kinds }), misfits };
  }

  /** Plain integers need no rewriting, so they are done a column at a time, in a tighter loop. */
  private tasksAfterIntegers(batch: Batch, kinds: Uint8Array): Task[] {
    const isRegular = !batch.rowStarts && !batch.kinds;
    const view = viewOf(batch.bytes);
    return this.tasks.filter((task) => {
      const isQuick = isRegular && task.keepsIntegers && task.column < batch.width;
      task.firstRow = isQuick ? markIntegers(batch, view, task.column, kinds, task.isEmptyNull) : 0;
      return task.firstRow < batch.rowCount;
    });
  }

  private convertCells(batch: Batch, tasks: readonly Task[], kinds: Uint8Array, misfits: Misfit[]): void {
    const { bytes, offsets, rowCount, rowStarts, width, quoted } = batch;
    const { rewriter } = this;
    for (let row = 0, first = 0, stop = 0; row < rowCount; row++, first = stop) {
      stop = rowStarts ? rowStarts[row + 1] : first + width;
      for (let index = 0; index < tasks.length; index++) {
        const task = tasks[index];
        const cell = first + task.column;
        if (cell >= stop) break;
        if (row < task.firstRow) continue;
        const start = offsets[cell] | 0;
        const end = offsets[cell + 1] | 0;
        const isMissing = (task.missingLengths >> (end - start)) & 1 && isOneOf(task.missing, bytes, start, end);
        if (isMissing && !(task.isBareOnly && quoted?.[cell])) {
          kinds[cell] = Kind.Null;
          if (end > start) rewriter.close(rewriter.open(cell, 0));
          continue;
        }
        const { reader } = task;
        if (reader === undefined || (start === end && !task.readsEmpty)) continue;
        const kind = reader.kindOf(bytes, start, end, kinds[cell] as Kind);
        if (kind === MISFIT) misfits.push({ row, column: task.column });
        else kinds[cell] = kind & ~RESPELL;
        if (kind & RESPELL) {
          const at = rewriter.open(cell, reader.room ?? end - start + RESPELL_GROWTH);
          rewriter.close(reader.respell(bytes, start, end, rewriter.bytes, at));
        }
      }
    }
  }
}
