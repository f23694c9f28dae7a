import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { emptyTable } from '../../base/table/table.js';
import { openText } from '../../encoding/decode.js';
import { chooseTable, summarize } from '../common/choose-table.js';
import { encodingError, LineRows, lineTable } from '../common/line-rows.js';
import { type Line, linesOf } from '../common/lines.js';
import { afterLine, replayable } from '../common/replay.js';
import { BlockScanner } from './blocks.js';
import { cellValue, splitRow } from './cells.js';
import { type MarkdownTable, Outline } from './outline.js';

/** The header and the rows of `table`, from the lines of its document. */
async function* rowsOf(
  table: MarkdownTable,
  document: AsyncIterable<Line[]>,
  file: string,
  skipLines: number,
): AsyncGenerator<Batch> {
  const rows = new LineRows(file);
  const blocks = new BlockScanner();
  const lastLine = table.line + 1 + table.rows;
  let number = 0;
  for await (const lines of document) {
    try {
      for (const line of lines) {
        if (++number > lastLine) return;
        if (number <= skipLines) continue;
        const { text } = blocks.scan(String(line));
        if (number < table.line || number === table.line + 1) continue;
        if (typeof line !== 'string') throw encodingError(line, file, number);
        rows.add(splitRow(text).map(cellValue), number, line);
      }
    } finally {
      yield* rows.flush();
    }
  }
}

/** Reads one table of a document: a first pass lists the tables, and a second reads the chosen one. */
export async function read(input: Input, options: Options, events: Events): Promise<SourceTable> {
  const file = input.name;
  const { skipLines = 0, maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  const text = await openText(input, options, events);
  const replay = replayable(input, text, options, events);
  const close = async (): Promise<void> => replay.close();
  try {
    const outline = new Outline(file, skipLines);
    text.parser = afterLine(() => outline.lineCount + 1);
    for await (const lines of linesOf(replay, file, maxRecordSize)) for (const line of lines) outline.add(String(line));
    const facts = { tables: summarize(outline.tables), encoding: () => text, close };
    if (outline.isBlank) return { ...emptyTable(file, 'markdown'), ...facts };
    if (outline.tables.length === 0) {
      const line = outline.passedRule;
      const hint = line
        ? 'this one is in a comment or in code, which is fenced or indented by four spaces'
        : 'a table has a line such as | --- | --- | under its header, with as many cells as the header';
      throw new CsvjetError('source-error', 'the document has no table', { file, line, hint });
    }
    const table = chooseTable(outline.tables, file, options, events);
    if (table.lookalike !== undefined) {
      const message = 'the table ends above this line, which looks like a row but starts a list or another block';
      const hint = 'a | at its start, with no indent, makes it a row';
      events.tell({ code: 'table-end', file, line: table.lookalike, message, hint });
    }
    const rows = rowsOf(table, linesOf(await replay.rewind(), file, maxRecordSize), file, skipLines);
    const grid = { file, format: 'markdown', typed: false, rows, close } as const;
    return { ...(await lineTable(grid, options, events)), ...facts };
  } catch (error) {
    await close();
    throw error;
  }
}
