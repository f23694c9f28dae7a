// Tallies a table's columns, on several threads where that pays. Each chunk's tallies travel as its output.
import type { ChunkJob, Encoder } from '../../base/format.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { Rows } from '../../base/table/table.js';
import { asBuffer } from '../../base/text.js';
import { wantsKernel } from '../../kernel/kernel.js';
import { ColumnTally } from './column-tally.js';
import { FastCounter } from './fast-counter.js';
import type { ColumnReading } from './summary.js';
import { paddedView } from './value-counts.js';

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

  /** The tallies, with all that has been added. */
  flush(): readonly ColumnTally[] {
    this.fast?.flush();
    return this.tallies;
  }
}

export function createEncoder({ readings, areTyped }: Settings, options: Options): Encoder {
  const counter = new Counter(
    readings.map((reading) => new ColumnTally(reading)),
    areTyped,
    options,
  );
  const withLength = (bytes: Uint8Array): Uint8Array[] => [new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes];
  return {
    encode(batch) {
      counter.add(batch);
      return [];
    },
    flush: () => counter.flush().flatMap((tally) => tally.drain().flatMap(withLength)),
  };
}

function mergeChunk(tallies: readonly ColumnTally[], output: Buffer): void {
  let at = 0;
  function next(): Buffer {
    const start = at + 4;
    at = start + output.readUInt32LE(at);
    return output.subarray(start, at);
  }
  for (const tally of tallies) tally.merge(next(), next());
}

/** Adds all of `rows` to the tallies, and returns their number. With `watch`, this thread sees every batch. */
export async function tallyRows(
  rows: Rows,
  tallies: readonly ColumnTally[],
  settings: Settings,
  options: Options,
  watch?: (batch: Batch) => void,
): Promise<number> {
  const counter = new Counter(tallies, settings.areTyped, options);
  let [count, size] = [0, 0];
  const job: ChunkJob = {
    name: 'stats',
    settings,
    createEncoder,
    // At worst each value is sent with its count, and the chunks of a wide table must leave room for that.
    bytesPerRow: () => size / count / 2,
    take(output, taken) {
      mergeChunk(tallies, asBuffer(output));
      count += taken;
    },
  };
  if (!watch) rows.share?.(job);
  for await (const batch of rows) {
    counter.add(batch);
    watch?.(batch);
    count += batch.rowCount;
    size += batch.byteLength + 12 * batch.cellCount;
  }
  counter.flush();
  return count;
}
