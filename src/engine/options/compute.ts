// The options of the steps that compute and reshape.
import type { ComputeOptions, Selector } from '../../base/options.js';
import { appendSelector, appendText, type OptionGroup, SELECTOR, TEXTS, valued } from './option.js';

export const COMPUTE_OPTIONS: OptionGroup<ComputeOptions> = {
  fillDown: valued<Selector>(
    '--fill-down <selector>',
    'in these columns, an empty cell takes the last value above it',
    SELECTOR,
    {
      completes: 'column',
      parse: appendSelector,
      step: { phase: 'fill', module: async () => (await import('../../steps/fill-down.js')).fillDown, samples: true },
    },
  ),
  set: valued(
    '--set <name=expression>',
    "replace or add a column: 'total = qty * price'; repeatable; see help expressions",
    TEXTS,
    {
      parse: appendText,
      step: { phase: 'compute', module: async () => (await import('../../steps/set.js')).set, samples: true },
    },
  ),
  search: valued('--search <regex>', 'keep the rows in which any cell matches; repeatable', TEXTS, {
    parse: appendText,
    step: { phase: 'filter', module: async () => (await import('../../steps/search.js')).search },
  }),
  unpivot: valued<Selector>(
    '--unpivot <selector>',
    'make a row of each cell of these columns, with its name and value',
    SELECTOR,
    {
      completes: 'column',
      parse: appendSelector,
      step: { phase: 'reshape', module: async () => (await import('../../steps/unpivot.js')).unpivot, samples: true },
    },
  ),
};
