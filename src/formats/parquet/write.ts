import type { FileMetaData, RowGroup } from 'hyparquet';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import type { Context } from '../../context.js';
import { breathe } from '../../io/breathe.js';
import type { Sink } from '../../io/sink.js';
import { openScratchFile } from '../../io/temporary.js';
import { uniqueNames } from '../../table/names.js';
import type { Table } from '../../table/table.js';
import { quoted } from '../../text.js';
import { originOf } from '../../types/marks.js';
import { planTypes } from '../../types/typed-table.js';
import { Typer } from '../../types/typer.js';
import { declare } from './stored-type.js';
import { ChunkBuilder } from './writing/chunk.js';
import { ChunkStore, type StoredChunk } from './writing/chunk-store.js';
import { type Column, PageWriter } from './writing/pages.js';
import { nullChunk, rowGroups } from './writing/row-groups.js';
import { ColumnSurvey } from './writing/survey.js';

const MARK = Buffer.from('PAR1');

/** A table that has been read to its end. */
interface Gathered {
  columns: Column[];
  groups: { rows: number; chunks: StoredChunk[] }[];
  rowCount: number;
}

function settleColumns(table: Table, surveys: readonly ColumnSurvey[], { notices }: Context): Column[] {
  const names = uniqueNames(surveys.map((_, column) => table.header[column] ?? ''));
  return surveys.map((survey, column) => {
    const { stored, notice } = survey.verdict();
    if (notice) {
      notices.count(notice.code, table.file, () => ({
        message: `column ${quoted(names[column])} is written ${notice.message}`,
        hint: '--type NAME=string asks for text, as it is written',
      }));
    }
    return { stored, element: { name: names[column], repetition_type: 'OPTIONAL', ...declare(stored) } };
  });
}

/** A column has one type for the whole file, and its last value may widen it, so nothing is written before that. */
async function gather(table: Table, store: ChunkStore, context: Context): Promise<Gathered> {
  const { rules, types, batches } = await planTypes(table, context);
  const typer = new Typer(rules, uniqueNames(table.header), context);
  const startColumn = (column: number, missedRows: number): ChunkBuilder =>
    new ChunkBuilder(missedRows, rules[column] ?? 'given', (batch, row) => typer.noteMisfits(batch, row, column, 1));
  const startSurvey = (column: number): ColumnSurvey =>
    new ColumnSurvey(types[column], originOf(table, column) === 'text');
  const surveys = table.header.map((_, column) => startSurvey(column));
  const groups: Gathered['groups'] = [];
  let rowCount = 0;
  for await (const { rows, chunks } of rowGroups(batches, table.header.length, startColumn)) {
    for (const [column, chunk] of chunks.entries()) {
      surveys[column] ??= startSurvey(column);
      surveys[column].add(chunk, rowCount + 1);
    }
    groups.push({ rows, chunks: chunks.map((chunk) => store.put(chunk)) });
    rowCount += rows;
  }
  return { columns: settleColumns(table, surveys, context), groups, rowCount };
}

async function writeFile({ columns, groups, rowCount }: Gathered, store: ChunkStore, sink: Sink, context: Context) {
  const pages = new PageWriter();
  const written: RowGroup[] = [];
  pages.out.appendBytes(MARK);
  for (const { rows, chunks } of groups) {
    const group: RowGroup = { columns: [], num_rows: BigInt(rows), total_byte_size: 0n };
    for (const [position, column] of columns.entries()) {
      const meta_data = pages.writeChunk(chunks[position] ? store.get(chunks[position]) : nullChunk(rows), column);
      group.columns.push({ file_offset: 0n, meta_data });
      group.total_byte_size += meta_data.total_uncompressed_size;
      await sink.write(pages.take());
      await breathe();
      context.signal?.throwIfAborted();
    }
    written.push(group);
  }
  const footer: FileMetaData = {
    version: 1,
    schema: [{ name: 'schema', num_children: columns.length }, ...columns.map((column) => column.element)],
    num_rows: BigInt(rowCount),
    row_groups: written,
    created_by: 'csvjet',
    metadata_length: 0,
  };
  // The writer has its own copy of hyparquet, whose types may lack names that are not used here.
  writeMetadata(pages.out, footer as Parameters<typeof writeMetadata>[1]);
  pages.out.appendBytes(MARK);
  await sink.write(pages.take());
}

export async function write(table: Table, sink: Sink, context: Context): Promise<void> {
  const scratch = await openScratchFile();
  try {
    const store = new ChunkStore(scratch, table.file);
    const gathered = await gather(table, store, context);
    if (gathered.columns.length > 0) await writeFile(gathered, store, sink, context);
  } finally {
    scratch.close();
  }
}
