// `--tail`.
import type { Options } from '../base/options.js';
import type { Collector } from '../base/stage.js';
import type { Batch } from '../base/table/batch.js';

export function lastRows({ tail = 0 }: Options): Collector {
  const held: Batch[] = [];
  let rows = 0;
  return {
    add(batch) {
      if (tail === 0) return;
      const last = batch.slice(Math.max(batch.rowCount - tail, 0)).keep();
      held.push(last);
      for (rows += last.rowCount; rows - held[0].rowCount >= tail; ) rows -= (held.shift() as Batch).rowCount;
    },
    finish: () => held.map((batch, index) => (index === 0 ? batch.slice(Math.max(rows - tail, 0)) : batch)),
  };
}
