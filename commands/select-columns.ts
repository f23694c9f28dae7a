import { usageError } from '../src/base/errors.js';
import { type Command, FILES } from './command.js';
import { refuseForgottenSelector } from './context.js';
import { PIPELINE_GROUPS, runPipeline } from './pipeline.js';

export const selectColumns: Command = {
  name: 'select-columns',
  summary: 'pick, order and drop columns',
  description:
    'Picks, orders and drops columns. Each item of the comma-separated selector is tried as an exact name ' +
    '("a,b" quotes a comma), a position (3, @3, @-1), a range (2-4, 3-, first:last), a glob (q*) or a /regex/, ' +
    'and last as a name in any letter case. !item removes columns.',
  examples: [
    ['csvjet select-columns name,price data.csv', 'two columns, in this order'],
    ['csvjet select-columns 3-,1 data.csv', 'the third to the last, then the first'],
    ["csvjet select-columns '!tmp_*' data.csv -o data.csv", 'drop columns, in place'],
  ],
  operands: [{ syntax: '<selector>', description: 'the columns to keep', completes: 'column' }, FILES],
  groups: PIPELINE_GROUPS,
  async run([selector, ...files], settings) {
    if (settings.columns !== undefined) throw usageError('the selector and --columns both pick columns: give one');
    await refuseForgottenSelector(files, selector, 'csvjet select-columns SELECTOR FILE');
    return runPipeline(files, { ...settings, columns: selector }, { onTerminal: 'table' });
  },
};
