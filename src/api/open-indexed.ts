import { CsvjetError } from '../base/errors.js';
import type { Notice } from '../base/events.js';
import type { SeekableFile } from '../base/io/input.js';
import { deriveTable } from '../base/table/table.js';
import { filterRows } from '../engine/filters.js';
import { buildIndex } from '../engine/index/build.js';
import { RowIndex } from '../engine/index/row-index.js';
import { whyNotSeekable } from '../engine/index/select.js';
import { checkIndex, loadIndex } from '../engine/index/sidecar.js';
import { openSource } from '../engine/open.js';
import { checkOptions } from '../engine/options/check.js';
import type { CsvReader } from '../formats/csv/reader.js';
import { describeColumns } from '../values/describe.js';
import { Blocks } from './blocks.js';
import { readingContext } from './contexts.js';
import { BlockFile, type IndexedFile } from './indexed-file.js';
import type { IndexOptions } from './options.js';

const DEFAULT_CACHE_SIZE = 16 * 1024 * 1024;

/** A block that is read again has the same notices, so each kind is told only once. */
function onceEach(listener: IndexOptions['onNotice']): (notice: Notice) => void {
  const told = new Set<string>();
  return (notice) => {
    if (!told.has(notice.code)) listener?.(notice);
    told.add(notice.code);
  };
}

function cannotSeek(file: string, reason: string): CsvjetError {
  const hint = 'convert() writes a delimited UTF-8 file, and openReader() reads any source in order';
  return new CsvjetError('usage', `cannot seek: ${reason}`, { file, hint });
}

async function indexFor(reader: CsvReader, file: SeekableFile, { index, signal }: IndexOptions): Promise<RowIndex> {
  if (index === true) return loadIndex(reader, file, signal);
  const given = index ? checkIndex(Buffer.from(index), reader, file) : undefined;
  if (given instanceof RowIndex) return given;
  if (given !== undefined) {
    const message = `rebuilt the index: ${given}`;
    reader.events.tell({ code: 'index-rebuilt', file: file.path, message });
  }
  return buildIndex(reader, file, signal);
}

/** `options` have been checked. */
export async function openIndexedFile(path: string, given: IndexOptions): Promise<IndexedFile> {
  const { index: _, signal, onNotice, cacheSize = DEFAULT_CACHE_SIZE, ...reading } = given;
  signal?.throwIfAborted();
  const { options, events } = readingContext({ ...reading, onNotice: onceEach(onNotice) });
  checkOptions(options);
  const { table: source } = await openSource({ path }, options, events);
  try {
    const { csv: reader, header } = source;
    if (!reader || (!reader.file && reader.input.size !== 0)) throw cannotSeek(path, whyNotSeekable(source));
    const { file } = reader;
    const { dialect } = reader.plan.layout;
    if (!file) {
      await source.close();
      return new BlockFile({ file: path, header, dialect, fields: [], blocks: undefined }, given);
    }
    const index = await indexFor(reader, file, given);
    if (index.facts.transcoded) throw cannotSeek(path, 'the input is in a code page, not UTF-8');
    const table = filterRows(source, options);
    const blocks = new Blocks(table, reader, file, index, cacheSize);
    // An index without totals ends before a fault, which reading its last block throws.
    if (!index.facts.totals) await blocks.get(index.length - 1);
    const start = deriveTable(table, {
      async *read() {
        for (let number = 0; number < index.length; number++) yield* await blocks.get(number);
      },
    });
    const { fields } = await describeColumns(start, options);
    return new BlockFile({ file: path, header, dialect, fields, blocks }, given);
  } catch (error) {
    await source.close();
    throw error;
  }
}
