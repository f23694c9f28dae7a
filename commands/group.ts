import { usageError } from '../src/base/errors.js';
import { type Command, FILES } from './command.js';
import { refuseForgottenSelector } from './context.js';
import { PIPELINE_GROUPS, runPipeline } from './pipeline.js';

export const group: Command = {
  name: 'group',
  summary: 'count or total rows by some columns',
  description:
    'Makes a row for each set of rows that are equal in some columns, in the order of first sight, with their count ' +
    'or what --agg computes. Sums are exact. csvjet help expressions lists the aggregates.',
  examples: [
    ['csvjet group city data.csv', 'the number of rows for each city'],
    ["csvjet group city data.csv --agg 'sum(qty * price) as total'", 'a total for each'],
    ["csvjet group city data.csv --pivot year --agg 'sum(qty)'", 'a column for each year'],
  ],
  operands: [
    { syntax: '<columns>', description: 'a selector for the columns to group by', completes: 'column' },
    FILES,
  ],
  groups: PIPELINE_GROUPS,
  async run([columns, ...files], settings) {
    if (settings.groupBy !== undefined) throw usageError('the columns and --group-by both name the key: give one');
    await refuseForgottenSelector(files, columns, 'csvjet group COLUMNS FILE');
    return runPipeline(files, { ...settings, groupBy: columns }, { onTerminal: 'table' });
  },
};
