// `--skip-empty-rows`, for formats whose reader leaves it to a step.
import { CellGatherer } from '../base/table/gather.js';
import { RowFilter } from '../base/table/row-filter.js';
import type { StepModule } from './step.js';

export const skipEmptyRows: StepModule<undefined> = {
  plan: ({ table }) => [{ settings: undefined, reads: [...table.header.keys()], changesRows: true }],

  create(_, { given, keepsWidths }) {
    const [gatherer, filter] = [new CellGatherer(), new RowFilter()];
    return {
      apply(rows) {
        const batch = gatherer.gather(rows, given, keepsWidths);
        return filter.keep(
          rows,
          (row) => batch.offsets[batch.firstCell(row)] < batch.offsets[batch.firstCell(row + 1)],
        );
      },
    };
  },
};
