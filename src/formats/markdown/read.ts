import type { Context } from '../../context.js';
import { openText } from '../../encoding/decode.js';
import { findInvalidUtf8 } from '../../encoding/utf8.js';
import { CsvjetError } from '../../errors.js';
import type { Input } from '../../io/input.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../limits.js';
import { type Batch, numberedOrigins, type RowOrigins } from '../../table/batch.js';
import { BatchBuilder } from '../../table/batch-builder.js';
import { gridTable } from '../../table/grid.js';
import { emptyTable } from '../../table/table.js';
import { excerptAt } from '../../text.js';
import { chooseTable, summarize } from '../choose-table.js';
import type { SourceTable } from '../format.js';
import { afterLine, replayable } from '../replay.js';
import { cellValue, splitRow } from './cells.js';
import { type Line, linesOf } from './lines.js';
import { type MarkdownTable, Outline, unquoted } from './outline.js';

/** Origins of rows that are `texts`, on the lines `numbers`. */
function lineOrigins(file: string, firstRow: number, numbers: number[], texts: string[]): RowOrigins {
  const origins: RowOrigins = {
    ...numberedOrigins(file, firstRow, numbers),
    raw: (row) => Buffer.from(`${texts[row]}\n`),
    keep: () => origins,
  };
  return origins;
}

function encodingError(bytes: Buffer, file: string, line: number): CsvjetError {
  const excerpt = excerptAt(bytes, findInvalidUtf8(bytes, 0, bytes.length));
  const hint = 'name the right encoding with --encoding';
  const message = "these bytes are not valid in the input's encoding";
  return new CsvjetError('encoding-error', message, { file, line, excerpt, hint });
}

/** The header and the rows of `table`, from the lines of its document. */
async function* rowsOf(table: MarkdownTable, document: AsyncIterable<Line[]>, file: string): AsyncGenerator<Batch> {
  const builder = new BatchBuilder({});
  const lastLine = table.line + 1 + table.rows;
  let [number, row] = [0, 1];
  for await (const lines of document) {
    const numbers: number[] = [];
    const texts: string[] = [];
    try {
      for (const line of lines) {
        if (++number > lastLine) return;
        if (number < table.line || number === table.line + 1) continue;
        if (typeof line !== 'string') throw encodingError(line, file, number);
        for (const cell of splitRow(table.isQuoted ? unquoted(line) : line)) builder.addText(cellValue(cell));
        builder.endRow();
        numbers.push(number);
        texts.push(line);
      }
    } finally {
      if (texts.length > 0) yield builder.finish(lineOrigins(file, row, numbers, texts));
    }
    row += texts.length;
  }
}

/** Reads one table of a document: a first pass lists the tables, and a second reads the chosen one. */
export async function read(input: Input, context: Context): Promise<SourceTable> {
  const file = input.name;
  const { skipLines = 0, maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = context.options;
  const text = await openText(input, context);
  const replay = replayable(input, text, context);
  const close = async (): Promise<void> => replay.close();
  try {
    const outline = new Outline(file, skipLines);
    text.parser = afterLine(() => outline.lineCount + 1);
    for await (const lines of linesOf(replay, file, maxRecordSize)) for (const line of lines) outline.add(String(line));
    const facts = { tables: summarize(outline.tables), encoding: () => text, close };
    if (outline.isBlank) return { ...emptyTable(file, 'markdown'), ...facts };
    if (outline.tables.length === 0) {
      const hint = 'a table has a line such as | --- | --- | under its header, with as many cells as the header';
      throw new CsvjetError('source-error', 'the document has no table', { file, hint });
    }
    const table = chooseTable(outline.tables, file, context);
    const rows = rowsOf(table, linesOf(await replay.rewind(), file, maxRecordSize), file);
    const options = { ...context.options, skipLines: 0 };
    const grid = { file, format: 'markdown', typed: false, rows, close } as const;
    return { ...(await gridTable(grid, { ...context, options })), ...facts };
  } catch (error) {
    await close();
    throw error;
  }
}
