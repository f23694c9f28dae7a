// Most columns that people sort, group or join by have few values. Work on such a column is done once for each distinct
// cell of a batch, and the result is then spread over the rows. Without this, the same code simply takes every cell.
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { View } from '../base/table/view.js';
import { BatchPort } from './batch-port.js';
import wasm from './built/distinct.js';
import { countWork, Kernel, wantsKernel } from './kernel.js';

/** See kernel/assembly/distinct.ts. */
interface DistinctExports extends Record<'FIRST_ROWS' | 'NUMBERS', { readonly value: number }> {
  numberCells(
    values: number,
    cell: number,
    stride: number,
    row: number,
    end: number,
    count: number,
    most: number,
  ): number;
}

const MOST_ROWS = 256 * 1024;
const MOST_DISTINCT = 2048;
/** After a batch with too many values, so many are passed over before the next try. */
const PAUSE = 32;

/** Some columns of a batch, maybe without their repeats. */
export interface Cells {
  batch: Batch;
  positions: readonly number[];
  /** Set if the repeats are left out: the row of `batch` for each of the original rows. It is never a later one. */
  rows?: Uint16Array;
}

function start() {
  const kernel = Kernel.start<DistinctExports>(wasm);
  kernel?.reserve(kernel.exports.NUMBERS.value + 2 * MOST_ROWS);
  return kernel ? { kernel, port: new BatchPort(kernel) } : null;
}

export class DistinctCells {
  /** Null once it is known that there is none. */
  private running?: ReturnType<typeof start>;
  private readonly gatherer = new CellGatherer();
  private rowsSeen = 0;
  private pause = 0;

  constructor(private readonly options: Pick<Options, 'engine'>) {}

  /** The cells at `positions`, without their repeats where that pays. The result is valid until the next call. */
  of(batch: Batch, positions: readonly number[]): Cells {
    const { rowCount, width, rowStarts, kinds, origins } = batch;
    const all = { batch, positions };
    this.rowsSeen += rowCount;
    // Equal bytes may be different values if they have kinds, or come from files with different spellings.
    if (positions.length !== 1 || rowStarts || kinds || origins.mixed || this.pause-- > 0) return all;
    if (this.running === undefined && wantsKernel(this.options, this.rowsSeen)) this.running = start();
    if (!this.running || rowCount > MOST_ROWS) return all;
    const { kernel, port } = this.running;
    const { numberCells, FIRST_ROWS, NUMBERS } = kernel.exports;
    const most = Math.min(rowCount >> 1, MOST_DISTINCT);
    let count = 0;
    for (let row = 0; row < rowCount && count >= 0; ) {
      const { rows, values, offsets } = port.load(batch, row);
      count =
        rows === 0 ? -1 : numberCells(values, offsets + 4 * positions[0], 4 * width, row, row + rows, count, most);
      row += rows;
    }
    if (count < 0 && rowCount > MOST_DISTINCT / 4) this.pause = PAUSE;
    if (count <= 0) return all;
    countWork('distinct', rowCount);
    const firsts = { batch, rows: kernel.words(FIRST_ROWS.value, count) };
    return {
      batch: this.gatherer.gather(new View([firsts], [{ part: 0, position: positions[0] }], count), [0]),
      positions: [0],
      rows: new Uint16Array(kernel.bytes.buffer, NUMBERS.value, rowCount),
    };
  }
}

/** Gives each original row the number that its distinct cell has in `numbers`, which must have room for them all. */
export function spread(numbers: Int32Array, { rows }: Pick<Cells, 'rows'>): void {
  if (rows) for (let row = rows.length - 1; row >= 0; row--) numbers[row] = numbers[rows[row]];
}
