import type { Context } from '../context.js';
import { openText } from '../encoding/decode.js';
import { CsvjetError, usageError } from '../errors.js';
import type { SourceTable } from '../formats/format.js';
import { readAt } from '../io/file-source.js';
import { openInput } from '../io/input.js';
import { chunksOf } from '../io/source.js';
import type { OutputOptions } from '../options.js';
import { uniqueNames } from '../table/names.js';
import { ABSENT, readWithExtras } from '../table/project.js';
import { deriveTable, type Table } from '../table/table.js';
import { plural, quoted } from '../text.js';
import { openSource } from './open.js';

/** How to write rows so that they continue an existing file. */
export interface Continuation {
  table: Table;
  options: OutputOptions;
  /** A line end, if the file lacks its last one. */
  prefix: string;
}

const TAIL_SIZE = 256;

/** The last bytes of a file's text, and its encoding. */
async function readTail(path: string, context: Context): Promise<{ tail: string; encoding: string }> {
  const input = await openInput({ path }, context);
  const text = await openText(input, context);
  try {
    let tail = Buffer.alloc(0);
    if (input.file && text.isVerbatim) {
      tail = Buffer.alloc(Math.min(TAIL_SIZE, input.file.size - text.bomLength));
      readAt(input.file.fd, path, tail, input.file.size - tail.length);
    } else {
      for await (const chunk of chunksOf(text.source)) tail = Buffer.concat([tail, chunk]).subarray(-TAIL_SIZE);
    }
    return { tail: tail.toString(), encoding: text.encoding };
  } finally {
    await text.source.close();
  }
}

/** The table with the existing file's columns, in its order. Without a header on either side, positions count. */
function alignColumns(table: Table, existing: SourceTable, byName: boolean, { notices }: Context): Table {
  const { file, header } = existing;
  const names = uniqueNames(table.header);
  const targets = byName ? uniqueNames(header) : names;
  const unknown = names.find((name) => !targets.includes(name));
  if (unknown !== undefined || (!byName && names.length !== header.length)) {
    const cause = byName
      ? `no column ${quoted(unknown ?? '')}`
      : `${plural(header.length, 'column')}, not ${names.length}`;
    throw new CsvjetError('unknown-column', `cannot append: the file has ${cause}`, {
      file,
      hint: '--columns and --rename make the new rows fit; --omit-header appends by position to a file with no header',
    });
  }
  const lacking = targets.find((name) => !names.includes(name));
  if (lacking !== undefined) {
    const message = `the new rows have no column ${quoted(lacking)}: its cells are left empty`;
    notices.tell({ code: 'missing-column', file, line: 1, message, hint: '--rename can supply it' });
  }
  const spare = new Array<number>(existing.csv?.plan.layout.spareColumns ?? 0).fill(ABSENT);
  const columns = [...targets.map((name) => (names.includes(name) ? names.indexOf(name) : ABSENT)), ...spare];
  return deriveTable(table, {
    header: columns.map((column) => table.header[column] ?? ''),
    types: undefined,
    read: (request) => readWithExtras(table, { ...request, columns }),
  });
}

/** Studies the file at `path`, which is not empty, for `--append`. */
export async function continueFile(table: Table, path: string, context: Context): Promise<Continuation> {
  const { options } = context;
  const {
    outDelimiter: delimiter,
    outQuote: quote,
    outEscape: escapeChar,
    outEncoding: encoding,
    outNewline,
  } = options;
  const newline = outNewline === undefined || /^[\r\n]+$/.test(outNewline) ? undefined : outNewline;
  const from = options.to === 'jsonl' ? 'jsonl' : undefined;
  const reading = {
    notices: context.notices,
    options: { from, delimiter, quote, escape: escapeChar, encoding, newline },
  } as const;
  const { tail, encoding: outEncoding } = await readTail(path, reading);
  const lacksEnd = tail !== '' && (newline === undefined ? !/[\r\n]$/.test(tail) : !tail.endsWith(newline));
  const common = { outEncoding, bom: 'never' } as const;
  if (from) return { table, options: common, prefix: lacksEnd ? '\n' : '' };

  const { table: existing } = await openSource({ path }, reading);
  await existing.close();
  if (existing.format === 'jsonl' && options.to === undefined) {
    return { table, options: { ...common, to: 'jsonl' }, prefix: lacksEnd ? '\n' : '' };
  }
  if (!existing.csv) throw usageError(`--append adds to CSV, TSV and JSON Lines, but ${path} holds ${existing.format}`);
  if (existing.header.length === 0) return { table, options: common, prefix: '' };
  const { dialect } = existing.csv.plan.layout;
  const lineEnd = dialect.newline ?? existing.csv.detection.lineEnd;
  const byName =
    table.hasHeader && (!options.omitHeader || table.header.every((name) => existing.header.includes(name)));
  return {
    table: table.header.length === 0 ? table : alignColumns(table, existing, byName, context),
    options: {
      ...common,
      to: 'csv',
      omitHeader: true,
      outDelimiter: dialect.delimiter,
      outQuote: dialect.quote,
      outEscape: dialect.escape,
      outNewline: lineEnd,
    },
    prefix: lacksEnd ? lineEnd : '',
  };
}
