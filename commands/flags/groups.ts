// The groups of the help, one for each task. They hold the option table's flags, and those that only the command line has.
import {
  BAD_ROW_OPTIONS,
  FORMAT_OPTIONS,
  JOIN_OPTIONS,
  LAYOUT_OPTIONS,
  NOTICE_OPTIONS,
  OUTPUT_OPTIONS,
  range,
  SCREEN_OPTIONS,
  SELECT_OPTIONS,
  SYNTAX_OPTIONS,
  THREAD_OPTIONS,
  TYPE_OPTIONS,
  WHOLE_TABLE_OPTIONS,
  wholeNumber,
} from '../../src/api/options-table.js';
import { choice, type Flag, type FlagGroup, flagNames, type Settings, tableFlags } from './flag.js';

function rowRange(text: string): Settings['rows'] {
  const [first, last = Infinity] = range(text, (bound) => wholeNumber(bound, 1), 'rows from 1, such as 5, 5-10 or 5-');
  return { skip: first - 1, limit: last - first + 1 };
}

/**
 * Divides flags among tasks, each of which lists its flags' long names in the order of the help. `...` stands for the
 * flags that no task names, so an option that is added to the table has a place at once.
 */
function byTask(flags: readonly Flag[], tasks: Readonly<Record<string, string>>): FlagGroup[] {
  const longName = (flag: Flag): string => (flagNames(flag).at(-1) as string).slice('--'.length);
  const named = Object.values(tasks).flatMap((names) => names.split(' '));
  const flagsNamed = (name: string): Flag[] =>
    flags.filter((flag) => (name === '...' ? !named.includes(longName(flag)) : longName(flag) === name));
  return Object.entries(tasks).map(([title, names]) => ({ title, flags: names.split(' ').flatMap(flagsNamed) }));
}

const rows: Flag = {
  syntax: '--rows <a-b>',
  description: 'keep rows A to B, counted from 1; also A and A-',
  apply: (text) => ({ rows: rowRange(text) }),
};

export const stepGroups = byTask(
  [...tableFlags({ ...SELECT_OPTIONS, ...JOIN_OPTIONS, ...WHOLE_TABLE_OPTIONS }), rows],
  {
    'Pick and name columns': 'columns ignore-missing rename clean-names',
    'Add and compute columns': 'set fill-down add row-number source-column',
    'Keep some rows': 'where search unique unique-by skip limit rows tail random seed ...',
    'Sort, group and reshape': 'sort group-by agg pivot unpivot memory',
    'Join another table': 'join on join-type',
    'Read a part of a large file': 'part bytes index',
  },
);

const output: Flag = {
  syntax: '-o, --output <file>',
  description: 'write to a file, replaced only on success; its extension picks the format and the compression',
  completes: 'file',
  apply: (path) => ({ output: path === '-' ? undefined : path }),
};

export const outputGroups = byTask([output, ...tableFlags({ ...OUTPUT_OPTIONS, ...SCREEN_OPTIONS })], {
  'Choose the output': 'output to append omit-header out-encoding bom ...',
  'Split the output': 'split split-by',
  'Write CSV for another program':
    'excel escape-formulas out-delimiter out-quote out-escape quote-style out-newline crlf out-null out-decimal-char',
  'Write other formats': 'max-width wrap arrays nest omit-empty out-sheet compression sql-dialect out-table',
});

const dialect: Flag = {
  syntax: '--dialect <file>',
  description: 'the JSON that sniff printed, or a Frictionless Table Dialect',
  completes: 'file',
  apply: (dialectFile) => ({ dialectFile }),
};

export const inputGroups: readonly FlagGroup[] = [
  ...byTask([...tableFlags({ ...SYNTAX_OPTIONS, ...FORMAT_OPTIONS }), dialect], {
    'Override what is detected': 'from encoding delimiter quote no-quote escape newline comment dialect strict sample',
    'Read untidy text': 'trim trim-start trim-chars skip-initial-space keep-initial-space lazy-quotes max-record-size',
    'Find the table in a workbook, page or archive': 'sheet range fill-merged skip-hidden table member',
    'Read JSON and other formats': 'json-path json-shape explode widths dump-dialect ...',
  }),
  { title: 'Find the header and the rows', flags: tableFlags(LAYOUT_OPTIONS) },
];

export const badRowFlags: FlagGroup = {
  title: 'Deal with bad rows',
  flags: [
    ...tableFlags(BAD_ROW_OPTIONS),
    {
      syntax: '--rejects <file>',
      description: 'save dropped rows as they were written; implies --on-error skip',
      completes: 'file',
      apply: (rejects) => ({ rejects }),
    },
  ],
};

export const typeFlags: FlagGroup = { title: 'Declare types', flags: tableFlags(TYPE_OPTIONS) };

export const generalFlags: FlagGroup = {
  title: 'General',
  flags: [
    ...tableFlags({ ...THREAD_OPTIONS, ...NOTICE_OPTIONS }),
    { syntax: '-q, --quiet', description: 'print no notices and no progress', apply: () => ({ quiet: true }) },
    { syntax: '--no-pager', description: 'send long output straight to the terminal', apply: () => ({ pager: false }) },
    choice('--color <when>', 'use colour; auto honours NO_COLOR', 'colorMode', ['auto', 'always', 'never']),
  ],
};
