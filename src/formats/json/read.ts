import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Decoding, SourceTable } from '../../base/format.js';
import type { Input, SeekableFile } from '../../base/io/input.js';
import type { ByteSource } from '../../base/io/source.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { makeHeader } from '../../base/table/header.js';
import { plainNames } from '../../base/table/selector.js';
import type { ReadRequest } from '../../base/table/table.js';
import { nearest, plural, quoted } from '../../base/text.js';
import { openText } from '../../encoding/decode.js';
import { gridTable } from '../common/grid.js';
import { reopenText, replayable } from '../common/replay.js';
import { noteMissingPath, noteNamesApart } from './advice.js';
import type { LinesSettings } from './decoding.js';
import { type Fields, newKeysError } from './fields.js';
import { Pass } from './pass.js';
import { type Survey, survey } from './survey.js';

/** With more columns than this for each byte of a row, the empty cells would cost the kernels more than they save. */
const SPARSE_COLUMNS_PER_BYTE = 8;

/** The sizes from which a worker earns back the cost of starting it, and from which one is started on request. */
const [LARGE_BY_DEFAULT, LARGE_ON_REQUEST] = [128 * 1024 * 1024, 64 * 1024 * 1024];

/** Tells of names in `--columns` that no row had, or that turned up after a like key had been taken for them. */
function noteUnseen(fields: Fields, file: string, options: Options, events: Events): void {
  const seen = fields.names;
  const late = plainNames(options.columns ?? [])?.find((name) => !fields.wanted?.includes(name) && seen.includes(name));
  if (late !== undefined && late !== options.sourceColumn) {
    events.count('loose-column', file, () => ({
      message: `the key ${quoted(late)} was left out: the first row has one like it, which was taken for it`,
      hint: `name both in ${option('columns')}`,
    }));
  }
  const [first, ...others] = fields.columns().filter(({ held }) => held === 0);
  if (!first || options.ignoreMissing) return;
  const suggestion = nearest(first.name, seen);
  const more = others.length > 0 ? ` (nor ${plural(others.length, 'other name')})` : '';
  events.count('missing-column', file, () => ({
    message: `no row that was read has the key ${quoted(first.name)}${more}: its cells are left empty`,
    hint: `${suggestion === undefined ? '' : `the nearest key is ${quoted(suggestion)}; `}${option('ignoreMissing', true)} allows it`,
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

/** The input's file, if it is worth sharing among threads, and no option needs it read in one piece. */
function largeFile({ file }: Input, options: Options): SeekableFile | undefined {
  const { threads, chunking, jsonPath, skipLines, skipFooter, skip, bytes, part, names } = options;
  const least = chunking ? 0 : threads === undefined ? LARGE_BY_DEFAULT : LARGE_ON_REQUEST;
  const isInOnePiece = jsonPath !== undefined || [skipLines, skipFooter, skip, bytes, part, names].some(Boolean);
  return file && file.size > least && !isInOnePiece ? file : undefined;
}

/** What the engine needs to read the rows of a file in chunks, if its header is certain. */
async function decodingOf(
  input: Input,
  file: SeekableFile,
  { fields, isWhole, isSettled }: Survey,
  options: Options,
  events: Events,
): Promise<Decoding | undefined> {
  const { wanted, examples } = fields;
  if (wanted ? !isSettled : !isWhole || !examples) return undefined;
  // A text that has been read to its end has shown its encoding.
  const text = await reopenText(input, file, isWhole ? { ...options, encoding: 'utf-8' } : options, events);
  const start = { byte: text.bomLength, line: 1, row: 0 };
  const settings: LinesSettings = { file: input.name, start, ...(wanted ? { wanted } : { examples }) };
  return { settings, start, text };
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
    const large = reshaper ? undefined : largeFile(input, options);
    const surveyed = await survey(rowText(replay, events.muted()), origin, options, events, large);
    const { shape, isLines, fields, rowLimit, rowSize = Infinity } = surveyed;
    const source = rowText(await replay.rewind(), events);
    const common = {
      file,
      format: (reshaper ? from === 'jsonl' : isLines) || (!shape && from === 'jsonl') ? 'jsonl' : 'json',
      typed: true,
      itemType: shape,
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
    if (skipsRows && shape)
      throw usageError(
        `${option('skipLines')} with ${option('jsonPath')} needs rows of arrays`,
        `${option('skip')} drops rows`,
      );

    const found = fields.columns();
    const labels = found.map(({ name }) => name);
    const { header, hasHeader } = makeHeader(found.length > 0 ? [labels] : [], found.length, options);
    const isSparse = header.length > SPARSE_COLUMNS_PER_BYTE * rowSize;

    async function* readRows({ columns, limit = Infinity, sparse }: ReadRequest = {}): AsyncGenerator<Batch> {
      const plan = {
        fields,
        isSparse: isSparse && sparse && !columns,
        columns: (columns ?? [...header.keys()]).map((column) => found[column]),
      };
      const known = fields.all.length;
      const pass = new Pass(source, origin, plan, options, events);
      try {
        for await (const batch of rowsOf(pass, Math.min(limit, rowLimit), options, events)) {
          if (!fields.wanted && fields.all.length > known) throw newKeysError(file);
          if (header.length > 0 || columns) yield batch;
        }
      } finally {
        const isDone = pass.isAtEnd || pass.rowCount >= limit;
        if (fields.wanted && isDone && pass.rowCount > 0) noteUnseen(fields, file, options, events);
      }
      if (header.length > 0 || pass.rowCount === 0) return;
      const message = `${plural(pass.rowCount, 'object')} without any key: there are no columns to write`;
      events.tell({ code: 'no-columns', file, message, hint: `${option('columns')} names some` });
    }
    const isPlainLines = common.format === 'jsonl' && isLines && shape === 'object' && header.length > 0 && !isSparse;
    const decoding =
      large && isPlainLines && text.isVerbatim ? await decodingOf(input, large, surveyed, options, events) : undefined;
    return { ...common, header, hasHeader, read: readRows, decoding };
  } catch (error) {
    await replay.close();
    throw error;
  }
}
