import { CsvjetError, usageError } from '../base/errors.js';
import type { Events, Notice } from '../base/events.js';
import { host } from '../base/host.js';
import { type InputSpec, inputName } from '../base/io/input.js';
import { byHost, option } from '../base/mention.js';
import type { InputOptions, Options } from '../base/options.js';
import { deriveTable, type Table } from '../base/table/table.js';
import { firstTable } from '../engine/input/expand.js';
import { holdSource, type OpenSource } from '../engine/input/sources.js';
import { planSource } from '../engine/open.js';
import { checkOptions } from '../engine/options/check.js';
import type { DelimitedTable } from '../formats/csv/open.js';
import { isDelimited } from '../formats/csv/open.js';
import { describeColumns } from '../values/describe.js';
import type { SniffResult } from './result.js';
import { RowCounter } from './row-count.js';
import type { Survey } from './survey.js';

export type { SniffResult };

export interface SniffRequest {
  /** Reads the whole input to count its rows. */
  count?: boolean;
  /** Reads the whole input for the columns' types too, so that every row fits them. A bad row is then an error. */
  whole?: boolean;
  /** Reads the whole input, and gives each field its statistics. */
  stats?: boolean;
  /** Takes all the rows, for a schema of several inputs. The result then has no fields. */
  survey?: Survey;
  /** Gives the table to read in place of the input's, so that a draft sees the rows too. */
  observe?(table: Table): Table;
}

type SniffedSyntax = Pick<SniffResult, 'dialect' | 'skipLines' | 'headerRows' | 'quote' | 'newline'>;

function describeSyntax({ plan, detection }: DelimitedTable, options: InputOptions, events: Events): SniffedSyntax {
  const { dialect, skipLines, headerRows } = plan.layout;
  const isStated = typeof options.header === 'boolean' || options.headerRows !== undefined || options.strict;
  const header = isStated || headerRows === 0 ? headerRows > 0 : detection.looksLikeHeader();
  if (!header && headerRows > 0 && plan.header.length > 0) {
    const message = 'the first row looks like data, but is read as the header';
    events.tell({
      code: 'doubtful-header',
      line: plan.headerLine,
      message,
      hint: `${option('header', false)} reads it as data`,
    });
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

type Contents = Pick<SniffResult, 'fields' | 'rows' | 'rowsExact'>;

/** The result is the JSON report itself, so it has no properties that are undefined. */
const asJson = <T>(value: T): T => JSON.parse(JSON.stringify(value));

async function surveyTable(table: Table, options: Options, events: Events, shared?: Survey): Promise<Contents> {
  const survey = shared ?? new (await import('./survey.js')).Survey(false, true);
  try {
    // A schema says by its types what the notices of inference would.
    const rows = await survey.add(table, options, shared ? events.muted() : events);
    const fields = shared
      ? []
      : Array.from(survey.finish(), ({ name, field, stats }) => asJson({ name, ...field, stats }));
    return { fields, rows, rowsExact: true };
  } finally {
    if (!shared) survey.close();
  }
}

/** `taken` tells how much of the input has been fetched. */
async function sampleTable(
  table: Table,
  { table: source, input }: OpenSource,
  options: Options,
  { count, whole }: SniffRequest,
  taken: () => number,
): Promise<Contents> {
  const counter = new RowCounter(table);
  const { fields } = await describeColumns(deriveTable(table, { read: () => counter.batches() }), options, { whole });
  const stated = options.skipFooter || options.skipEmptyRows ? undefined : source.rowCount;
  if (stated !== undefined) return { fields, rows: stated, rowsExact: true };
  return { fields, ...(await (count || whole ? counter.countAll() : counter.estimate(source, input, taken))) };
}

async function examine(spec: InputSpec, given: Options, base: Events, request: SniffRequest): Promise<SniffResult> {
  const notes: SniffResult['notes'] = [];
  function notice({ code, message, line, count, hint }: Notice): void {
    const known = notes.find((note) => note.code === code);
    if (known) known.count += count;
    else notes.push({ code, message, line, count, hint });
  }
  let taken = 0;
  const options = { ...given, onError: given.onError ?? (request.whole ? undefined : 'skip') };
  const events = base.with({
    notice,
    progress(bytes) {
      taken += bytes;
      base.progress?.(bytes);
    },
  });
  const { spec: first, members } = await firstTable(spec, options, events);
  const held = await holdSource(first, options, events);
  const opened = await held.open();
  const { table: source, input } = opened;
  let table: Table = source;
  try {
    table = await planSource(held, options, events);
    table = request.observe?.(table) ?? table;
    const contents = await (request.stats || request.survey
      ? surveyTable(table, options, events, request.survey)
      : sampleTable(table, opened, options, request, () => taken));
    const syntax = isDelimited(source)
      ? describeSyntax(source, options, events)
      : { dialect: null, skipLines: source.skipLines ?? 0 };
    const text = source.encoding?.();
    events.flush();
    const result: SniffResult = {
      file: members ? inputName(spec) : input.name,
      format: source.format,
      compression: input.compression ?? null,
      encoding: text?.encoding ?? null,
      bom: (text?.bomLength ?? 0) > 0,
      ...syntax,
      sheet: options.sheet,
      table: options.table,
      jsonPath: options.jsonPath,
      tables: source.tables?.map((summary) => ({ ...summary, index: summary.position - 1 })),
      member: members?.[0],
      members,
      ...contents,
      confidence: Math.round((isDelimited(source) ? source.detection.confidence : 1) * 100) / 100,
      notes,
    };
    // The statistics of a wide table are too large to copy.
    return request.stats ? { ...asJson({ ...result, fields: [] }), fields: result.fields } : asJson(result);
  } finally {
    await table.close();
  }
}

/**
 * Says what an input is. Notices go into the result's `notes`, and not to the context. Bad rows are noted and not
 * counted, unless the options say otherwise: a file with faults is the one that people most want described.
 */
export async function sniffInput(
  spec: InputSpec,
  options: Options,
  events: Events,
  request: SniffRequest = {},
): Promise<SniffResult> {
  checkOptions(options);
  const choice = options.where === undefined ? options.columns !== undefined && option('columns') : option('where');
  if (choice && !request.stats)
    throw usageError(
      `sniff takes ${choice} only with ${byHost('--stats', 'stats: true')}`,
      'without that, it describes the whole file',
    );
  try {
    return await examine(spec, options, events, request);
  } catch (error) {
    // A header with a bad quote cannot be skipped. A file, unlike a pipe, can be read again to mend it.
    const isBadQuote = error instanceof CsvjetError && ['stray-quote', 'unclosed-quote'].includes(error.code);
    const mayMend = !request.whole && !options.strict && options.onError === undefined;
    if (!isBadQuote || !mayMend || !('path' in spec) || host().files.status(spec.path)?.kind !== 'file') throw error;
    const result = await examine(spec, { ...options, onError: 'repair' }, events, request);
    const { code, message, line } = error;
    const note = { code, message, line, count: 1, hint: `it is described as ${option('onError', 'repair')} reads it` };
    return { ...result, notes: [note, ...result.notes] };
  }
}
