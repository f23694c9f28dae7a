import type { Events } from '../../base/events.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import type { Table } from '../../base/table/table.js';
import { writeTextRows } from '../common/text-rows.js';

const MAY_NEED_ESCAPES = /[\\|*_`~$[<&\0-\x1f\x7f]|:\/\/|www\.|^\s|\s$/i;

/** Characters that could be markup where they stand, or that a reader would trim or a terminal obey. */
const SPECIAL = /[\\|*`~$[\0-\x1f\x7f]|_+|<(?! |$)|&(?=#?\w+;)|:(?=\/\/)|(?<=www)\.|^\s|\s$/giu;

/** What makes a bracket a link, an image or a footnote. */
const LINK = /\][([]|\[[\^[]/;
const IN_WORD = /^[\p{L}\p{N}]{2}$/u;
const REPLACEMENTS: Record<string, string> = { '\n': '<br>', '<': '&lt;', '&': '&amp;' };

/** A value as a cell that shows just that text. What cannot be markup, such as `a_b`, `$5` or `[kg]`, is left alone. */
export function escapeCell(value: string): string {
  if (!MAY_NEED_ESCAPES.test(value)) return value;
  // Emphasis, code, strikethrough and formulas all need their mark twice.
  const inert = [...'*_`~$'].filter((mark) => value.indexOf(mark) === value.lastIndexOf(mark));
  if (!LINK.test(value)) inert.push('[');
  return value.replace(SPECIAL, (found: string, at: number) => {
    if (inert.includes(found)) return found;
    if (found[0] === '_') {
      return IN_WORD.test(value.charAt(at - 1) + value.charAt(at + found.length))
        ? found
        : found.replaceAll('_', '\\_');
    }
    return REPLACEMENTS[found] ?? (/[!-~]/.test(found) ? `\\${found}` : `&#${found.charCodeAt(0)};`);
  });
}

const line = (cells: readonly string[]): string => `| ${cells.map(escapeCell).join(' | ')} |\n`;

/** Writes a table in GitHub's dialect. Columns are not padded, so that each row can be written as it comes. */
export async function write(table: Table, sink: Sink, options: Options, events: Events): Promise<void> {
  const { header } = table;
  // Markdown has no table without a header, so made-up names are written too.
  if (header.length > 0 && !options.omitHeader) {
    await sink.write(Buffer.from(line(header) + line(header.map(() => '---'))));
  }
  await writeTextRows(table, sink, (cells, { origins }, row) => {
    if (cells.length > header.length) {
      events.count('wide-row', origins.file, () => ({
        line: origins.line(row),
        message: 'a row is wider than the header: its last cells are written, but Markdown viewers do not show them',
        hint: '--names can name more columns',
      }));
    }
    return line(cells);
  });
}
