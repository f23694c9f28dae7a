// The options of the steps that work on a whole table: joining, grouping and sorting.

import { usageError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import type { JoinOptions, JoinType, Options, WholeTableOptions } from '../../base/options.js';
import { atLeast, either, listOf, oneOf, rule, STRING } from '../../base/rules.js';
import { BadValue, size } from './flag-values.js';
import { appendSelector, appendText, type OptionGroup, SELECTOR, type StepEntry, TEXTS, valued } from './option.js';

const JOIN_TYPES: readonly JoinType[] = ['left', 'inner', 'full', 'semi', 'anti'];

const GROUP: StepEntry = {
  phase: 'group',
  module: async () => (await import('../../steps/group/group.js')).group,
  samples: true,
};

export const JOIN_OPTIONS: OptionGroup<JoinOptions> = {
  join: valued(
    '--join <file>',
    "add this table's other columns to the rows whose keys it has; repeatable, each with an --on",
    rule('a source, or an array of sources', (value) => typeof value === 'object' && value !== null),
    {
      completes: 'file',
      parse: (path, previous = []) => [...previous, { path }],
      step: { phase: 'join', module: async () => (await import('../../steps/join/join.js')).join },
    },
  ),
  on: valued(
    '--on <columns>',
    "the key of a join: names that both tables have, or pairs as in 'id, city=town'",
    TEXTS,
    {
      completes: 'column',
      parse: appendText,
    },
  ),
  joinType: valued(
    '--join-type <type>',
    'which rows a join keeps (default: left); once for all joins, or once for each',
    either(oneOf(...JOIN_TYPES), listOf('an array of those', oneOf(...JOIN_TYPES))),
    {
      choices: JOIN_TYPES,
      parse(text, previous = []) {
        if (!JOIN_TYPES.includes(text as JoinType)) throw new BadValue(JOIN_TYPES.join(', '));
        return [previous, text as JoinType].flat();
      },
    },
  ),
};

export const WHOLE_TABLE_OPTIONS: OptionGroup<WholeTableOptions> = {
  groupBy: valued(
    '--group-by <selector>',
    'make a row for each set of rows that are equal in these columns',
    SELECTOR,
    {
      completes: 'column',
      parse: appendSelector,
      step: GROUP,
    },
  ),
  agg: valued(
    '--agg <aggregates>',
    "what to compute for each group, as in 'sum(qty * price) as total, count(*)'; repeatable",
    TEXTS,
    {
      parse: appendText,
      step: GROUP,
    },
  ),
  pivot: valued('--pivot <column>', 'with --group-by: make a column for each value of this one', STRING, {
    completes: 'column',
    step: GROUP,
  }),
  sort: valued(
    '--sort <keys>',
    "order the rows, as in 'price desc, name'; a key may also be natural or nocase",
    TEXTS,
    {
      completes: 'column',
      parse: appendText,
      step: { phase: 'sort', module: async () => (await import('../../steps/sort.js')).sort, samples: true },
    },
  ),
  memory: valued(
    '--memory <size>',
    'what these steps, --unique and --random may hold before they use temporary files (default: 1G)',
    atLeast(1),
    { parse: (text) => size(text, 1) },
  ),
};

/** Refuses those of these options that lack their partners. */
export function checkWholeTableOptions({ join = [], on = [], joinType = [], pivot, groupBy }: Options): void {
  const [keys, types] = [[on].flat().length, [joinType].flat().length];
  if (join.length === 0 && keys + types > 0)
    throw usageError(`${keys > 0 ? option('on') : option('joinType')} needs ${option('join')}`);
  if (keys !== join.length) {
    throw usageError(
      `each ${option('join')} needs one ${option('on')}`,
      `a key of several columns has commas between them, as in ${option('on', 'id, day')}`,
    );
  }
  if (types > 1 && types !== join.length)
    throw usageError(`give ${option('joinType')} once, or once for each ${option('join')}`);
  if (pivot !== undefined && groupBy === undefined)
    throw usageError(`${option('pivot')} needs ${option('groupBy')}`, 'it names the columns that stay');
}
