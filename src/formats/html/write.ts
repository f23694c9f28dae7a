import { CsvjetError, type ErrorDetails } from '../../base/errors.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import type { Table } from '../../base/table/table.js';
import { findEncoding } from '../../encoding/names.js';
import { writeTextRows } from '../common/text-rows.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\n': '<br>' };
const SPECIAL = /[&<>"\x01-\x08\n-\x1f\x7f]/g;

/** White space that a browser, and so the reader, would collapse. */
const COLLAPSES = /^ | $| {2}|[\t\n\f\r\xa0]/;

function escaped(text: string): string {
  return text.replace(SPECIAL, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function tableRow(tag: 'th' | 'td', cells: readonly string[], locate: (column: number) => ErrorDetails): string {
  let row = '<tr>';
  for (const [column, text] of cells.entries()) {
    if (text.includes('\0')) {
      throw new CsvjetError('unwritable-value', 'HTML cannot hold the character U+0000', {
        ...locate(column),
        hint: 'CSV, JSON and Parquet can',
      });
    }
    row += `<${tag}${COLLAPSES.test(text) ? ' style="white-space: pre-wrap"' : ''}>${escaped(text)}</${tag}>`;
  }
  return `${row}</tr>\n`;
}

/** Writes a page with one table, a row a line. */
export async function write(table: Table, sink: Sink, options: Options): Promise<void> {
  const { file, header, hasHeader } = table;
  if (header.length === 0) {
    // Reading brings up the faults and notices that there may be.
    for await (const _ of table.read());
    return;
  }
  const labels = hasHeader && !options.omitHeader && tableRow('th', header, (column) => ({ file, field: column + 1 }));
  const prologue = `<!DOCTYPE html>\n<meta charset="${findEncoding(options.outEncoding ?? 'utf-8')}">\n`;
  await sink.write(Buffer.from(`${prologue}<table>\n${labels ? `<thead>\n${labels}</thead>\n` : ''}<tbody>\n`));
  await writeTextRows(table, sink, (cells, { origins }, row) => {
    return tableRow('td', cells, (column) => origins.locate(row, column));
  });
  await sink.write(Buffer.from('</tbody>\n</table>\n'));
}
