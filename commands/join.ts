import { usageError } from '../src/base/errors.js';
import type { Command } from './command.js';
import { PIPELINE_GROUPS, runPipeline } from './pipeline.js';

export const join: Command = {
  name: 'join',
  summary: "add a second table's columns by a key",
  description:
    "Adds the right table's other columns to the rows of the left one whose keys it has, in the left one's order. " +
    'Keys are equal when their text is, so 007 is not 7, and an empty key matches nothing. Each table is detected on ' +
    'its own, in any format. Notices count the rows without a match, and those that a repeated key multiplies.',
  examples: [
    ['csvjet join orders.csv customers.xlsx --on customer=id', "add each customer's details"],
    ['csvjet join a.csv b.csv --on id --join-type anti', 'the rows of a.csv that b.csv lacks'],
  ],
  operands: [
    { syntax: '<left>', description: 'the main table; - is standard input', completes: 'file' },
    { syntax: '<right>', description: 'the table whose columns are added', completes: 'file' },
  ],
  groups: PIPELINE_GROUPS,
  run([left, right], settings) {
    if (settings.on === undefined) {
      throw usageError('join needs a key', `name its columns, as in: csvjet join ${left} ${right} --on id`);
    }
    return runPipeline(
      [left],
      { ...settings, join: [{ path: right }, ...(settings.join ?? [])] },
      { onTerminal: 'table' },
    );
  },
};
