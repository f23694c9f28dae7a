// Tallies a table's columns, on several threads where that pays. Each chunk's tallies travel as its output.
import type { ChunkJob, Encoder } from '../../base/format.js';
import type { Spool } from '../../base/io/spool.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { Rows } from '../../base/table/table.js';
import { asBuffer } from '../../base/text.js';
import { countWork, wantsKernel } from '../../kernel/kernel.js';
import { ColumnTally, MOST_EXACT } from './column-tally.js';
import { FastCounter } from './fast-counter.js';
import type { ColumnReading } from './summary.js';
import { paddedView } from './value-counts.js';

/** The tallies of a wide table go to the shelf whenever they take this much memory. */
const MOST_HELD = 64 * 1024 * 1024;
const MOST_SIDE_BY_SIDE = 5000;
/** Any chunk has room for this much output. */
const SURE_TO_FIT = 2 * 1024 * 1024;

interface Settings {
  readings: ColumnReading[];
  /** For each column, whether its cells' kinds come from their source. */
  areTyped: boolean[];
}

/** Gives batches to the tallies: through the kernel where it serves, else cell by cell. */
class Counter {
  /** Null once it is known that there is none. */
  private fast?: FastCounter | null;
  private bytesSeen = 0;

  constructor(
    private readonly tallies: readonly ColumnTally[],
    private readonly areTyped: readonly boolean[],
    private readonly options: Options,
  ) {}

  add(batch: Batch): void {
    const { tallies, areTyped } = this;
    this.bytesSeen += batch.byteLength + batch.cellCount;
    if (this.fast === undefined && wantsKernel(this.options, this.bytesSeen))
      this.fast = FastCounter.start(tallies, areTyped) ?? null;
    const fast = batch.rowStarts ? undefined : this.fast;
    const view = paddedView(batch.bytes, batch.offsets[batch.cellCount]);
    for (let row = 0; row < batch.rowCount; ) {
      const counted = fast?.add(batch, view, row) ?? 0;
      const end = fast ? row + Math.max(counted, 1) : batch.rowCount;
      if (counted === 0)
        for (const [column, tally] of tallies.entries()) tally.add(batch, view, column, areTyped[column], row, end);
      row = end;
    }
  }

  /** Gives the tallies what the kernel has counted. */
  flush(): void {
    for (const [column, tally] of this.tallies.entries()) if (this.fast) tally.addEntries(...this.fast.take(column));
  }

  /** All that has been added, as bytes for each tally's `merge` in turn. */
  *drain(): Generator<Uint8Array> {
    for (const [column, tally] of this.tallies.entries()) yield* tally.drain(this.fast?.take(column)[0].bytes);
  }
}

export function createEncoder({ readings, areTyped }: Settings, options: Options): Encoder {
  const counter = new Counter(
    readings.map((reading) => new ColumnTally(reading, options)),
    areTyped,
    options,
  );
  return {
    encode(batch) {
      counter.add(batch);
      return [];
    },
    flush: () => counter.drain(),
  };
}

/**
 * For a table so wide that its tallies would not fit in memory side by side, however few their values. Its rows wait
 * in blocks, which are counted one column at a time.
 */
async function tallyBlocks(
  rows: Rows,
  tallies: readonly ColumnTally[],
  shelf: Spool,
  { areTyped }: Settings,
  watch?: (batch: Batch) => void,
): Promise<number> {
  let block: [Batch, DataView][] = [];
  let [count, size] = [0, 0];
  function countBlock(): void {
    for (const [column, tally] of tallies.entries()) {
      for (const [batch, view] of block) tally.add(batch, view, column, areTyped[column], 0, batch.rowCount);
      tally.shelve(shelf);
    }
    countWork('tally-blocks', 1);
    [block, size] = [[], 0];
  }
  for await (const batch of rows) {
    watch?.(batch);
    const kept = batch.keep();
    block.push([kept, paddedView(kept.bytes, kept.offsets[kept.cellCount])]);
    count += batch.rowCount;
    size += 3 * batch.byteLength + 5 * batch.cellCount;
    if (size > MOST_HELD) countBlock();
  }
  countBlock();
  return count;
}

/** Adds all of `rows` to the tallies, and returns their number. With `watch`, this thread sees every batch. */
export async function tallyRows(
  rows: Rows,
  tallies: readonly ColumnTally[],
  shelf: Spool,
  settings: Settings,
  options: Options,
  watch?: (batch: Batch) => void,
): Promise<number> {
  if (tallies.length > MOST_SIDE_BY_SIDE) return tallyBlocks(rows, tallies, shelf, settings, watch);
  const counter = new Counter(tallies, settings.areTyped, options);
  let [count, size] = [0, 0];
  function makeRoom(): void {
    if (tallies.reduce((sum, { heldBytes }) => sum + heldBytes, 0) < MOST_HELD) return;
    for (const tally of tallies) tally.shelve(shelf);
    countWork('tally-shelved', 1);
  }
  const job: ChunkJob = {
    name: 'stats',
    settings,
    createEncoder,
    // At worst each value is sent with its count, and the chunks of a wide table must leave room for that.
    bytesPerRow: () => ((MOST_EXACT * size) / count < SURE_TO_FIT ? 0 : size / count / 2),
    take(output, taken) {
      const drained = asBuffer(output);
      tallies.reduce((at, tally) => tally.merge(drained, at), 0);
      count += taken;
      makeRoom();
    },
  };
  if (!watch) rows.share?.(job);
  for await (const batch of rows) {
    counter.add(batch);
    watch?.(batch);
    count += batch.rowCount;
    size += batch.byteLength + 20 * batch.cellCount;
    makeRoom();
  }
  counter.flush();
  return count;
}
