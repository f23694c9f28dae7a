import { choice, type FlagGroup } from './flag.js';
import { INPUT_FORMATS } from './input.js';
import { token, wholeNumber } from './values.js';

export const outputFlags: FlagGroup = {
  title: 'Output',
  flags: [
    choice('-t, --to <format>', 'the output format', 'to', [...INPUT_FORMATS, 'table']),
    {
      syntax: '-o, --output <file>',
      description: 'write to a file, replaced only on success; its extension picks the format, and .gz compresses',
      completes: 'file',
      apply: (output) => ({ output: output === '-' ? undefined : output }),
    },
    {
      syntax: '--append',
      description: "add rows to -o, in that file's dialect and column order",
      apply: () => ({ append: true }),
    },
    {
      syntax: '-D, --out-delimiter <string>',
      description: 'the delimiter to write',
      apply: (value) => ({ outDelimiter: token(value) }),
    },
    { syntax: '--out-quote <char>', description: 'the quote to write', apply: (value) => ({ outQuote: token(value) }) },
    {
      syntax: '--out-escape <char>',
      description: 'escape a quote with this, in place of doubling it',
      apply: (value) => ({ outEscape: token(value) }),
    },
    {
      syntax: '--out-newline <string>',
      description: 'the record ending to write (default: LF)',
      apply: (value) => ({ outNewline: token(value) }),
    },
    {
      syntax: '--crlf',
      description: 'end records with CRLF',
      conflicts: ['--out-newline'],
      apply: () => ({ outNewline: '\r\n' }),
    },
    choice('--quote-style <style>', 'which values to quote (default: minimal)', 'quoteStyle', [
      'minimal',
      'all',
      'nonnumeric',
      'original',
      'never',
    ]),
    {
      syntax: '--out-encoding <name>',
      description: 'the encoding to write (default: UTF-8)',
      apply: (outEncoding) => ({ outEncoding }),
    },
    choice('--bom <when>', 'write a byte order mark; auto does so for utf-16 and utf-32 only', 'bom', [
      'auto',
      'always',
      'never',
    ]),
    { syntax: '--omit-header', description: 'write no header', apply: () => ({ omitHeader: true }) },
    {
      syntax: '--excel',
      description: 'write for Excel: a BOM, CRLF and --escape-formulas',
      apply: () => ({ excel: true }),
    },
    {
      syntax: '--escape-formulas',
      description: "put ' before text that a spreadsheet would run as a formula",
      apply: () => ({ escapeFormulas: true }),
    },
    { syntax: '--arrays', description: 'JSON: rows as arrays, the header first', apply: () => ({ arrays: true }) },
    { syntax: '--nest', description: 'JSON: a.b names as nested objects', apply: () => ({ nest: true }) },
    { syntax: '--omit-empty', description: 'JSON: no keys for empty cells', apply: () => ({ omitEmpty: true }) },
    {
      syntax: '--max-width <n>',
      description: "table: the width to fit (default: the terminal's)",
      apply: (value) => ({ maxWidth: wholeNumber(value, 1) }),
    },
    {
      syntax: '--wrap',
      description: 'table: wrap long cells in place of clipping them',
      apply: () => ({ wrap: true }),
    },
  ],
};
