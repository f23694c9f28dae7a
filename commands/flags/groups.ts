// The groups of the help: parts of the option table, and the flags that only the command line has.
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
import { choice, type FlagGroup, type Settings, tableFlags } from './flag.js';

function rowRange(text: string): Settings['rows'] {
  const [first, last = Infinity] = range(text, (bound) => wholeNumber(bound, 1), 'rows from 1, such as 5, 5-10 or 5-');
  return { skip: first - 1, limit: last - first + 1 };
}

export const selectFlags: FlagGroup = {
  title: 'Rows and columns',
  flags: [
    ...tableFlags(SELECT_OPTIONS),
    {
      syntax: '--rows <a-b>',
      description: 'keep rows A to B, counted from 1; also A and A-',
      apply: (text) => ({ rows: rowRange(text) }),
    },
  ],
};

export const wholeTableFlags: FlagGroup = {
  title: 'Joining, grouping and sorting',
  flags: tableFlags({ ...JOIN_OPTIONS, ...WHOLE_TABLE_OPTIONS }),
};

export const outputFlags: FlagGroup = {
  title: 'Output',
  flags: [
    {
      syntax: '-o, --output <file>',
      description: 'write to a file, replaced only on success; its extension picks the format and the compression',
      completes: 'file',
      apply: (output) => ({ output: output === '-' ? undefined : output }),
    },
    ...tableFlags({ ...OUTPUT_OPTIONS, ...SCREEN_OPTIONS }),
  ],
};

export const inputFlags: FlagGroup = {
  title: 'Input',
  flags: [
    ...tableFlags({ ...SYNTAX_OPTIONS, ...FORMAT_OPTIONS }),
    {
      syntax: '--dialect <file>',
      description: 'the JSON that sniff printed, or a Frictionless Table Dialect',
      completes: 'file',
      apply: (dialectFile) => ({ dialectFile }),
    },
  ],
};

export const layoutFlags: FlagGroup = { title: 'Header and row shape', flags: tableFlags(LAYOUT_OPTIONS) };

export const badRowFlags: FlagGroup = {
  title: 'Bad rows',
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

export const typeFlags: FlagGroup = { title: 'Types', flags: tableFlags(TYPE_OPTIONS) };

export const generalFlags: FlagGroup = {
  title: 'General',
  flags: [
    ...tableFlags({ ...THREAD_OPTIONS, ...NOTICE_OPTIONS }),
    { syntax: '-q, --quiet', description: 'print no notices and no progress', apply: () => ({ quiet: true }) },
    { syntax: '--no-pager', description: 'send long output straight to the terminal', apply: () => ({ pager: false }) },
    choice('--color <when>', 'use colour; auto honours NO_COLOR', 'colorMode', ['auto', 'always', 'never']),
  ],
};
