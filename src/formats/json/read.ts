import { CsvjetError, usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import type { ByteSource } from '../../base/io/source.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { makeHeader } from '../../base/table/header.js';
import { plainNames } from '../../base/table/selector.js';
import type { ReadRequest } from '../../base/table/table.js';
import { nearest, plural, quoted } from '../../base/text.js';
import { openText } from '../../encoding/decode.js';
import { gridTable } from '../common/grid.js';
import { replayable } from '../common/replay.js';
import { noteMissingPath, noteNamesApart } from './advice.js';
import type { Fields } from './fields.js';
import { Pass } from './pass.js';
import { survey } from './survey.js';

/** With more columns than this for each byte of a row, the empty cells would cost the kernels more than they save. */
const SPARSE_COLUMNS_PER_BYTE = 8;

/** Tells of names in `--columns` that no row had, or that turned up after a like key had been taken for them. */
function noteUnseen(fields: Fields, file: string, options: Options, events: Events): void {
  const seen = fields.names;
  const late = plainNames(options.columns ?? [])?.find((name) => !fields.wanted?.includes(name) && seen.includes(name));
  if (late !== undefined && late !== options.sourceColumn) {
    events.count('loose-column', file, () => ({
      message: `the key ${quoted(late)} was left out: the first row has one like it, which was taken for it`,
      hint: 'name both in --columns',
    }));
  }
  const [first, ...others] = fields.columns().filter(({ held }) => held === 0);
  if (!first || options.ignoreMissing) return;
  const suggestion = nearest(first.name, seen);
  const more = others.length > 0 ? ` (nor ${plural(others.length, 'other name')})` : '';
  events.count('missing-column', file, () => ({
    message: `no row that was read has the key ${quoted(first.name)}${more}: its cells are left empty`,
    hint: `${suggestion === undefined ? '' : `the nearest key is ${quoted(suggestion)}; `}--ignore-missing allows it`,
  }));
}

/** A pass's batches, and then the notices that need all of them. */
async function* rowsOf(pass: Pass, limit: number, options: Options, events: Events): AsyncGenerator<Batch> {
  for await (const batch of pass.batches(limit)) {
    noteNamesApart(pass.finder, options, events);
    yield batch;
  }
  noteNamesApart(pass.finder, options, events);
  if (pass.isAtEnd) noteMissingPath(pass.finder, options, events);
}

/** Reads `json` and `jsonl` alike: a first pass finds the header, and a second the rows. */
export async function read(input: Input, given: Options, events: Events): Promise<SourceTable> {
  const file = input.name;
  const text = await openText(input, given, events);
  const { skipLines, jsonPath, from, jsonShape, explode } = given;
  const reshaper = (jsonShape ?? explode) === undefined ? undefined : await import('./reshape/source.js');
  // Inside one array of arrays there are no lines to speak of, so `--skip-lines` counts rows, as in a worksheet.
  const skipsRows =
    !!skipLines && !reshaper && (jsonPath !== undefined || /^\s*\[\s*\[/.test(String(await text.source.fill(64))));
  const options = { ...given, skipLines: skipsRows || reshaper ? 0 : skipLines };
  if (reshaper) Object.assign(options, { jsonPath: undefined, from: 'jsonl' });
  const origin = { file, text };
  const rowText = (bytes: ByteSource, heard: Events): ByteSource =>
    reshaper?.reshaped(bytes, origin, given, heard) ?? bytes;
  const replay = replayable(input, text, options, events);
  try {
    const {
      shape,
      isLines,
      fields,
      rowLimit,
      rowSize = Infinity,
    } = await survey(rowText(replay, events.muted()), origin, options, events);
    const source = rowText(await replay.rewind(), events);
    const common = {
      file,
      format: (reshaper ? from === 'jsonl' : isLines) || (!shape && from === 'jsonl') ? 'jsonl' : 'json',
      typed: true,
      pace: input.source.pace,
      encoding: () => text,
      async close() {
        await source.close();
        await replay.close();
      },
    } as const;

    if (shape === 'array') {
      const rows = rowsOf(new Pass(source, origin, { fields }, options, events), Infinity, options, events);
      const gridOptions = { ...given, skipLines: skipsRows ? skipLines : 0 };
      return { ...common, ...(await gridTable({ ...common, rows }, gridOptions, events)) };
    }
    if (skipsRows && shape) throw usageError('--skip-lines with --json-path needs rows of arrays', '--skip drops rows');

    const found = fields.columns();
    const labels = found.map(({ name }) => name);
    const { header, hasHeader } = makeHeader(found.length > 0 ? [labels] : [], found.length, options);

    async function* readRows({ columns, limit = Infinity, sparse }: ReadRequest = {}): AsyncGenerator<Batch> {
      const isSparse = sparse && !columns && header.length > SPARSE_COLUMNS_PER_BYTE * rowSize;
      const plan = { fields, isSparse, columns: (columns ?? [...header.keys()]).map((column) => found[column]) };
      const known = fields.all.length;
      const pass = new Pass(source, origin, plan, options, events);
      try {
        for await (const batch of rowsOf(pass, Math.min(limit, rowLimit), options, events)) {
          if (!fields.wanted && fields.all.length > known) {
            throw new CsvjetError('source-error', 'the file got new keys while it was being read', { file });
          }
          if (header.length > 0 || columns) yield batch;
        }
      } finally {
        const isDone = pass.isAtEnd || pass.rowCount >= limit;
        if (fields.wanted && isDone && pass.rowCount > 0) noteUnseen(fields, file, options, events);
      }
      if (header.length > 0 || pass.rowCount === 0) return;
      const message = `${plural(pass.rowCount, 'object')} without any key: there are no columns to write`;
      events.tell({ code: 'no-columns', file, message, hint: '--columns names some' });
    }
    return { ...common, header, hasHeader, read: readRows };
  } catch (error) {
    await replay.close();
    throw error;
  }
}
