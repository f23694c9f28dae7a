import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { emptyTable } from '../../base/table/table.js';
import { plural } from '../../base/text.js';
import { openText } from '../../encoding/decode.js';
import { chooseTable, summarize } from '../common/choose-table.js';
import { encodingError, LineRows, lineTable } from '../common/line-rows.js';
import { type Line, linesOf, lineTooLong } from '../common/lines.js';
import { replayable } from '../common/replay.js';
import { type BoxedLine, type BoxedTable, BoxScanner } from './scanner.js';

/** The lines of cells that `scanner` finds in a text, some at a time. */
async function* scan(
  text: AsyncIterable<Line[]>,
  scanner: BoxScanner,
  file: string,
  options: Options,
): AsyncGenerator<BoxedLine[]> {
  const { skipLines = 0, maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  for await (const lines of text) {
    yield lines.flatMap((written) => {
      const line = scanner.lineCount < skipLines ? '' : written;
      if (typeof line !== 'string') throw encodingError(line, file, scanner.lineCount + 1);
      const { broken } = scanner;
      if (broken && broken.text.length > maxRecordSize) throw lineTooLong(maxRecordSize, file, broken.line);
      return scanner.add(line) ?? [];
    });
  }
  scanner.end();
  if (!scanner.broken) return;
  const message = 'the row that starts here lacks its last bar: the table seems to be cut off';
  throw new CsvjetError('source-error', message, { file, line: scanner.broken.line });
}

/** Adds a further line to a row. Where psql has marked no cell, the parts that are not empty go on. */
function extend(row: BoxedLine, { cells, goesOn, text }: BoxedLine, joint: string): void {
  const isMarked = row.goesOn.includes(true);
  for (const [column, cell] of cells.entries()) {
    const start = row.cells[column] ?? '';
    if (row.goesOn[column] || cell !== '') row.cells[column] = start || isMarked ? start + joint + cell : cell;
  }
  row.goesOn = goesOn;
  row.text += `\n${text}`;
}

/** The header and the rows of `table`. `found` is from a second scan, whose tables are known by their line. */
async function* rowsOf(
  table: BoxedTable,
  found: AsyncIterable<BoxedLine[]>,
  file: string,
  options: Options,
  events: Events,
): AsyncGenerator<Batch> {
  const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  const rows = new LineRows(file);
  let row: BoxedLine | undefined;
  let [lineCount, rowCount] = [0, 0];
  for await (const lines of found) {
    for (const next of lines.filter((line) => line.table.line === table.line)) {
      const isInHeader = ++lineCount <= table.headerLines;
      if (row && (isInHeader || row.goesOn.includes(true) || (table.isGrid && !next.followsRule))) {
        extend(row, next, isInHeader ? ' ' : '\n');
        if (row.text.length > maxRecordSize) throw lineTooLong(maxRecordSize, file, row.line);
        continue;
      }
      if (row) rows.add(row.cells, row.line, row.text);
      if (row) rowCount++;
      row = next;
    }
    yield* rows.flush();
  }
  if (row) rows.add(row.cells, row.line, row.text);
  yield* rows.flush();
  if (table.statedRows === undefined || table.statedRows === rowCount) return;
  const message = `the table has ${plural(rowCount, 'row')}, but the line below it says ${table.statedRows}`;
  events.tell({ code: 'row-count', file, line: table.line, message });
}

function noteLosses(table: BoxedTable, { otherText }: BoxScanner, file: string, events: Events): void {
  if (otherText.count > 0) {
    const message = `left out ${plural(otherText.count, 'line')} of text outside the table`;
    events.tell({
      code: 'skipped-lines',
      file,
      line: otherText.line,
      message,
      hint: `${option('from', 'csv')} reads every line`,
    });
  }
  if (table.cutAt !== undefined) {
    const message = 'the table lacks its bottom rule: it seems to be cut off';
    events.tell({ code: 'cut-table', file, line: table.cutAt, message });
  }
  if (table.pictureAt !== undefined) {
    const message = 'kept a sign such as ␊, which may stand for a line break or another control character';
    const hint = 'export the table as CSV to get the values as they are';
    events.tell({ code: 'kept-escape', file, line: table.pictureAt, message, hint });
  }
  if (table.clippedAt !== undefined) {
    const message = 'the table was printed with rows, columns or the ends of values left out';
    events.tell({
      code: 'clipped-table',
      file,
      line: table.clippedAt,
      message,
      hint: 'export it as CSV to get them all',
    });
  }
}

/** Reads a table as a database's shell prints it: a first pass lists the tables, and a second reads the chosen one. */
export async function read(input: Input, options: Options, events: Events): Promise<SourceTable> {
  const file = input.name;
  const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  const text = await openText(input, options, events);
  const replay = replayable(input, text, options, events);
  const close = async (): Promise<void> => replay.close();
  try {
    const scanner = new BoxScanner(file);
    for await (const _ of scan(linesOf(replay, file, maxRecordSize), scanner, file, options));
    const { tables, otherText } = scanner;
    const facts = { tables: summarize(tables), encoding: () => text, close };
    if (tables.length === 0 && otherText.count === 0) return { ...emptyTable(file, 'table'), ...facts };
    if (tables.length === 0) {
      const hint = `${option('from', 'fixed')} reads columns that are lined up without bars`;
      throw new CsvjetError('source-error', 'the text has no table with rules and bars', { file, hint });
    }
    const table = chooseTable(tables, file, options, events);
    noteLosses(table, scanner, file, events);
    const found = scan(linesOf(await replay.rewind(), file, maxRecordSize), new BoxScanner(file), file, options);
    const grid = {
      file,
      format: 'table',
      typed: false,
      rows: rowsOf(table, found, file, options, events),
      close,
    } as const;
    return { ...(await lineTable(grid, options, events)), ...facts };
  } catch (error) {
    await close();
    throw error;
  }
}
