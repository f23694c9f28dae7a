import { type Command, FILES } from './command.js';
import { PIPELINE_GROUPS, runPipeline } from './pipeline.js';

export const write: Command = {
  name: 'write',
  summary: 'turn JSON or JSON Lines into CSV',
  description: 'Writes JSON or JSON Lines, of objects or of arrays, as CSV. Nested objects become a.b columns.',
  examples: [
    ['csvjet write orders.json', 'the header is the union of all keys'],
    ['tail -f events.jsonl | csvjet write -c time,user.id', 'with plain names, output starts at once'],
    ['csvjet write new.jsonl --append -o orders.csv', "add rows in the file's own dialect and order"],
  ],
  operands: [FILES],
  groups: PIPELINE_GROUPS,
  run: (files, settings) => runPipeline(files, settings, { inPipe: 'csv', onTerminal: 'csv', expectsJson: true }),
};
