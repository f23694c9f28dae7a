import type { ChalkInstance } from 'chalk';
import CliTable from 'cli-table3';
import { printable } from '../base/text.js';
import { clipMiddle, widthOf } from '../formats/common/text-width.js';
import { fitColumns } from '../formats/table/fit.js';
import type { DrawTable } from './text-style.js';

/** cli-table3 takes time in the square of the rows, and a longer list reads better without borders. */
const MOST_ROWS = 200;

/** Draws the tables of summaries for a terminal that is `width` wide. */
export function smallTables(paint: ChalkInstance, width: number): DrawTable {
  return (head, rows) => {
    if (rows.length === 0 || rows.length > MOST_ROWS) return undefined;
    const texts = [head, ...rows].map((row) => row.map((cell) => printable(String(cell))));
    const needs = head.map((label, column) => ({
      labelWidth: widthOf(label),
      valueWidth: Math.max(...texts.map((row) => widthOf(row[column]))),
      isNumeric: typeof rows[0][column] === 'number',
    }));
    const widths = fitColumns(needs, width);
    if (widths.length < head.length) return undefined;
    const cells = texts.map((row) => row.map((text, column) => clipMiddle(text, widths[column])));
    // cli-table3 mismeasures most combining marks, so it lays out stand-ins that have the cells' true widths.
    const [labels, ...body] = cells.map((row) => row.map((text) => 'x'.repeat(Math.max(widthOf(text), 1))));
    const colAligns = needs.map(({ isNumeric }) => (isNumeric ? 'right' : 'left'));
    const table = new CliTable({ head: labels, colAligns, style: { head: [], border: [], compact: true } });
    table.push(...body);
    const shown = cells.flatMap((row, at) =>
      row.map((text) => (at === 0 ? paint.bold : String)(widthOf(text) ? text : ' ')),
    );
    const fill = (part: string): string => (part[0] === 'x' ? (shown.shift() as string) : paint.dim(part));
    return `${table.toString().replace(/x+|[─-╿]+/g, fill)}\n`;
  };
}
