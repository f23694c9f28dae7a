// `--tail`.
import type { Batch } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import type { StepModule } from './step.js';

/** Holds copies of the last `count` rows of the batches that it is given. */
export class LastRows {
  private readonly held: Batch[] = [];
  private rows = 0;

  constructor(private readonly count: number) {}

  add(batch: Batch): void {
    const { held, count } = this;
    if (count === 0) return;
    const last = batch.slice(Math.max(batch.rowCount - count, 0)).keep();
    held.push(last);
    for (this.rows += last.rowCount; this.rows - held[0].rowCount >= count; )
      this.rows -= (held.shift() as Batch).rowCount;
  }

  finish(): Batch[] {
    return this.held.map((batch, index) => (index === 0 ? batch.slice(Math.max(this.rows - this.count, 0)) : batch));
  }
}

export const tail: StepModule<number> = {
  plan: (_, { tail: count = 0 }) => [{ settings: count, blocks: true, remembers: true }],

  create(count, { kept, keepsWidths }) {
    const [last, gatherer] = [new LastRows(count), new CellGatherer()];
    return {
      add: (rows) => last.add(gatherer.gather(rows.slice(Math.max(rows.rowCount - count, 0)), kept, keepsWidths)),
      finish: () => last.finish(),
    };
  },
};
