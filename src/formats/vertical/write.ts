import { Chalk } from 'chalk';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { positionalName } from '../../base/table/names.js';
import type { Table } from '../../base/table/table.js';
import { printable } from '../../base/text.js';
import { writeRows } from '../common/screen-rows.js';
import { widthOf, wrap } from '../common/text-width.js';

/** A longer name does not push the other columns' values aside. */
const WIDEST_ALIGNED_NAME = 48;
const RULE_WIDTH = 40;
const NARROWEST_VALUE = 10;

/** Writes a block for each row, with a name and its whole value on each line. */
export async function write(table: Table, sink: Sink, options: Options): Promise<void> {
  if (table.header.length === 0) return;
  const { maxWidth = Infinity, omitHeader } = options;
  const paint = new Chalk({ level: options.color ? 1 : 0 });
  const names = table.header.map((label, column) => printable(label) || positionalName(column));
  const nameWidth = names.map(widthOf).reduce((a, b) => (b > WIDEST_ALIGNED_NAME ? a : Math.max(a, b)), 0);
  const valueWidth = Math.max(maxWidth - (omitHeader ? 0 : nameWidth + 3), NARROWEST_VALUE);
  const wraps = options.wrap && maxWidth < Infinity;

  const margin = (name: string): string =>
    omitHeader
      ? ''
      : `${paint.bold.cyan(name)}${' '.repeat(Math.max(nameWidth - widthOf(name), 0))} ${paint.dim('│')} `;
  const [margins, nextLine] = [names.map(margin), `\n${margin('')}`];
  const field = (value: string, column: number): string => {
    margins[column] ??= margin(positionalName(column));
    const lines = value.split('\n').map(printable);
    const shown = (wraps ? lines.flatMap((line) => wrap(line, valueWidth)) : lines).join(nextLine);
    return `${shown === '' ? margins[column].trimEnd() : margins[column] + shown}\n`;
  };
  const block = (title: string, cells: readonly string[]): string =>
    `${paint.dim(`── ${title} `.padEnd(Math.min(RULE_WIDTH, maxWidth), '─'))}\n${cells.map(field).join('')}`;

  let count = 0;
  await writeRows(table.read(), sink, (cells) => block(`record ${++count}`, cells));
  if (count === 0 && !omitHeader) await sink.write(Buffer.from(block('no records', Array(names.length).fill(''))));
}
