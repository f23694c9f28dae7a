// The options that say how a table is written.
import type { OutputOptions, ScreenOptions } from '../../base/options.js';
import { atLeast, either, oneOf, STRING } from '../../base/rules.js';
import { OUTPUT_FORMATS } from '../registry.js';
import { token, wholeNumber } from './flag-values.js';
import { choice, type OptionGroup, toggle, valued } from './option.js';
import { TYPES_STEP } from './types.js';

const TOKEN = { needs: ['delimited'], parse: token } as const;
/** A workbook has what the options against formulas ask for: its text is never one. */
const SPREADSHEET = { needs: ['delimited', 'workbook'] } as const;
const JSON_OUTPUT = { needs: ['json'] } as const;
const SCREEN = { needs: ['screen'] } as const;

export const OUTPUT_OPTIONS: OptionGroup<OutputOptions> = {
  to: choice('-t, --to <format>', 'the output format', OUTPUT_FORMATS),
  append: toggle('--append', "add rows to -o, in that file's dialect and column order", {
    excludes: ['split', 'splitBy'],
  }),
  split: valued(
    '--split <n|file|sheet>',
    'write a table for each N rows, input file or worksheet; {} in -o names it',
    either(atLeast(1), oneOf('file', 'sheet')),
    {
      excludes: ['splitBy'],
      parse: (text) => (text === 'file' || text === 'sheet' ? text : wholeNumber(text, 1)),
    },
  ),
  splitBy: valued('--split-by <column>', "write a table for each of a column's values; {} in -o names it", STRING, {
    completes: 'column',
  }),
  outDelimiter: valued('-D, --out-delimiter <string>', 'the delimiter to write', STRING, TOKEN),
  outQuote: valued('--out-quote <char>', 'the quote to write', STRING, TOKEN),
  outEscape: valued('--out-escape <char>', 'escape a quote with this, in place of doubling it', STRING, TOKEN),
  outNewline: {
    rule: STRING,
    needs: ['delimited'],
    flags: [
      { syntax: '--out-newline <string>', description: 'the record ending to write (default: LF)', parse: token },
      { syntax: '--crlf', description: 'end records with CRLF', conflicts: ['--out-newline'], parse: () => '\r\n' },
    ],
  },
  quoteStyle: choice(
    '--quote-style <style>',
    'which values to quote (default: minimal)',
    ['minimal', 'all', 'nonnumeric', 'original', 'never'],
    { needs: ['delimited'] },
  ),
  outNull: valued('--out-null <string>', 'write null as this, and quote text that equals it', STRING, {
    needs: ['delimited'],
    step: TYPES_STEP,
  }),
  outDecimalChar: valued('--out-decimal-char <char>', 'the decimal separator to write in columns of numbers', STRING, {
    needs: ['untyped'],
    step: TYPES_STEP,
  }),
  outEncoding: valued('--out-encoding <name>', 'the encoding to write (default: UTF-8)', STRING, { needs: ['text'] }),
  bom: choice('--bom <when>', 'write a byte order mark; auto does so for utf-16 and utf-32 only', [
    'auto',
    'always',
    'never',
  ]),
  omitHeader: toggle('--omit-header', 'write no header'),
  excel: toggle('--excel', 'write for Excel: a BOM, CRLF and --escape-formulas', SPREADSHEET),
  escapeFormulas: toggle(
    '--escape-formulas',
    "put ' before text that a spreadsheet would run as a formula",
    SPREADSHEET,
  ),
  arrays: toggle('--arrays', 'JSON: rows as arrays, the header first', {
    ...JSON_OUTPUT,
    excludes: ['nest', 'omitEmpty'],
  }),
  nest: toggle('--nest', 'JSON: a.b names as nested objects', JSON_OUTPUT),
  omitEmpty: toggle('--omit-empty', 'JSON: no keys for empty cells', JSON_OUTPUT),
  outSheet: valued('--out-sheet <name>', 'xlsx: the name of the worksheet', STRING, { needs: ['workbook'] }),
  sqlDialect: choice(
    '--sql-dialect <database>',
    'SQL: the database (default: sqlite)',
    ['sqlite', 'postgres', 'mysql'],
    {
      needs: ['sql'],
    },
  ),
  outTable: valued('--out-table <name>', "SQL: the name of the table (default: the input's)", STRING, {
    needs: ['sql'],
  }),
  compression: choice(
    '--compression <codec>',
    'Parquet: how to compress (default: snappy)',
    ['snappy', 'zstd', 'gzip', 'none'],
    { needs: ['columnar'] },
  ),
};

export const SCREEN_OPTIONS: OptionGroup<Omit<ScreenOptions, 'color'>> = {
  maxWidth: valued('--max-width <n>', "table: the width to fit (default: the terminal's)", atLeast(1), {
    ...SCREEN,
    parse: (text) => wholeNumber(text, 1),
  }),
  wrap: toggle('--wrap', 'table: wrap long cells in place of clipping them', SCREEN),
};
