import type { InputFormat, InputOptions } from '../../src/base/options.js';
import { choice, type FlagGroup } from './flag.js';
import { list, range, size, token, wholeNumber } from './values.js';

export const INPUT_FORMATS: readonly InputFormat[] = [
  'csv',
  'tsv',
  'json',
  'jsonl',
  'html',
  'markdown',
  'xlsx',
  'parquet',
];

function widths(value: string): InputOptions['fields'] {
  if (value === 'any') return value;
  const [min, max = Infinity] = range(
    value,
    (bound) => wholeNumber(bound, 1),
    'a width such as 5, a range such as 3-5, or any',
  );
  return value.includes('-') ? { min, max } : min;
}

export const inputFlags: FlagGroup = {
  title: 'Input',
  flags: [
    choice(
      '--from <format>',
      'the input format; by default found by content, then by extension',
      'from',
      INPUT_FORMATS,
    ),
    {
      syntax: '-d, --delimiter <string>',
      description: 'any string; \\t and tab are understood',
      apply: (value) => ({ delimiter: token(value) }),
    },
    {
      syntax: '--quote <char>',
      description: 'the quote character (default: ")',
      apply: (value) => ({ quote: token(value) }),
    },
    {
      syntax: '--no-quote',
      description: 'read quotes as text',
      conflicts: ['--quote', '--lazy-quotes'],
      apply: () => ({ quote: false }),
    },
    {
      syntax: '--escape <char>',
      description: 'the character that escapes a quote; by default a quote is doubled',
      apply: (value) => ({ escape: token(value) }),
    },
    {
      syntax: '--newline <string>',
      description: 'the record ending; by default LF, CRLF and CR all end a record',
      apply: (value) => ({ newline: token(value) }),
    },
    {
      syntax: '--comment <string>',
      description: 'skip lines that start with this',
      apply: (value) => ({ comment: token(value) }),
    },
    {
      syntax: '--skip-initial-space',
      description: 'take spaces after a delimiter as part of it',
      apply: () => ({ skipInitialSpace: true }),
    },
    {
      syntax: '--keep-initial-space',
      description: 'take spaces after a delimiter as part of the value',
      conflicts: ['--skip-initial-space'],
      apply: () => ({ skipInitialSpace: false }),
    },
    {
      syntax: '--trim',
      description: 'strip spaces and tabs from both ends of each cell',
      apply: () => ({ trim: true }),
    },
    {
      syntax: '--trim-start',
      description: 'strip the start of each cell only',
      conflicts: ['--trim'],
      apply: () => ({ trim: 'start' }),
    },
    {
      syntax: '--trim-chars <chars>',
      description: 'strip these characters',
      apply: (value) => ({ trimChars: value === 'tab' ? value : token(value) }),
    },
    {
      syntax: '--encoding <name>',
      description: 'UTF-8, UTF-16, UTF-32 or a code page such as windows-1252',
      apply: (encoding) => ({ encoding }),
    },
    {
      syntax: '--lazy-quotes',
      description: 'read a stray quote inside a quoted field as text',
      apply: () => ({ lazyQuotes: true }),
    },
    {
      syntax: '--dialect <file>',
      description: 'the JSON that sniff printed, or a Frictionless Table Dialect',
      completes: 'file',
      apply: (dialectFile) => ({ dialectFile }),
    },
    { syntax: '--strict', description: 'detect and mend nothing: RFC 4180 and UTF-8', apply: () => ({ strict: true }) },
    {
      syntax: '--sample <size>',
      description: 'the bytes that detection looks at (default: 256K)',
      apply: (value) => ({ sample: size(value) }),
    },
    {
      syntax: '--max-record-size <size>',
      description: 'refuse larger records (default: 64M)',
      apply: (value) => ({ maxRecordSize: size(value) }),
    },
    { syntax: '--sheet <name|n>', description: 'the worksheet to read', apply: (sheet) => ({ sheet }) },
    {
      syntax: '--table <n|text>',
      description: 'the table to read: its position, or text in its id, caption or header',
      apply: (table) => ({ table }),
    },
    {
      syntax: '--json-path <a.b>',
      description: 'where the array of rows is in a JSON document',
      apply: (jsonPath) => ({ jsonPath }),
    },
  ],
};

export const layoutFlags: FlagGroup = {
  title: 'Header and row shape',
  flags: [
    {
      syntax: '--no-header',
      description: 'the first row is data',
      conflicts: ['--infer-header'],
      apply: () => ({ header: false }),
    },
    {
      syntax: '--infer-header',
      description: 'judge whether the first row is a header',
      apply: () => ({ header: 'infer' }),
    },
    {
      syntax: '--header-rows <n>',
      description: 'join this many header rows with a space',
      apply: (value) => ({ headerRows: wholeNumber(value) }),
    },
    {
      syntax: '--names <a,b,…>',
      description: "name the columns, in place of the header's names",
      apply: (value) => ({ names: list(value) }),
    },
    {
      syntax: '--skip-lines <n>',
      description: 'the lines above the header (default: detected)',
      apply: (value) => ({ skipLines: wholeNumber(value) }),
    },
    {
      syntax: '--skip-footer <n>',
      description: 'leave out the last rows',
      apply: (value) => ({ skipFooter: wholeNumber(value) }),
    },
    {
      syntax: '--skip-empty-rows',
      description: 'leave out rows whose cells are all empty',
      apply: () => ({ skipEmptyRows: true }),
    },
    {
      syntax: '--fields <n|min-max|any>',
      description: 'enforce a row width; with a range or any, rows keep their own',
      apply: (value) => ({ fields: widths(value) }),
    },
  ],
};

export const badRowFlags: FlagGroup = {
  title: 'Bad rows',
  flags: [
    choice('--on-error <action>', 'stop at a bad row (the default), drop it, or mend it', 'onError', [
      'fail',
      'skip',
      'repair',
    ]),
    {
      syntax: '--rejects <file>',
      description: 'save dropped rows as they were written; implies --on-error skip',
      completes: 'file',
      apply: (rejects) => ({ rejects }),
    },
  ],
};
