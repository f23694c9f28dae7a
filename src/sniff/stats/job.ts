// Tallies a table's columns, on several threads where that pays. Each chunk's tallies travel as its output.
import type { ChunkJob, Encoder } from '../../base/format.js';
import type { Batch } from '../../base/table/batch.js';
import type { Rows } from '../../base/table/table.js';
import { asBuffer } from '../../base/text.js';
import type { NumberStyle } from '../../values/number.js';
import { ColumnTally } from './column-tally.js';
import { paddedView } from './value-counts.js';

interface Settings {
  style: NumberStyle;
  /** For each column, whether its cells' kinds come from their source. */
  areTyped: boolean[];
}

function addBatch(tallies: readonly ColumnTally[], batch: Batch, areTyped: readonly boolean[]): void {
  const view = paddedView(batch);
  for (const [column, tally] of tallies.entries()) tally.add(batch, view, column, areTyped[column]);
}

export function createEncoder({ style, areTyped }: Settings): Encoder {
  const tallies = areTyped.map(() => new ColumnTally(style));
  return {
    encode(batch) {
      addBatch(tallies, batch, areTyped);
      return [];
    },
    flush: () =>
      tallies
        .flatMap((tally) => tally.drain())
        .flatMap((bytes) => [new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes]),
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
  watch?: (batch: Batch) => void,
): Promise<number> {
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
    addBatch(tallies, batch, settings.areTyped);
    watch?.(batch);
    count += batch.rowCount;
    size += batch.byteLength + 12 * batch.cellCount;
  }
  return count;
}
