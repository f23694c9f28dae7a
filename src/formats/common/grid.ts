import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { DEFAULT_SAMPLE_SIZE, MAX_COLUMNS, tooManyColumns } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { Batch, type RowOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import { makeHeader } from '../../base/table/header.js';
import { peek } from '../../base/table/peek.js';
import { project } from '../../base/table/project.js';
import { errorAction, listRow, noteFittedRow, noteSkippedRow, rawRow } from '../../base/table/row-notices.js';
import type { Table } from '../../base/table/table.js';
import { plural } from '../../base/text.js';
import { isHeader } from '../../layout/header.js';
import { declaredWidths, isRagged } from '../csv/widths.js';
import { type GridLayout, LayoutWatcher } from './grid-layout.js';

/** The rows that are judged before any is passed on. */
const JUDGED_ROWS = 256;

/** Rows of cells in which the header is just another row: a worksheet, an HTML table, JSON arrays. */
export interface Grid extends Pick<Table, 'file' | 'format' | 'typed' | 'pace' | 'close'> {
  /** Every row, the header's included. Rows may have their own widths. */
  rows: AsyncIterable<Batch>;
  /** How many of `rows` stand above the header, if the reader has settled that. Otherwise `skipLines` says. */
  skipRows?: number;
  /** The header's rows, where the options are silent. The default is 1. */
  headerRows?: number;
  /** The table's width, if it is known to be more than the first row's. */
  width?: number;
  /** Whether a row simply omits its last empty cells, so that padding it is not worth a notice. */
  isSparse?: boolean;
  /** Set for a grid that people lay out, which may hold more than its table. */
  layout?: GridLayout;
}

/** Origins whose row numbers leave out the rows above the data. */
function renumbered(source: RowOrigins, shift: number, rows: readonly number[] | undefined): RowOrigins {
  const from = (row: number): number => rows?.[row] ?? row;
  const number = (row: number): number => source.number(from(row)) - shift;
  return {
    file: source.file,
    number,
    line: (row) => source.line(from(row)),
    byte: (row) => source.byte(from(row)),
    raw: (row) => source.raw(from(row)),
    locate: (row, column) => ({ ...source.locate(from(row), column), row: number(row) }),
    keep: () => renumbered(source.keep(), shift, rows),
  };
}

/** Applies to a grid's rows the rules on width that hold for delimited ones. Returns whether to keep the row. */
function admitRow(batch: Batch, row: number, width: number, grid: Grid, options: Options, events: Events): boolean {
  const { reject, badRow } = events;
  const cells = batch.rowWidth(row);
  const { origins, offsets } = batch;
  const declared = declaredWidths(options);
  const { min = width, max = width, expected = `the header has ${width}` } = declared ?? {};
  if ((cells >= min || grid.isSparse) && cells <= max) return true;

  const message = `row ${origins.number(row)} has ${plural(cells, 'field')}, ${expected}`;
  const describe = () => ({ message, line: origins.line(row) });
  const losesNothing = cells < min || offsets[batch.firstCell(row) + max] === offsets[batch.firstCell(row + 1)];
  if (losesNothing && !declared && !options.strict && !badRow) {
    noteFittedRow(events, grid.file, cells < min, describe);
    listRow(events, 'mended', () => [
      { ...origins.locate(row, 0), code: cells < min ? 'short-row' : 'surplus-cells', message, field: undefined },
      rawRow(batch, row),
    ]);
    return true;
  }
  const error = (): CsvjetError =>
    new CsvjetError(cells < min ? 'missing-cell' : 'extra-cell', message, {
      ...origins.locate(row, Math.min(cells, max)),
      hint: `${option('fields', 'any')} keeps rows of any width; ${option('onError', 'skip')} drops such rows`,
    });
  if (badRow) badRow(error());
  else if (errorAction(options, events) === 'fail') throw error();
  listRow(events, 'skipped', () => [error(), rawRow(batch, row), origins.line(row)]);
  reject?.(rawRow(batch, row));
  if (!badRow) noteSkippedRow(events, grid.file, describe);
  return false;
}

const rowsIn = (batches: readonly Batch[]): string[][] =>
  batches.flatMap((batch) => Array.from({ length: batch.rowCount }, (_, row) => batch.row(row)));

async function* dropRows(batches: AsyncIterable<Batch>, count: number): AsyncGenerator<Batch> {
  let left = count;
  for await (const batch of batches) {
    if (left < batch.rowCount) yield batch.slice(left);
    left = Math.max(left - batch.rowCount, 0);
  }
}

/** Makes a table of a grid, under the header options, `--skip-lines`, `--fields` and `--on-error`. */
export async function gridTable(grid: Grid, options: Options, events: Events): Promise<Table> {
  const { file, format, typed, pace, close } = grid;
  const skipRows = grid.skipRows ?? options.skipLines ?? 0;
  const layout = options.strict || options.declared ? undefined : grid.layout;
  const watcher = layout && new LayoutWatcher(file, layout, skipRows, options, events);
  const stated = options.header === false ? 0 : (options.headerRows ?? grid.headerRows);
  const infers = stated === undefined && options.header === 'infer';
  const labelRows = Math.max(stated ?? 1, 1);
  const start = await peek(grid.rows, { bytes: Infinity, rows: skipRows + labelRows });
  const firstRows = rowsIn(start.sample).slice(skipRows);
  const budget = { bytes: options.sample ?? DEFAULT_SAMPLE_SIZE, rows: JUDGED_ROWS, pace };
  const below = dropRows(start.batches, skipRows);
  const top = watcher || infers ? await peek(below, budget) : { sample: [], isWhole: false, batches: below };
  const judged = infers ? rowsIn(top.sample).map((cells, line) => ({ cells, line })) : [];
  const headerRows = stated ?? Number(isHeader(judged, 0));
  // With no first row, reading on brings up the fault that cut the grid short, if there was one.
  if (firstRows.length === 0) for await (const _ of top.batches);
  const measured = Math.max(0, ...firstRows.map((row) => row.length), firstRows.length > 0 ? (grid.width ?? 0) : 0);
  if (measured > MAX_COLUMNS) throw tooManyColumns({ file });
  const labels = firstRows.slice(0, headerRows).map((row) => Array.from({ length: measured }, (_, i) => row[i] ?? ''));
  const { header, hasHeader } = makeHeader(labels, measured, options);
  const ragged = isRagged(options);
  const width = header.length;
  const watched = watcher?.watch(top, headerRows) ?? top.batches;
  const repairs = layout && options.onError === 'repair' && width > 1 && headerRows === 1;
  const repeatsHeader = (batch: Batch, row: number): boolean => {
    if (!labels[0].every((label, column) => label === batch.text(row, column))) return false;
    const message = 'dropped a row that repeats the header';
    events.tellEach({
      code: 'dropped-header',
      file,
      line: batch.origins.line(row),
      message,
      hint: `${option('onError', 'fail')} keeps it`,
    });
    return true;
  };

  async function* rows(): AsyncGenerator<Batch> {
    const builder = new BatchBuilder({ width: ragged ? undefined : width, typed });
    for await (const part of dropRows(watched, headerRows)) {
      const batch = new Batch({ ...part, origins: renumbered(part.origins, skipRows + headerRows, undefined) });
      if (!batch.rowStarts && batch.width === width && options.fields === undefined && !repairs) {
        if (batch.rowCount > 0) yield batch;
        continue;
      }
      let kept: number[] = [];
      const finish = (): Batch => builder.finish(renumbered(batch.origins, 0, kept));
      try {
        for (let row = 0; row < batch.rowCount; row++) {
          if ((repairs && repeatsHeader(batch, row)) || !admitRow(batch, row, width, grid, options, events)) continue;
          const [first, cells] = [batch.firstCell(row), Math.min(batch.rowWidth(row), ragged ? Infinity : width)];
          for (let cell = first; cell < first + cells; cell++) builder.addCell(batch, cell);
          builder.endRow();
          kept.push(row);
          if (!builder.isFull) continue;
          yield finish();
          kept = [];
        }
      } catch (error) {
        if (builder.rowCount > 0) yield finish();
        throw error;
      }
      if (builder.rowCount > 0) yield finish();
    }
  }
  return {
    file,
    format,
    header,
    hasHeader,
    typed,
    ragged,
    pace,
    close,
    read: (request) => project(rows(), request?.columns),
  };
}
