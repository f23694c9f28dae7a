import type { Events } from '../../base/events.js';
import type { Sink } from '../../base/io/sink.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { type Peek, peek } from '../../base/table/peek.js';
import { emptyTable, type Table } from '../../base/table/table.js';
import { typeTable } from '../../values/typed-table.js';
import { MAX_SHEET_COLUMNS } from '../workbook/limits.js';
import { columnLetters } from '../workbook/references.js';
import { type NewSheet, writePackage } from './package.js';
import { RowWriter, tooManySheetColumns } from './row-xml.js';
import { SheetNames } from './sheet-names.js';

interface NamedTable {
  name: string;
  table: Table;
}

const DEFAULT_NAME = 'Sheet1';

/** Column widths, in characters. */
const [NARROWEST, WIDEST, PADDING] = [9, 60, 2];
/** East Asian scripts take about two characters' room. */
const WIDE_CHARACTERS = /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0">' +
  '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>' +
  '</sheetView></sheetViews>';

function textWidth(text: string): number {
  const lines = text.replace(WIDE_CHARACTERS, '00').split('\n');
  return lines.reduce((widest, line) => Math.max(widest, line.length), 0);
}

/** The width of each column that the header or the sample has. */
function columnWidths(labels: readonly string[], sample: readonly Batch[]): number[] {
  const widths = labels.map(textWidth);
  for (const batch of sample) {
    const texts = batch.texts();
    for (let row = 0; row < batch.rowCount; row++) {
      for (let column = 0; column < batch.rowWidth(row); column++) {
        widths[column] = Math.max(widths[column] ?? 0, textWidth(texts[batch.firstCell(row) + column]));
      }
    }
  }
  return widths.map((width) => Math.min(Math.max(width + PADDING, NARROWEST), WIDEST));
}

/** What comes before the rows. The `dimension` is optional, and known this early only for a short table. */
function sheetPreamble(labels: readonly string[], { sample, isWhole }: Peek): string {
  const widths = columnWidths(labels, sample);
  if (widths.length === 0) return '';
  const rows = sample.reduce((count, batch) => count + batch.rowCount, labels.length > 0 ? 1 : 0);
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  const dimension = isWhole ? `<dimension ref="A1:${columnLetters(widths.length - 1)}${rows}"/>` : '';
  return `${dimension}${labels.length > 0 ? FROZEN_HEADER : ''}<cols>${columns.join('')}</cols>`;
}

async function* sheetContent(source: Table, options: Options, events: Events): AsyncGenerator<Buffer> {
  const { file, header } = source;
  if (header.length > MAX_SHEET_COLUMNS) throw tooManySheetColumns({ file });
  const labels = source.hasHeader && !options.omitHeader ? header : [];
  const table = await typeTable(source, options, events);
  const top = await peek(table.read(), { bytes: DEFAULT_SAMPLE_SIZE });
  const writer = new RowWriter(source, options, events);
  yield Buffer.from(`${sheetPreamble(labels, top)}<sheetData>${labels.length > 0 ? writer.header(labels) : ''}`);
  for await (const batch of top.batches) yield writer.rows(batch);
  yield Buffer.from('</sheetData>');
}

/** Writes a sheet for each table. Each is read whole before the next is asked for, and none is closed. */
export async function writeTables(
  tables: AsyncIterable<NamedTable> | Iterable<NamedTable>,
  sink: Sink,
  options: Options,
  events: Events,
): Promise<void> {
  async function* sheets(): AsyncGenerator<NewSheet> {
    const names = new SheetNames(events);
    let isEmpty = true;
    for await (const { name, table } of tables) {
      isEmpty = false;
      yield { name: names.add(name, table.file), content: sheetContent(table, options, events) };
    }
    // A workbook without a sheet does not open.
    if (isEmpty) yield { name: DEFAULT_NAME, content: sheetContent(emptyTable('', 'csv'), options, events) };
  }
  await writePackage(sheets(), sink);
}

export function write(table: Table, sink: Sink, options: Options, events: Events): Promise<void> {
  return writeTables([{ name: options.outSheet ?? DEFAULT_NAME, table }], sink, options, events);
}
