import type { Pace } from '../io/pace.js';
import type { Batch } from './batch.js';
import type { Rows } from './table.js';

export interface PeekBudget {
  /** Stops at the row that brings the values to this many bytes, with one more counted for each cell. */
  bytes: number;
  /** Stops at this many rows. */
  rows?: number;
  /** Stops, once there is a row, when the input pauses. */
  pace?: Pace;
}

export interface Peek {
  /** The first rows, which stay valid. How many does not depend on the sizes of the batches. */
  sample: Batch[];
  /** Whether the sample is the whole table. */
  isWhole: boolean;
  /** All rows, the sample's first. A fault met while sampling is thrown here, in its place. */
  batches: Rows;
}

/** Looks at the first rows of a table without using them up. */
export async function peek(source: Rows, budget: PeekBudget): Promise<Peek> {
  const iterator = source[Symbol.asyncIterator]();
  const sample: Batch[] = [];
  let [bytesLeft, rowsLeft] = [budget.bytes, budget.rows ?? Infinity];
  let surplus: Batch | undefined;
  let pending: Promise<IteratorResult<Batch>> | undefined;
  let isWhole = false;

  while (bytesLeft > 0 && rowsLeft > 0) {
    pending = iterator.next();
    const settled = pending.catch(() => undefined);
    if (sample.length > 0 && (await budget.pace?.stalls(settled))) break;
    const step = await settled;
    isWhole = step?.done === true;
    if (!step || step.done) break;
    pending = undefined;
    const batch = step.value;
    let rows = 0;
    for (; rows < batch.rowCount && bytesLeft > 0 && rowsLeft > 0; rows++, rowsLeft--) {
      const [first, next] = [batch.firstCell(rows), batch.firstCell(rows + 1)];
      bytesLeft -= batch.offsets[next] - batch.offsets[first] + Math.max(next - first, 1);
    }
    sample.push(batch.slice(0, rows).keep());
    if (rows < batch.rowCount) surplus = batch.slice(rows);
  }

  async function* replay(): AsyncGenerator<Batch> {
    try {
      yield* sample;
      if (surplus) yield surplus;
      for (;;) {
        const next = pending ?? iterator.next();
        pending = undefined;
        const step = await next;
        if (step.done) return;
        yield step.value;
      }
    } finally {
      // A read that still waits on a paused input would hold `return` up; closing the table ends it.
      if (!pending) await iterator.return?.();
    }
  }
  return { sample, isWhole, batches: Object.assign(replay(), { share: source.share }) };
}
