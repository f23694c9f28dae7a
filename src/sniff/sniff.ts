import { statSync } from 'node:fs';
import type { Context } from '../context.js';
import type { CsvReader } from '../csv/reader.js';
import { CsvjetError } from '../errors.js';
import type { InputSpec } from '../io/input.js';
import { type Notice, Notices } from '../notices.js';
import type { InputOptions } from '../options.js';
import { checkOptions } from '../pipeline/check.js';
import { openSource } from '../pipeline/open.js';
import { filterRows } from '../table/filters.js';
import { deriveTable } from '../table/table.js';
import { describeColumns } from '../types/describe.js';
import type { SniffResult } from './result.js';
import { RowCounter } from './row-count.js';

export type { SniffResult };

export interface SniffRequest {
  /** Reads the whole input to count its rows. */
  count?: boolean;
  /** Reads the whole input for the columns' types too, so that every row fits them. A bad row is then an error. */
  whole?: boolean;
}

type Layout = Pick<SniffResult, 'dialect' | 'skipLines' | 'headerRows' | 'quote' | 'newline'>;

function describeLayout({ plan, detection }: CsvReader, options: InputOptions, notices: Notices): Layout {
  const { dialect, skipLines, headerRows } = plan.layout;
  const isStated = typeof options.header === 'boolean' || options.headerRows !== undefined || options.strict;
  const header = isStated || headerRows === 0 ? headerRows > 0 : detection.looksLikeHeader();
  if (!header && headerRows > 0 && plan.header.length > 0) {
    const message = 'the first row looks like data, but is read as the header';
    notices.tell({ code: 'doubtful-header', line: plan.headerLine, message, hint: '--no-header reads it as data' });
  }
  return {
    dialect: {
      delimiter: dialect.delimiter,
      quoteChar: dialect.quote,
      doubleQuote: dialect.escape === undefined,
      escapeChar: dialect.escape,
      commentChar: dialect.comment,
      lineTerminator: dialect.newline ?? detection.lineEnd,
      skipInitialSpace: dialect.skipInitialSpace ?? false,
      header,
    },
    skipLines,
    headerRows,
    quote: dialect.quote === undefined ? false : undefined,
    newline: dialect.newline,
  };
}

async function examine(spec: InputSpec, base: Context, request: SniffRequest): Promise<SniffResult> {
  const { options } = base;
  const notes: SniffResult['notes'] = [];
  const notices = new Notices(({ code, message, line, count, hint }: Notice) => {
    const known = notes.find((note) => note.code === code);
    if (known) known.count += count;
    else notes.push({ code, message, line, count, hint });
  });
  let taken = 0;
  const context: Context = {
    ...base,
    options: { ...options, onError: options.onError ?? (request.whole ? undefined : 'skip') },
    notices,
    progress(bytes) {
      taken += bytes;
      base.progress?.(bytes);
    },
  };
  const { table: source, input } = await openSource(spec, context);
  try {
    const table = filterRows(source, options);
    const counter = new RowCounter(table);
    const counted = deriveTable(table, { read: () => counter.batches() });
    const { fields } = await describeColumns(counted, context, { whole: request.whole });
    const stated = table === source ? source.rowCount : undefined;
    const rows =
      stated !== undefined
        ? { rows: stated, rowsExact: true }
        : await (request.count || request.whole ? counter.countAll() : counter.estimate(source, input, () => taken));
    const layout = source.csv
      ? describeLayout(source.csv, options, notices)
      : { dialect: null, skipLines: source.skipLines ?? 0 };
    const text = source.encoding?.();
    notices.flush();
    const result: SniffResult = {
      file: input.name,
      format: source.format,
      compression: input.compression ?? null,
      encoding: text?.encoding ?? null,
      bom: (text?.bomLength ?? 0) > 0,
      ...layout,
      sheet: options.sheet,
      table: options.table,
      jsonPath: options.jsonPath,
      tables: source.tables,
      fields,
      ...rows,
      confidence: Math.round((source.csv?.detection.confidence ?? 1) * 100) / 100,
      notes,
    };
    // The result is the JSON report itself, so it has no properties that are undefined.
    return JSON.parse(JSON.stringify(result));
  } finally {
    await source.close();
  }
}

/**
 * Says what an input is. Notices go into the result's `notes`, and not to the context. Bad rows are noted and not
 * counted, unless the options say otherwise: a file with faults is the one that people most want described.
 */
export async function sniffInput(spec: InputSpec, context: Context, request: SniffRequest = {}): Promise<SniffResult> {
  const { options } = context;
  checkOptions(options);
  try {
    return await examine(spec, context, request);
  } catch (error) {
    // A header with a bad quote cannot be skipped. A file, unlike a pipe, can be read again to mend it.
    const isBadQuote = error instanceof CsvjetError && ['stray-quote', 'unclosed-quote'].includes(error.code);
    const mayMend = !request.whole && !options.strict && options.onError === undefined;
    if (!isBadQuote || !mayMend || !('path' in spec) || !statSync(spec.path).isFile()) throw error;
    const result = await examine(spec, { ...context, options: { ...options, onError: 'repair' } }, request);
    const { code, message, line } = error;
    const note = { code, message, line, count: 1, hint: 'it is described as --on-error repair reads it' };
    return { ...result, notes: [note, ...result.notes] };
  }
}
