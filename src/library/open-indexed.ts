import { buildIndex } from '../access/build.js';
import { RowIndex } from '../access/row-index.js';
import { quietly } from '../access/scout.js';
import { whyNotSeekable } from '../access/select.js';
import { checkIndex, loadIndex } from '../access/sidecar.js';
import type { CsvReader } from '../csv/reader.js';
import { CsvjetError } from '../errors.js';
import type { SeekableFile } from '../io/file-source.js';
import type { Notice } from '../notices.js';
import { checkOptions } from '../pipeline/check.js';
import { openSource } from '../pipeline/open.js';
import { filterRows } from '../table/filters.js';
import { deriveTable } from '../table/table.js';
import { describeColumns } from '../types/describe.js';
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
    reader.context.notices.tell({ code: 'index-rebuilt', file: file.path, message });
  }
  return buildIndex(reader, file, signal);
}

/** `options` have been checked. */
export async function openIndexedFile(path: string, options: IndexOptions): Promise<IndexedFile> {
  const { index: _, signal, onNotice, cacheSize = DEFAULT_CACHE_SIZE, ...reading } = options;
  signal?.throwIfAborted();
  const context = readingContext({ ...reading, onNotice: onceEach(onNotice) });
  checkOptions(context.options);
  const { table: source } = await openSource({ path }, context);
  try {
    const { csv: reader, header } = source;
    if (!reader || (!reader.file && reader.input.size !== 0)) throw cannotSeek(path, whyNotSeekable(source));
    const { file } = reader;
    const { dialect } = reader.plan.layout;
    if (!file) {
      await source.close();
      return new BlockFile({ file: path, header, dialect, fields: [], blocks: undefined }, options);
    }
    const index = await indexFor(reader, file, options);
    if (index.facts.transcoded) throw cannotSeek(path, 'the input is in a code page, not UTF-8');
    const table = filterRows(source, context.options);
    const blocks = new Blocks(table, reader, file, index, cacheSize);
    // An index without totals ends before a fault, which reading its last block throws.
    if (!index.facts.totals) await blocks.get(index.length - 1);
    const start = deriveTable(table, {
      async *read() {
        for (let number = 0; number < index.length; number++) yield* await blocks.get(number);
      },
    });
    const { fields } = await describeColumns(start, quietly(context));
    return new BlockFile({ file: path, header, dialect, fields, blocks }, options);
  } catch (error) {
    await source.close();
    throw error;
  }
}
