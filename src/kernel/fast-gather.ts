import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { FastCopy, Run } from '../base/table/gather.js';
import { RunWord } from './assembly/gather/run.js';
import wasm from './built/gather.js';
import { countWork, Kernel, wantsKernel } from './kernel.js';

/** See kernel/assembly/gather.ts. */
interface GatherExports {
  gatherRows(
    runs: number,
    count: number,
    rows: number,
    values: number,
    room: number,
    offsets: number,
    kinds: number,
  ): number;
}

/** The most bytes of the batches that are copied from, and of the values and the offsets of the result. */
const ROOM = 4 * 2 ** 20;
/** The kernel needs its own copy of each batch, which does not pay if fewer of their cells are wanted than one in this many. */
const LEAST_SHARE = 12;

class Gatherer {
  private readonly inputAt: number;
  private readonly valuesAt: number;
  private readonly offsetsAt: number;
  private readonly kindsAt: number;
  private top = 0;

  constructor(private readonly kernel: Kernel<GatherExports>) {
    [this.inputAt, this.valuesAt, this.offsetsAt, this.kindsAt] = [ROOM, ROOM, ROOM, ROOM / 4].map((size) =>
      kernel.reserve(size),
    );
  }

  copy(runs: readonly Run[], rowCount: number, isTyped: boolean): ReturnType<FastCopy> {
    const { kernel, valuesAt, offsetsAt, kindsAt } = this;
    const cells = rowCount * runs.reduce((sum, { count }) => sum + count, 0);
    const batches = [...new Set(runs.flatMap(({ batch }) => batch ?? []))];
    const lists = [...new Set(runs.flatMap(({ rows }) => (rows ? [rows] : [])))];
    const held = batches.reduce((sum, { cellCount }) => sum + cellCount, 0);
    const size = batches.reduce(
      (sum, { byteLength }) => sum + byteLength,
      5 * held + 4 * rowCount * lists.length + 64 * runs.length,
    );
    if (held > LEAST_SHARE * cells || size > ROOM || cells >= ROOM / 4) return undefined;

    this.top = this.inputAt;
    const places = batches.map((batch) => this.load(batch));
    const listsAt = lists.map((rows) => this.store(rows.subarray(0, rowCount)));
    const words = new Uint32Array(RunWord.Size * runs.length);
    for (const [index, { batch, rows, position, count }] of runs.entries()) {
      const [values, offsets, kinds] = batch ? places[batches.indexOf(batch)] : [0, 0, 0];
      const rowsAt = rows ? listsAt[lists.indexOf(rows)] : 0;
      words.set(
        [values, offsets && offsets + 4 * position, kinds && kinds + position, rowsAt, batch?.width ?? 0, count],
        RunWord.Size * index,
      );
    }
    const length = kernel.exports.gatherRows(
      this.store(words),
      runs.length,
      rowCount,
      valuesAt,
      ROOM,
      offsetsAt,
      isTyped ? kindsAt : 0,
    );
    if (length < 0) return undefined;
    countWork('gather', rowCount);
    const kinds = isTyped ? kernel.bytes.subarray(kindsAt, kindsAt + cells) : undefined;
    return {
      bytes: kernel.bytes.subarray(valuesAt, valuesAt + length),
      offsets: kernel.words(offsetsAt, cells + 1),
      kinds,
    };
  }

  /** The first three words of a run that starts the batch's rows. */
  private load({ bytes, offsets, kinds, cellCount }: Batch): number[] {
    const values = this.store(bytes.subarray(offsets[0], offsets[cellCount])) - offsets[0];
    return [
      values,
      this.store(offsets.subarray(0, cellCount + 1)),
      kinds ? this.store(kinds.subarray(0, cellCount)) : 0,
    ];
  }

  private store({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.top;
    this.kernel.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    this.top += (byteLength + 3) & ~3;
    return address;
  }
}

/** The fast twin of a `CellGatherer`'s copying. It starts the kernel once there is enough work. */
export function fastCopy(options: Pick<Options, 'engine'>): FastCopy {
  /** Null once it is known that there is none. */
  let gatherer: Gatherer | null | undefined;
  let cellsSeen = 0;
  return (runs, rowCount, isTyped) => {
    cellsSeen += rowCount * runs.length;
    if (gatherer === undefined && wantsKernel(options, cellsSeen)) {
      const kernel = Kernel.start<GatherExports>(wasm);
      gatherer = kernel ? new Gatherer(kernel) : null;
    }
    return gatherer?.copy(runs, rowCount, isTyped);
  };
}
