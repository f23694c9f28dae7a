import { OUTPUT_OPTIONS, SCREEN_OPTIONS, SELECT_OPTIONS } from '../src/api/options-table.js';
import { type Command, FILES } from './command.js';
import { choice, type Settings, tableFlags } from './flags/flag.js';
import { badRowFlags, generalFlags, inputGroups, typeFlags } from './flags/groups.js';

export interface SniffSettings extends Settings {
  report?: 'text' | 'json' | 'schema' | 'config' | 'flags' | 'sql';
  count?: boolean;
  stats?: boolean;
  merge?: boolean;
  constraints?: boolean;
}

const { columns, where } = SELECT_OPTIONS;
const { sqlDialect, outTable } = OUTPUT_OPTIONS;

export const sniff: Command<SniffSettings> = {
  name: 'sniff',
  summary: 'say what a file is',
  description:
    'Says what each file is: its format, compression, encoding, dialect, columns and rows. ' +
    'It prints a summary on a terminal, and one line of JSON for each file in a pipe.',
  examples: [
    ['csvjet sniff export.txt', 'what is in this file?'],
    ['csvjet sniff --stats data.csv', 'what is in its columns?'],
    ['csvjet sniff jan.csv > bank.json', 'save the detection, for --dialect bank.json'],
    ['csvjet sniff --report schema data.csv > schema.json', 'a Table Schema that the file passes'],
  ],
  operands: [FILES],
  groups: [
    {
      title: 'Report',
      flags: [
        choice(
          '--report <kind>',
          "a summary, JSON, a Table Schema, a folder's csvjet.yaml, the options that pin the detection, or CREATE TABLE",
          'report',
          ['text', 'json', 'schema', 'config', 'flags', 'sql'],
        ),
        {
          syntax: '--stats',
          description: "read everything, and give each column's empty cells, distinct values, range and histogram",
          apply: () => ({ stats: true }),
        },
        { syntax: '--merge', description: 'schema: draft one for all the files', apply: () => ({ merge: true }) },
        {
          syntax: '--constraints',
          description: 'schema, config: add the constraints and formats that are likely to hold for the next rows',
          apply: () => ({ constraints: true }),
        },
        { syntax: '--count', description: 'count the rows of a large input too', apply: () => ({ count: true }) },
        {
          syntax: '-o, --output <file>',
          description: 'write the report to a file, replaced only on success',
          completes: 'file',
          apply: (output) => ({ output: output === '-' ? undefined : output }),
        },
        ...tableFlags({ sqlDialect, outTable, maxWidth: SCREEN_OPTIONS.maxWidth }),
      ],
    },
    { title: 'With --stats', flags: tableFlags({ columns, where }) },
    ...inputGroups,
    badRowFlags,
    typeFlags,
    generalFlags,
  ],
  run: async (files, settings) => (await import('./sniff-run.js')).runSniff(files, settings),
};
