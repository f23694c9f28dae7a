import { BadValue, COLUMN_OPTIONS, DIFF_OPTIONS, ROW_OPTIONS, WHOLE_TABLE_OPTIONS } from '../src/api/options-table.js';
import type { DiffOptions } from '../src/base/options.js';
import type { Command } from './command.js';
import { type Settings, tableFlags } from './flags/flag.js';
import { badRowFlags, generalFlags, inputGroups, outputGroups, typeFlags } from './flags/groups.js';

const REPORTS = ['text', 'json', 'markdown', 'html'] as const;

export interface DiffSettings extends Settings, DiffOptions {
  report?: (typeof REPORTS)[number];
  reportFile?: string;
  labels?: readonly string[];
}

const { columns, ignoreMissing, rename, cleanNames } = COLUMN_OPTIONS;

export const diff: Command<DiffSettings> = {
  name: 'diff',
  summary: 'show the rows that differ between two tables',
  description:
    'Compares two tables in any two formats: columns by name, rows by key in any order, and cells by value, so 1,50 ' +
    'is 1.5 but 007 is not 7. The result is a table whose first column says added, removed, before or after; a ' +
    'terminal gets a summary. --columns chooses what is compared. Exits with 0 if the tables are the same, 1 if they ' +
    'differ, and 2 if they could not be compared.',
  examples: [
    ['csvjet diff old.xlsx new.csv --key id', 'what changed, by id'],
    ["csvjet diff old.csv new.csv --key id -c '!updated'", 'apart from one column'],
    ['csvjet diff old.csv new.csv --key id --report html -o diff.html', 'a page to send on'],
  ],
  operands: [
    { syntax: '<old>', description: 'the earlier table; - is standard input', completes: 'file' },
    { syntax: '<new>', description: 'the later table', completes: 'file' },
  ],
  groups: [
    {
      title: 'Comparing',
      flags: [
        ...tableFlags<DiffSettings>(DIFF_OPTIONS),
        {
          syntax: '--report <format[=file]>',
          description: 'give a summary in place of the rows',
          choices: REPORTS,
          conflicts: ['--to', '--append'],
          apply(text) {
            const [report, path] = text.split(/=(.*)/s) as [DiffSettings['report'], string?];
            if (path === '') throw new BadValue('FORMAT or FORMAT=FILE');
            return { report, reportFile: path === '-' ? undefined : path };
          },
        },
        {
          syntax: '--label <name>',
          description: 'what a report calls the old table; given again, the new one',
          apply(name, { labels = [] }) {
            if (labels.length === 2) throw new BadValue('a name for each of the two tables');
            return { labels: [...labels, name] };
          },
        },
        ...tableFlags<DiffSettings>({
          columns,
          ignoreMissing,
          rename,
          cleanNames,
          where: ROW_OPTIONS.where,
          memory: WHOLE_TABLE_OPTIONS.memory,
        }),
      ],
    },
    ...outputGroups.filter(({ flags }) => !flags[0].syntax.startsWith('--split')),
    ...inputGroups,
    badRowFlags,
    typeFlags,
    generalFlags,
  ],
  run: async (files, settings) => (await import('./diff-run.js')).runDiff(files, settings),
};
