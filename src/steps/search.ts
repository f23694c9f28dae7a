// `--search`.
import { option } from '../base/mention.js';
import { CellGatherer } from '../base/table/gather.js';
import { RowFilter } from '../base/table/row-filter.js';
import { expressionError } from '../values/expression/tokens.js';
import { compilePattern } from '../values/patterns/graph.js';
import { Matcher } from '../values/patterns/matcher.js';
import { PatternFault } from '../values/patterns/syntax.js';
import type { StepModule } from './step.js';

export const search: StepModule<string> = {
  plan({ names }, options) {
    return [options.search ?? []].flat().map((text) => {
      try {
        compilePattern(text);
      } catch (error) {
        if (!(error instanceof PatternFault)) throw error;
        throw expressionError(
          { text, flag: option('search') },
          error.at,
          error.message,
          'a backslash before a sign makes it plain text',
        );
      }
      return { settings: text, reads: [...names.keys()], changesRows: true };
    });
  },

  create(pattern, { given, keepsWidths }) {
    const [matcher, gatherer, filter] = [new Matcher(compilePattern(pattern)), new CellGatherer(), new RowFilter()];
    return {
      apply(rows) {
        const batch = gatherer.gather(rows, given, keepsWidths);
        const { bytes, offsets } = batch;
        return filter.keep(rows, (row) => {
          for (let cell = batch.firstCell(row), end = batch.firstCell(row + 1); cell < end; cell++) {
            if (matcher.test(bytes, offsets[cell], offsets[cell + 1])) return true;
          }
          return false;
        });
      },
    };
  },
};
