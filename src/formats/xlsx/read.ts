import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import { seekable } from '../../base/io/spool.js';
import type { Options } from '../../base/options.js';
import { emptyTable, type Table } from '../../base/table/table.js';
import { gridTable } from '../common/grid.js';
import { Archive } from './archive.js';
import { CellReader } from './cell-reader.js';
import { chooseSheet } from './choose-sheet.js';
import { sheetBatches } from './sheet-batches.js';
import { surveySheet } from './survey.js';
import { readWorkbook } from './workbook.js';

async function readSheet(
  archive: Archive,
  reader: CellReader,
  part: string,
  close: Table['close'],
  options: Options,
  events: Events,
): Promise<SourceTable> {
  const extent = await surveySheet(archive, reader, part, options, events);
  const table = await gridTable(
    {
      file: archive.file,
      format: 'xlsx',
      typed: true,
      isSparse: true,
      width: extent.width,
      headerRows: options.header === 'infer' && !extent.looksLikeHeader() ? 0 : 1,
      rows: sheetBatches(archive, reader, part, extent, options),
      close,
    },
    // The rows start below the skipped ones.
    { ...options, skipLines: 0 },
    events,
  );
  return { ...table, skipLines: extent.firstRow - 1 };
}

export async function read(input: Input, options: Options, events: Events): Promise<SourceTable> {
  const bytes = await seekable(input);
  let archive: Archive | undefined;
  let reader: CellReader | undefined;
  async function close(): Promise<void> {
    reader?.close();
    archive?.close();
    bytes.close();
    await input.source.close();
  }
  const empty = { ...emptyTable(input.name, 'xlsx'), close };
  if (bytes.size === 0) return empty;
  try {
    // A spooled input has reported its progress already.
    archive = await Archive.open(
      input.name,
      bytes,
      options,
      input.file ? events : events.with({ progress: undefined }),
    );
    const workbook = await readWorkbook(archive);
    const tables = workbook.sheets.map(({ position, name }) => ({ position, name }));
    const part = await chooseSheet(archive, workbook.sheets, options, events);
    if (part === undefined) return { ...empty, tables };
    reader = await CellReader.open(archive, workbook);
    return { ...(await readSheet(archive, reader, part, close, options, events)), tables };
  } catch (error) {
    await close();
    throw error;
  }
}
