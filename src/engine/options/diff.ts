// The options of `diff`.
import type { DiffOptions, Selector } from '../../base/options.js';
import { appendSelector, type OptionGroup, SELECTOR, toggle, valued } from './option.js';

export const DIFF_OPTIONS: OptionGroup<DiffOptions> = {
  key: valued<Selector>(
    '--key <selector>',
    'match rows by these columns; by default whole rows are matched',
    SELECTOR,
    {
      completes: 'column',
      parse: appendSelector,
    },
  ),
  exact: toggle('--exact', 'count a value that is only spelt differently as changed'),
};
