import { usageError } from '../src/base/errors.js';
import { type Command, FILES } from './command.js';
import { refuseForgottenSelector } from './context.js';
import { PIPELINE_GROUPS, runPipeline } from './pipeline.js';

export const sort: Command = {
  name: 'sort',
  summary: 'order rows by some columns',
  description:
    'Orders rows by some columns: numbers by exact value, dates by the moment, and text by code point. A key may be ' +
    'followed by desc, natural (s2 before s10) or nocase. Equal rows keep their order, empty cells come last, and no ' +
    'cell is respelt. A table larger than --memory goes through temporary files.',
  examples: [
    ['csvjet sort price data.csv', 'the cheapest first'],
    ["csvjet sort 'price desc, name' data.csv --limit 10", 'the ten dearest'],
    ["csvjet sort 'code natural' data.csv -o data.csv", 'in place, with s2 before s10'],
  ],
  operands: [
    { syntax: '<keys>', description: 'the columns to sort by, with commas between them', completes: 'column' },
    FILES,
  ],
  groups: PIPELINE_GROUPS,
  async run([keys, ...files], settings) {
    if (settings.sort !== undefined) throw usageError('the keys and --sort both order the rows: give one');
    await refuseForgottenSelector(files, keys, 'csvjet sort KEYS FILE');
    return runPipeline(files, { ...settings, sort: keys }, { onTerminal: 'table' });
  },
};
