import { CsvjetError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import { DEFAULT_MAX_RECORD_SIZE, recordTooLarge } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { type Batch, numberedOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import { emptyTable } from '../../base/table/table.js';
import { excerptAt } from '../../base/text.js';
import { findInvalidUtf8 } from '../../encoding/utf8.js';
import { chooseTable, summarize } from '../common/choose-table.js';
import { gridTable } from '../common/grid.js';
import { collectTables } from './collect.js';
import { findShape, type TableShape } from './header.js';
import { loadPage } from './page.js';
import type { PageTable } from './page-table.js';
import { isAllBlank } from './page-text.js';
import { type Placed, placeRows } from './spans.js';

/** The rows with their spans filled. In a header of several rows, a label that reaches down counts only once. */
async function* fillRows(table: PageTable, shape: TableShape, file: string, options: Options): AsyncGenerator<Batch> {
  const { width, skipRows, headerRows } = shape;
  const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  const { bytes } = table.text;
  const isSound = findInvalidUtf8(bytes, 0, table.text.size) < 0;
  const builder = new BatchBuilder({ width });
  let lines: number[] = [];
  let row = 0;

  function addRow(cells: readonly Placed[], line: number): void {
    const [firstCell, sizeBefore] = [builder.cellCount, builder.size];
    const isLowerHeader = row > skipRows && row < skipRows + headerRows;
    for (const [index, { cell, column, row: firstRow }] of cells.entries()) {
      const { start } = cell;
      const end = isLowerHeader && firstRow < row ? start : cell.end;
      const badAt = isSound ? -1 : findInvalidUtf8(bytes, start, end);
      if (badAt >= 0) {
        throw new CsvjetError('encoding-error', "these bytes are not valid in the page's encoding", {
          file,
          line,
          field: column + 1,
          excerpt: excerptAt(bytes.subarray(start, end), badAt - start),
          hint: `name the right encoding with ${option('encoding')}`,
        });
      }
      // Where spans overlap, the cell that starts in a place keeps it.
      const last = Math.min(column + cell.columnSpan, cells[index + 1]?.column ?? width);
      if (builder.size - sizeBefore + (end - start) * (last - column) > maxRecordSize) {
        const hint = `${option('maxRecordSize')} raises the limit`;
        throw new CsvjetError('record-too-large', recordTooLarge(maxRecordSize), { file, line, hint });
      }
      while (builder.cellCount < firstCell + column) builder.addNull();
      while (builder.cellCount < firstCell + last) builder.addBytes(bytes, start, end);
    }
    builder.endRow();
    lines.push(line);
    row++;
  }

  function finish(): Batch {
    const origins = numberedOrigins(file, row - lines.length + 1, lines);
    lines = [];
    return builder.finish(origins);
  }

  try {
    for (const { cells, line } of placeRows(table)) {
      addRow(cells, line);
      if (!builder.isFull) continue;
      yield finish();
      await yieldToEventLoop();
    }
  } finally {
    if (builder.rowCount > 0) yield finish();
  }
}

/** Reads one table of a page. The whole page is read first, since the largest table may be the last. */
export async function read(input: Input, options: Options, events: Events): Promise<SourceTable> {
  const file = input.name;
  const { bytes, encoding, bomLength } = await loadPage(input, options, events);
  const tables = await collectTables(bytes, file, options.strict === true);
  const facts = {
    tables: summarize(tables),
    encoding: () => ({ encoding, bomLength }),
    close: async () => input.source.close(),
  };
  if (isAllBlank(bytes, 0, bytes.length)) return { ...emptyTable(file, 'html'), ...facts };
  if (tables.length === 0) {
    const hint = `if a script draws the table, save the page from a browser once it shows; ${option('from')} names another format`;
    throw new CsvjetError('source-error', 'the page has no table', { file, hint });
  }
  const table = chooseTable(tables, file, options, events);
  table.omissions.tell(file, events);
  const shape = findShape(table, file, options, events);
  const rows = fillRows(table, shape, file, options);
  const grid = { ...shape, file, format: 'html', typed: false, rows, close: facts.close } as const;
  return { ...(await gridTable(grid, options, events)), ...facts, skipLines: shape.skipRows };
}
