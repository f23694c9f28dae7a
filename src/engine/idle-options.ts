import type { Events } from '../base/events.js';
import type { Options, OutputFormat } from '../base/options.js';
import type { Table } from '../base/table/table.js';

/** An option that only some formats have: its key, its flag, and those formats. */
type Scope = readonly [key: keyof Options, flag: string, formats: readonly OutputFormat[]];

const DELIMITED = ['csv', 'tsv'] as const;
const JSON_LIKE = ['json', 'jsonl'] as const;
const TEXT = [...DELIMITED, ...JSON_LIKE, 'html', 'markdown'] as const;

const INPUT_SCOPES: readonly Scope[] = [
  ['delimiter', '--delimiter', DELIMITED],
  ['quote', '--quote or --no-quote', DELIMITED],
  ['escape', '--escape', DELIMITED],
  ['newline', '--newline', DELIMITED],
  ['comment', '--comment', DELIMITED],
  ['lazyQuotes', '--lazy-quotes', DELIMITED],
  ['encoding', '--encoding', TEXT],
  ['sheet', '--sheet', ['xlsx']],
  ['table', '--table', [...DELIMITED, 'html', 'markdown']],
  ['jsonPath', '--json-path', JSON_LIKE],
];

const OUTPUT_SCOPES: readonly Scope[] = [
  ['outDelimiter', '--out-delimiter', DELIMITED],
  ['outQuote', '--out-quote', DELIMITED],
  ['outEscape', '--out-escape', DELIMITED],
  ['outNewline', '--out-newline or --crlf', DELIMITED],
  ['quoteStyle', '--quote-style', DELIMITED],
  // A workbook has what these two ask for: its text is never a formula.
  ['excel', '--excel', [...DELIMITED, 'xlsx']],
  ['escapeFormulas', '--escape-formulas', [...DELIMITED, 'xlsx']],
  ['outEncoding', '--out-encoding', [...TEXT, 'table']],
  ['arrays', '--arrays', JSON_LIKE],
  ['nest', '--nest', JSON_LIKE],
  ['omitEmpty', '--omit-empty', JSON_LIKE],
  ['maxWidth', '--max-width', ['table']],
  ['wrap', '--wrap', ['table']],
];

function noteIdle(side: 'input' | 'output', used: readonly OutputFormat[], options: Options, events: Events): void {
  for (const [key, flag, formats] of side === 'input' ? INPUT_SCOPES : OUTPUT_SCOPES) {
    const isGiven = options[key] !== undefined && (options[key] !== false || key === 'quote');
    if (!isGiven || used.some((format) => formats.includes(format))) continue;
    events.tellEach({
      code: 'idle-option',
      message: `${flag} has no effect on ${[...new Set(used)].join(' or ')} ${side}`,
      hint: `it goes with ${side === 'input' ? '--from' : '--to'} ${formats.join(', ')}`,
    });
  }
}

/** Tells of input options that none of the inputs' formats has. An empty input has no format to speak of. */
export function noteIdleInputOptions(tables: readonly Table[], options: Options, events: Events): void {
  const formats = tables.filter(({ header }) => header.length > 0).map(({ format }) => format);
  if (formats.length > 0) noteIdle('input', formats, options, events);
}

/** Tells of output options that the format lacks. */
export function noteIdleOutputOptions(format: OutputFormat, options: Options, events: Events): void {
  noteIdle('output', [format], options, events);
}
