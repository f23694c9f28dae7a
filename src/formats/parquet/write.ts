import type { FileMetaData, RowGroup } from 'hyparquet';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { uniqueNames } from '../../base/table/names.js';
import type { Table } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { originOf } from '../../values/marks.js';
import { planTypes } from '../../values/typed-table.js';
import { Typer } from '../../values/typer.js';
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

function settleColumns(table: Table, surveys: readonly ColumnSurvey[], events: Events): Column[] {
  const names = uniqueNames(surveys.map((_, column) => table.header[column] ?? ''));
  return surveys.map((survey, column) => {
    const { stored, notice } = survey.verdict();
    if (notice) {
      events.count(notice.code, table.file, () => ({
        message: `column ${quoted(names[column])} is written ${notice.message}`,
        hint: '--type NAME=string asks for text, as it is written',
      }));
    }
    return { stored, element: { name: names[column], repetition_type: 'OPTIONAL', ...declare(stored) } };
  });
}

/** A column has one type for the whole file, and its last value may widen it, so nothing is written before that. */
async function gather(table: Table, store: ChunkStore, options: Options, events: Events): Promise<Gathered> {
  const { rules, types, batches } = await planTypes(table, options, events);
  const typer = new Typer(rules, uniqueNames(table.header), options, events);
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
  return { columns: settleColumns(table, surveys, events), groups, rowCount };
}

async function writeFile({ columns, groups, rowCount }: Gathered, store: ChunkStore, sink: Sink, events: Events) {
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
      await yieldToEventLoop();
      events.signal?.throwIfAborted();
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

export async function write(table: Table, sink: Sink, options: Options, events: Events): Promise<void> {
  const scratch = await host().files.scratch(table.file);
  try {
    const store = new ChunkStore(scratch);
    const gathered = await gather(table, store, options, events);
    if (gathered.columns.length > 0) await writeFile(gathered, store, sink, events);
  } finally {
    scratch.close();
  }
}
