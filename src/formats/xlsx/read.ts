import type { Context } from '../../context.js';
import type { Input } from '../../io/input.js';
import { seekable } from '../../io/spool.js';
import { gridTable } from '../../table/grid.js';
import { emptyTable } from '../../table/table.js';
import type { SourceTable } from '../format.js';
import { Archive } from './archive.js';
import { CellReader } from './cell-reader.js';
import { chooseSheet } from './choose-sheet.js';
import { sheetBatches } from './sheet-batches.js';
import { surveySheet } from './survey.js';
import { readWorkbook } from './workbook.js';

async function readSheet(archive: Archive, close: () => Promise<void>, context: Context): Promise<SourceTable> {
  const { file } = archive;
  const { options } = context;
  const workbook = await readWorkbook(archive);
  const tables = workbook.sheets.map(({ position, name }) => ({ position, name }));
  const part = await chooseSheet(archive, workbook.sheets, context);
  if (part === undefined) return { ...emptyTable(file, 'xlsx'), tables, close };
  const reader = await CellReader.open(archive, workbook);
  const extent = await surveySheet(archive, reader, part, context);
  const table = await gridTable(
    {
      file,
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
  return { ...table, tables };
}

export async function read(input: Input, context: Context): Promise<SourceTable> {
  const bytes = await seekable(input);
  let archive: Archive | undefined;
  async function close(): Promise<void> {
    archive?.close();
    bytes.close();
    await input.source.close();
  }
  if (bytes.size === 0) return { ...emptyTable(input.name, 'xlsx'), close };
  try {
    // A spooled input has reported its progress already.
    archive = await Archive.open(input.name, bytes, input.file ? context : { ...context, progress: undefined });
    return await readSheet(archive, close, context);
  } catch (error) {
    await close();
    throw error;
  }
}
