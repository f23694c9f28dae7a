import type { Context } from '../../context.js';
import type { Input } from '../../io/input.js';
import { seekable } from '../../io/spool.js';
import { gridTable } from '../../table/grid.js';
import { emptyTable, type Table } from '../../table/table.js';
import type { SourceTable } from '../format.js';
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
  context: Context,
): Promise<SourceTable> {
  const { options } = context;
  const extent = await surveySheet(archive, reader, part, context);
  const table = await gridTable(
    {
      file: archive.file,
      format: 'xlsx',
      typed: true,
      isSparse: true,
      width: extent.width,
      headerRows: options.header === 'infer' && !extent.looksLikeHeader() ? 0 : 1,
      rows: sheetBatches(archive, reader, part, extent, context),
      close,
    },
    // The rows start below the skipped ones.
    { ...context, options: { ...options, skipLines: 0 } },
  );
  return { ...table, skipLines: extent.firstRow - 1 };
}

export async function read(input: Input, context: Context): Promise<SourceTable> {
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
    archive = await Archive.open(input.name, bytes, input.file ? context : { ...context, progress: undefined });
    const workbook = await readWorkbook(archive);
    const tables = workbook.sheets.map(({ position, name }) => ({ position, name }));
    const part = await chooseSheet(archive, workbook.sheets, context);
    if (part === undefined) return { ...empty, tables };
    reader = await CellReader.open(archive, workbook);
    return { ...(await readSheet(archive, reader, part, close, context)), tables };
  } catch (error) {
    await close();
    throw error;
  }
}
