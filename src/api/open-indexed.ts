import { CsvjetError } from '../base/errors.js';
import type { Notice } from '../base/events.js';
import { deriveTable } from '../base/table/table.js';
import { buildIndex } from '../engine/index/build.js';
import type { IndexSubject } from '../engine/index/identity.js';
import { RowIndex } from '../engine/index/row-index.js';
import { checkIndex, loadIndex } from '../engine/index/sidecar.js';
import { holdSource } from '../engine/input/sources.js';
import { checkOptions } from '../engine/options/check.js';
import { whyNotSeekable } from '../engine/run/cut.js';
import { TextReader } from '../engine/run/text-reader.js';
import { createDecoder } from '../formats/csv/decoding.js';
import { isDelimited } from '../formats/csv/open.js';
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

async function indexFor(subject: IndexSubject, { index }: IndexOptions): Promise<RowIndex> {
  if (index === true) return loadIndex(subject);
  const given = index ? await checkIndex(Buffer.from(index), subject) : undefined;
  if (given instanceof RowIndex) return given;
  if (given !== undefined)
    subject.events.tell({ code: 'index-rebuilt', file: subject.file.path, message: `rebuilt the index: ${given}` });
  return buildIndex(subject);
}

/** `options` have been checked. */
export async function openIndexedFile(path: string, given: IndexOptions): Promise<IndexedFile> {
  const { index: _, signal, onNotice, cacheSize = DEFAULT_CACHE_SIZE, ...reading } = given;
  signal?.throwIfAborted();
  const { options, events } = readingContext({ ...reading, onNotice: onceEach(onNotice) });
  checkOptions(options);
  const held = await holdSource({ path }, options, events);
  const { table, input } = await held.open();
  try {
    const { header, decoding } = table;
    const { file } = input;
    if (!isDelimited(table) || !decoding || (!held.extent && input.size !== 0))
      throw cannotSeek(path, whyNotSeekable([held]));
    const { plan } = table;
    const { dialect } = plan.layout;
    if (!file) {
      await table.close();
      return new BlockFile({ file: path, header, dialect, fields: [], blocks: undefined }, given);
    }
    // The signal is for the opening alone.
    const index = await indexFor({ plan, file, options, events: events.with({ signal }) }, given);
    if (index.facts.transcoded) throw cannotSeek(path, 'the input is in a code page, not UTF-8');
    const reader = new TextReader(createDecoder(plan, options, events), input, decoding, events);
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
    await table.close();
    throw error;
  }
}
