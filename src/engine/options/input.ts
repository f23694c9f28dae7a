// The options that say how an input is read.
import type { BadRowOptions, FormatOptions, LayoutOptions, SyntaxOptions } from '../../base/options.js';
import {
  atLeast,
  BOOLEAN,
  BOUND,
  either,
  INDEX,
  listOf,
  NAME_OR_INDEX,
  numberPair,
  oneOf,
  STRING,
  STRINGS,
} from '../../base/rules.js';
import { skipEmptyRows } from '../../steps/skip-empty-rows.js';
import { trim } from '../../steps/trim.js';
import { INPUT_FORMATS } from '../registry.js';
import { list, range, size, token, unescaped, wholeNumber } from './flag-values.js';
import { choice, type OptionGroup, type StepEntry, toggle, valued } from './option.js';

const DELIMITED = { needs: ['delimited'] } as const;
const TOKEN = { ...DELIMITED, parse: token };
const WORKBOOK = { needs: ['workbook'] } as const;
const JSON_INPUT = { needs: ['json'] } as const;
const COUNT = { parse: (text: string) => wholeNumber(text) };
const SIZE = { parse: (text: string) => size(text) };

const TRIM: StepEntry = { phase: 'reading', module: trim };

export const FORMAT_OPTIONS: OptionGroup<FormatOptions> = {
  from: choice('--from <format>', 'the input format; by default found by content, then by extension', INPUT_FORMATS),
  member: valued('--member <glob>', 'the files to read from a zip archive', STRING),
  sheet: valued('--sheet <name|n>', 'the worksheet to read', NAME_OR_INDEX, WORKBOOK),
  range: valued('--range <a1:b2>', 'the cells of the worksheet to read, as in B2:F90', STRING, WORKBOOK),
  fillMerged: toggle('--fill-merged', 'repeat the value of merged cells in each of them', WORKBOOK),
  skipHidden: toggle('--skip-hidden', "leave out a worksheet's hidden rows and columns", WORKBOOK),
  table: valued(
    '--table <n|text>',
    'the table to read: its position, or text in its id, caption or header',
    NAME_OR_INDEX,
    { needs: ['tables', 'workbook'] },
  ),
  widths: valued(
    '--widths <n,n,…>',
    'the widths of the columns of fixed-width text',
    listOf('an array of widths', atLeast(1)),
    {
      needs: ['aligned'],
      parse: (text) => list(text).map((width) => wholeNumber(width.trim(), 1)),
    },
  ),
  dumpDialect: choice('--dump-dialect <database>', 'pgcopy: the database that wrote it', ['postgres', 'mysql'], {
    needs: ['dump'],
  }),
  jsonPath: valued('--json-path <a.b>', 'where the array of rows is in a JSON document', STRING, JSON_INPUT),
  jsonShape: choice(
    '--json-shape <shape>',
    'JSON that is an object of records, an object of columns, or columns with data',
    ['map', 'columns', 'split'],
    JSON_INPUT,
  ),
  explode: valued(
    '--explode <a.b>',
    "a row for each item of a nested JSON array, with its parent's fields",
    STRING,
    JSON_INPUT,
  ),
};

export const SYNTAX_OPTIONS: OptionGroup<SyntaxOptions> = {
  delimiter: valued(
    '-d, --delimiter <string>',
    'any string; \\t and words such as tab and semicolon are understood',
    STRING,
    TOKEN,
  ),
  quote: {
    ...DELIMITED,
    rule: either(STRING, oneOf(false)),
    flags: [
      { syntax: '--quote <char>', description: 'the quote character (default: ")', parse: token },
      {
        syntax: '--no-quote',
        description: 'read quotes as text',
        conflicts: ['--quote', '--lazy-quotes'],
        parse: () => false,
      },
    ],
  },
  escape: valued('--escape <char>', 'the character that escapes a quote; by default a quote is doubled', STRING, TOKEN),
  newline: valued(
    '--newline <string>',
    'the record ending; by default LF, CRLF and CR all end a record',
    STRING,
    TOKEN,
  ),
  comment: valued('--comment <string>', 'skip lines that start with this', STRING, TOKEN),
  skipInitialSpace: {
    rule: BOOLEAN,
    flags: [
      { syntax: '--skip-initial-space', description: 'take spaces after a delimiter as part of it', parse: () => true },
      {
        syntax: '--keep-initial-space',
        description: 'take spaces after a delimiter as part of the value',
        conflicts: ['--skip-initial-space'],
        parse: () => false,
      },
    ],
  },
  trim: {
    step: TRIM,
    rule: oneOf(true, false, 'start'),
    flags: [
      { syntax: '--trim', description: 'strip spaces and tabs from both ends of each cell', parse: () => true },
      {
        syntax: '--trim-start',
        description: 'strip the start of each cell only',
        conflicts: ['--trim'],
        parse: () => 'start',
      },
    ],
  },
  trimChars: valued('--trim-chars <chars>', 'strip these characters', STRING, { parse: unescaped, step: TRIM }),
  encoding: valued('--encoding <name>', 'UTF-8, UTF-16, UTF-32 or a code page such as windows-1252', STRING, {
    needs: ['text', 'code-page'],
  }),
  lazyQuotes: toggle('--lazy-quotes', 'read a stray quote inside a quoted field as text', DELIMITED),
  strict: toggle('--strict', 'detect and mend nothing: RFC 4180 and UTF-8'),
  sample: valued('--sample <size>', 'the bytes that detection looks at (default: 256K)', atLeast(1), SIZE),
  maxRecordSize: valued('--max-record-size <size>', 'refuse larger records (default: 64M)', atLeast(1), SIZE),
};

function rowWidths(text: string): NonNullable<LayoutOptions['fields']> {
  if (text === 'any') return text;
  const shape = 'a width such as 5, a range such as 3-5, or any';
  const [min, max = Infinity] = range(text, (bound) => wholeNumber(bound, 1), shape);
  return text.includes('-') ? { min, max } : min;
}

export const LAYOUT_OPTIONS: OptionGroup<LayoutOptions> = {
  header: {
    rule: oneOf(true, false, 'infer'),
    flags: [
      {
        syntax: '--no-header',
        description: 'the first row is data',
        conflicts: ['--infer-header'],
        parse: () => false,
      },
      { syntax: '--infer-header', description: 'judge whether the first row is a header', parse: () => 'infer' },
    ],
  },
  headerRows: valued('--header-rows <n>', 'join this many header rows with a space', INDEX, COUNT),
  names: valued<readonly string[]>('--names <a,b,…>', "name the columns, in place of the header's names", STRINGS, {
    parse: list,
  }),
  skipLines: valued('--skip-lines <n>', 'the lines above the header (default: detected)', INDEX, COUNT),
  skipFooter: valued('--skip-footer <n>', 'leave out the last rows', INDEX, COUNT),
  skipEmptyRows: toggle('--skip-empty-rows', 'leave out rows whose cells are all empty', {
    step: { phase: 'reading', module: skipEmptyRows },
  }),
  fields: valued(
    '--fields <n|min-max|any>',
    'enforce a row width; with a range or any, rows keep their own',
    either(atLeast(1), numberPair('{ min, max }', 'min', 'max', BOUND), oneOf('any')),
    { parse: rowWidths },
  ),
};

export const BAD_ROW_OPTIONS: OptionGroup<BadRowOptions> = {
  onError: choice('--on-error <action>', 'stop at a bad row (the default), drop it, or mend it', [
    'fail',
    'skip',
    'repair',
  ]),
};
