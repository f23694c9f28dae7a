import type { Context } from '../context.js';
import { readWhole } from '../csv/whole.js';
import { decodeText } from '../encoding/decode.js';
import { CsvjetError } from '../errors.js';
import { formatOfPath } from '../formats/registry.js';
import { encodeUtf8 } from '../io/source.js';
import type { Notice } from '../notices.js';
import { checkOptions } from '../pipeline/check.js';
import { type Batch, mapOrigins } from '../table/batch.js';
import { BatchBuilder } from '../table/batch-builder.js';
import { withoutEmptyRows } from '../table/filters.js';
import { uniqueNames } from '../table/names.js';
import { resolveSelector } from '../table/selector.js';
import { asBuffer } from '../text.js';
import { readingContext } from './contexts.js';
import { openSources } from './open.js';
import { PARSE, READ } from './option-rules.js';
import type { NoticeOptions, ParseOptions, ReadOptions } from './options.js';
import { BYTES, checkRules, checkValue, either, STRING } from './rules.js';
import { DEFAULT_NAME, type Source } from './source.js';
import { BatchList, MemoryTable, type Table } from './table.js';

const TEXT_OR_BYTES = either(STRING, BYTES);

/** The first bytes of gzip, zstd, a zip archive such as a workbook, and Parquet. */
const PACKED = /^(?:\x1f\x8b|\(\xb5\/\xfd|PK\x03\x04|PAR1[\0-\x1f](?<![\t\r\n]))/;

/** The notices of one table, which the caller's listener hears as well. */
class NoticeLog {
  readonly notices: Notice[] = [];
  isMuted = false;

  constructor(private readonly options: NoticeOptions) {}

  readonly add = (notice: Notice): void => {
    if (this.isMuted) return;
    this.notices.push(notice);
    this.options.onNotice?.(notice);
  };
}

function toUtf8(input: string | Uint8Array, file: string, context: Context): { bytes: Buffer; bomLength: number } {
  if (typeof input === 'string') {
    const isMarked = input.startsWith('\ufeff');
    return { bytes: encodeUtf8(isMarked ? input.slice(1) : input, file), bomLength: isMarked ? 3 : 0 };
  }
  const bytes = asBuffer(input);
  if (PACKED.test(bytes.toString('latin1', 0, 5))) {
    const hint = 'read() takes compressed input, workbooks and Parquet';
    throw new CsvjetError('source-error', 'this is binary data, not delimited text', { file, hint });
  }
  return decodeText(bytes, file, context);
}

/** Parses delimited text, or its bytes, whole and synchronously. A string is always the text itself, never a path. */
export function parse(input: string | Uint8Array, options: ParseOptions = {}): Table {
  checkValue('the input of parse', input, TEXT_OR_BYTES);
  checkRules('parse', options, PARSE);
  const { fileName, columns: selector, ignoreMissing, skip = 0, limit = Infinity, skipEmptyRows, onReject } = options;
  const log = new NoticeLog(options);
  const context = readingContext({
    ...options,
    onNotice: log.add,
    onReject: onReject && ((raw) => log.isMuted || onReject(raw)),
  });
  checkOptions(context.options);
  const file = fileName ?? DEFAULT_NAME;
  const format = options.from ?? (fileName && formatOfPath(fileName)?.name === 'tsv' ? 'tsv' : 'csv');
  const list = new BatchList();
  try {
    const { bytes, bomLength } = toUtf8(input, file, context);
    const { plan, decoder, batches } = readWhole(bytes, { file, format, byte: bomLength, line: 1 }, context);
    const picks = selector !== undefined && plan.header.length > 0;
    const columns = picks ? resolveSelector(selector, uniqueNames(plan.header), { file, ignoreMissing }) : undefined;
    // Whether a row is empty depends on all its cells, so then the columns are picked afterwards.
    if (columns && !skipEmptyRows) decoder.select(columns);
    const header = columns?.map((column) => plan.header[column]) ?? plan.header;

    let toSkip = limit > 0 ? skip : 0;
    log.isMuted = toSkip > 0;
    decoder.limit = toSkip || limit;
    for (const batch of batches) {
      for (const run of skipEmptyRows ? withoutEmptyRows(batch) : [batch]) {
        if (toSkip > 0) toSkip -= run.rowCount;
        else list.add(columns && skipEmptyRows ? pickColumns(run, columns) : run);
      }
      if (log.isMuted && toSkip === 0) {
        context.notices.flush();
        log.isMuted = false;
      }
      decoder.limit = toSkip || limit - list.rowCount;
    }
    return new MemoryTable(file, header, list, log.notices);
  } finally {
    context.notices.flush();
  }
}

function pickColumns(batch: Batch, columns: readonly number[]): Batch {
  const builder = new BatchBuilder({ width: columns.length });
  for (let row = 0; row < batch.rowCount; row++) {
    for (const column of columns) builder.addText(batch.text(row, column));
    builder.endRow();
  }
  const sourceColumn = (column: number): number => columns[column];
  return builder.finish(mapOrigins(batch.origins, (row) => row, sourceColumn));
}

/** Reads a source of any format whole, or several as one table. */
export async function read(source: Source | readonly Source[], options: ReadOptions = {}): Promise<Table> {
  checkRules('read', options, READ);
  const log = new NoticeLog(options);
  const { table } = await openSources(source, { ...options, onNotice: log.add });
  const list = new BatchList();
  try {
    for await (const batch of table.read()) list.add(batch);
  } finally {
    await table.close();
  }
  return new MemoryTable(table.file, table.header, list, log.notices);
}
