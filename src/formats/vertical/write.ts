import { Chalk } from 'chalk';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { positionalName } from '../../base/table/names.js';
import type { Table } from '../../base/table/table.js';
import { printable } from '../../base/text.js';
import { writeRows } from '../common/screen-rows.js';
import { widthOf, wrap } from '../common/text-width.js';

/** A name that is longer than this, or than half of the screen, goes on in the lines below. */
const WIDEST_NAME = 100;
const RULE_WIDTH = 40;
const NARROWEST = 10;

/** Writes a block for each row, with a name and its whole value on each line. */
export async function write(table: Table, sink: Sink, options: Options): Promise<void> {
  if (table.header.length === 0) return;
  const { maxWidth = Infinity, omitHeader } = options;
  const paint = new Chalk({ level: options.color ? 1 : 0 });
  const widest = Math.min(Math.max(Math.floor(maxWidth / 2), NARROWEST), WIDEST_NAME);
  const names = table.header.map((label, column) => wrap(printable(label) || positionalName(column), widest));
  const nameWidth = names.flat().reduce((width, line) => Math.max(width, widthOf(line)), 0);
  const valueWidth = Math.max(maxWidth - (omitHeader ? 0 : nameWidth + 3), NARROWEST);
  const wraps = options.wrap && maxWidth < Infinity;

  const margin = (name: string): string =>
    `${paint.bold.cyan(name)}${' '.repeat(Math.max(nameWidth - widthOf(name), 0))} ${paint.dim('│')} `;
  const marginsOf = (name: readonly string[]): string[] => (omitHeader ? [''] : name.map(margin));
  const [margins, [blank]] = [names.map(marginsOf), marginsOf([''])];
  const field = (value: string, column: number): string => {
    margins[column] ??= marginsOf([positionalName(column)]);
    const written = value.split('\n').map(printable);
    const lines = wraps ? written.flatMap((line) => wrap(line, valueWidth)) : written;
    let text = '';
    for (let at = 0; at < Math.max(lines.length, margins[column].length); at++) {
      const start = margins[column][at] ?? blank;
      text += `${value === '' || at >= lines.length ? start.trimEnd() : start + lines[at]}\n`;
    }
    return text;
  };
  const block = (title: string, cells: readonly string[]): string =>
    `${paint.dim(`── ${title} `.padEnd(Math.min(RULE_WIDTH, maxWidth), '─'))}\n${cells.map(field).join('')}`;

  let count = 0;
  await writeRows(table.read(), sink, (cells) => block(`record ${++count}`, cells));
  if (count === 0 && !omitHeader) await sink.write(Buffer.from(block('no records', Array(names.length).fill(''))));
}
