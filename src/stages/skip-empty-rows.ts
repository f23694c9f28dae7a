// `--skip-empty-rows`, for formats whose reader leaves it to a stage.
import type { StageModule } from '../base/stage.js';
import { RowFilter } from '../base/table/row-filter.js';

export const skipEmptyRows: StageModule<undefined> = {
  plan: ({ table }) => ({ settings: undefined, reads: [...table.header.keys()], drops: true }),

  create() {
    const filter = new RowFilter();
    return {
      apply: (batch) =>
        filter.keep(batch, (row) => batch.offsets[batch.firstCell(row)] < batch.offsets[batch.firstCell(row + 1)]),
    };
  },
};
