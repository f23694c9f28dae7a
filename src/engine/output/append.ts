// Works out how new rows must be written to continue a file: its format, dialect and order of columns.
import { CsvjetError, usageError } from '../../base/errors.js';
import { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import { type OptionKey, option } from '../../base/mention.js';
import type { InputOptions, Options, OutputOptions } from '../../base/options.js';
import { uniqueNames } from '../../base/table/names.js';
import { ABSENT, isIdentity, project } from '../../base/table/project.js';
import { deriveTable, type Table } from '../../base/table/table.js';
import { plural, quoted } from '../../base/text.js';
import { isDelimited } from '../../formats/csv/open.js';
import { type FileEnds, readEnds, surveyTable } from './existing-file.js';
import type { Packing } from './file-name.js';
import { firstKinds } from './written-types.js';

/** How to write rows so that they continue an existing file. */
export interface Continuation {
  table: Table;
  options: OutputOptions;
  /** A line end, if the file lacks its last one. */
  prefix: string;
  packing?: Packing;
}

interface Rows extends Pick<Continuation, 'table' | 'options'> {
  /** Whether the file's last row is incomplete, should it have no line end. */
  endsShort?: boolean;
}

export const PACKING_HINT = 'a .gz or .zst file takes more rows';

/** The table with the existing file's columns, in its order. Without a header on either side, positions count. */
function alignColumns(table: Table, existing: SourceTable, options: Options, events: Events): Table {
  if (table.header.length === 0) return table;
  const { file, header } = existing;
  const byName = table.hasHeader && (!options.omitHeader || table.header.every((name) => header.includes(name)));
  const names = uniqueNames(table.header);
  const targets = byName ? uniqueNames(header) : names;
  const unknown = names.find((name) => !targets.includes(name));
  if (unknown !== undefined || (!byName && names.length !== header.length)) {
    const cause = byName
      ? `no column ${quoted(unknown ?? '')}`
      : `${plural(header.length, 'column')}, not ${names.length}`;
    throw new CsvjetError('unknown-column', `cannot append: the file has ${cause}`, {
      file,
      hint: `${option('columns')} and ${option('rename')} make the new rows fit; ${option('omitHeader', true)} appends by position to a file with no header`,
    });
  }
  const lacking = targets.find((name) => !names.includes(name));
  if (lacking !== undefined) {
    const message = `the new rows have no column ${quoted(lacking)}: its cells are left empty`;
    events.tell({ code: 'missing-column', file, line: 1, message, hint: `${option('rename')} can supply it` });
  }
  const spare = new Array<number>(isDelimited(existing) ? existing.plan.layout.spareColumns : 0).fill(ABSENT);
  const columns = [...targets.map((name) => (names.includes(name) ? names.indexOf(name) : ABSENT)), ...spare];
  return deriveTable(table, {
    header: columns.map((column) => table.header[column] ?? ''),
    types: table.types && columns.map((column) => table.types?.[column] ?? { type: 'string' }),
    read: () =>
      isIdentity(columns, names.length)
        ? table.read()
        : project(table.read(), columns, table.ragged ? names.length : undefined),
  });
}

/** The output options describe the file too, where detection could not tell. */
function readingOptions(options: OutputOptions): InputOptions {
  const { outDelimiter, outQuote, outEscape, outEncoding, outNewline } = options;
  const newline = outNewline === undefined || /^[\r\n]+$/.test(outNewline) ? undefined : outNewline;
  return { delimiter: outDelimiter, quote: outQuote, escape: outEscape, encoding: outEncoding, newline };
}

/** The option that overrides each guess about the old rows. */
const OVERRIDES: Readonly<Record<string, OptionKey | undefined>> = {
  'guessed-encoding': 'outEncoding',
  'guessed-delimiter': 'outDelimiter',
  'guessed-quote': 'outQuote',
  'guessed-escape': 'outEscape',
};

/** Nothing is skipped or dropped in the old rows, so only the guesses that shape the new ones are passed on. */
function guessesOnly(events: Events): Events {
  return new Events({
    notice(notice) {
      const key = OVERRIDES[notice.code];
      if (key) events.tell({ ...notice, hint: `${option(key)} names the right one` });
    },
  });
}

/** The format to go on in. It must be the one asked for, if any is. */
function sharedFormat(path: string, { format, compression, head }: FileEnds, { to }: OutputOptions): 'csv' | 'jsonl' {
  if (compression !== undefined && compression !== 'gzip' && compression !== 'zstd') {
    throw usageError(`${option('append')} cannot add to ${path}, which is packed with ${compression}`, PACKING_HINT);
  }
  // One compact object is a document too, and a document may have a name that says lines.
  const isDocument = /^\s*(?:\{[ \t]*[\r\n]|\[[ \t]*[\r\n{[\]])/.test(head);
  const isLines = !isDocument && (format === 'jsonl' || (format === 'json' && /^\s*\{/.test(head)));
  if (!isLines && format !== 'csv' && format !== 'tsv') {
    throw usageError(
      `${option('append')} adds to CSV, TSV and JSON Lines, but ${path} holds ${isDocument ? 'json' : format}`,
    );
  }
  if (head.trim() === '') return (to ?? format) === 'jsonl' ? 'jsonl' : 'csv';
  if (to !== undefined && (to === 'jsonl') !== isLines) {
    throw usageError(
      `cannot append ${to} to ${path}, which holds ${format}`,
      `${option('to')} names the format of the new rows`,
    );
  }
  return isLines ? 'jsonl' : 'csv';
}

async function continueJsonLines(
  table: Table,
  path: string,
  { head, tail }: FileEnds,
  options: Options,
  events: Events,
): Promise<Rows> {
  if (head.trim() === '') return { table, options: { to: 'jsonl' } };
  const writtenKinds = await firstKinds(path, options, new Events());
  if (!/^\s*\[/.test(head)) {
    if (options.arrays) throw usageError(`cannot append ${option('arrays', true)} to ${path}, which holds objects`);
    return { table: { ...table, writtenKinds }, options: { to: 'jsonl' }, endsShort: !/\}\s*$/.test(tail) };
  }
  const { existing } = await surveyTable(path, { from: 'jsonl', encoding: options.outEncoding }, guessesOnly(events));
  return {
    table: { ...alignColumns(table, existing, options, events), writtenKinds },
    options: { to: 'jsonl', arrays: true, omitHeader: true },
  };
}

/** New rows keep their spelling, which may give a column two decimal marks. */
function noteDecimalMarks(table: Table, existing: SourceTable, { outDecimalChar }: Options, events: Events): void {
  const [old, added] = [existing, table].map(({ decimalMarks }) => decimalMarks?.commas ?? []);
  const name = table.header.find((label) => old.includes(label) || added.includes(label));
  if (name === undefined || outDecimalChar !== undefined || old.length > 0 === added.length > 0) return;
  const [commas, points] = old.length > 0 ? ['the file has', 'the new rows'] : ['the new rows have', 'the file'];
  events.tell({
    code: 'mixed-decimals',
    file: existing.file,
    message: `${commas} decimal commas in column ${quoted(name)}, and ${points} none`,
    hint: `${option('outDecimalChar', old.length > 0 ? ',' : '.')} respells the new numbers`,
  });
}

async function continueDelimited(table: Table, path: string, options: Options, events: Events): Promise<Rows> {
  const { existing, endsShort } = await surveyTable(path, readingOptions(options), guessesOnly(events));
  if (!isDelimited(existing) || existing.header.length === 0) return { table, options: {} };
  noteDecimalMarks(table, existing, options, events);
  const { delimiter, skipInitialSpace, quote, escape: outEscape, newline } = existing.plan.layout.dialect;
  return {
    table: alignColumns(table, existing, options, events),
    options: {
      to: 'csv',
      omitHeader: true,
      outEncoding: existing.encoding?.().encoding,
      outDelimiter: skipInitialSpace && !delimiter.endsWith(' ') ? `${delimiter} ` : delimiter,
      outQuote: quote,
      outEscape,
      outNewline: newline ?? existing.detection.lineEnd,
    },
    endsShort,
  };
}

/** Studies the file at `path`, which is not empty, for `--append`. */
export async function continueFile(
  table: Table,
  path: string,
  options: Options,
  events: Events,
): Promise<Continuation> {
  const reading = readingOptions(options);
  const ends = await readEnds(path, reading, guessesOnly(events));
  const rows =
    sharedFormat(path, ends, options) === 'jsonl'
      ? await continueJsonLines(table, path, ends, options, events)
      : await continueDelimited(table, path, options, events);
  const { newline } = reading;
  const isEnded = ends.tail === '' || (newline ? ends.tail.endsWith(newline) : /[\r\n]$/.test(ends.tail));
  if (!isEnded && rows.endsShort) {
    const message = 'the last row is incomplete and has no line end, as after a write that was cut off';
    events.tell({
      code: 'torn-row',
      file: path,
      message,
      hint: 'the new rows start below it: mend or remove that row',
    });
  }
  return {
    table: rows.table,
    options: { outEncoding: ends.encoding, bom: 'never', ...rows.options },
    prefix: isEnded || table.header.length === 0 ? '' : (rows.options.outNewline ?? '\n'),
    packing: ends.compression as Packing | undefined,
  };
}
