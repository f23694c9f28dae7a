import { BadValue, wholeNumber } from '../src/api/options-table.js';
import { usageError } from '../src/base/errors.js';
import type { Table } from '../src/base/table/table.js';
import { plural, printable } from '../src/base/text.js';
import { type Command, FILES } from './command.js';
import { withOutput } from './context.js';
import type { Settings } from './flags/flag.js';
import { PIPELINE_GROUPS, runPipeline, withRowRange, withTable } from './pipeline.js';
import { isTerminal } from './terminal/streams.js';

interface CellAddress {
  row: number;
  column: string;
}

interface ReadSettings extends Settings {
  count?: boolean;
  headers?: boolean;
  cell?: CellAddress;
}

function cellAddress(value: string): CellAddress {
  const [, row, column] = /^(\d+),(.+)$/s.exec(value) ?? [];
  if (row === undefined) throw new BadValue('ROW,COLUMN, as in 2,price');
  return { row: wholeNumber(row, 1), column };
}

/** The value in a row, counted from 0, of a table with one column. */
async function cellAt(table: Table, row: number): Promise<string | undefined> {
  if (table.header.length > 1)
    throw usageError(`--cell takes one column, not ${plural(table.header.length, 'column')}`);
  let left = row;
  for await (const batch of table.read()) {
    if (left < batch.rowCount) return batch.text(left, 0);
    left -= batch.rowCount;
  }
  return undefined;
}

/** A cell of the table that `read` would print without `--cell`. */
function readCell(files: string[], settings: Settings, { row, column }: CellAddress): Promise<string> {
  const ranged = withRowRange(settings);
  const { skip = 0, limit = Infinity, tail, random, unique, rowNumber, add } = ranged;
  // Those two choose among the rows that `skip` and `limit` leave, so these cannot lead to the row.
  const isChosenLast = tail !== undefined || random !== undefined;
  const scope: Settings = {
    ...ranged,
    ...(!isChosenLast && { skip: skip + row - 1, limit: row <= limit ? 1 : 0 }),
    // Rows are still compared whole, though one column is read.
    ...(unique && { unique: undefined, uniqueBy: '...' }),
    rowNumber: rowNumber === column ? rowNumber : undefined,
    add: add?.filter(([name]) => name === column),
    columns: column,
    ignoreMissing: false,
  };
  return withTable(files, scope, async (table) => {
    const value = await cellAt(table, isChosenLast ? row - 1 : 0);
    if (value !== undefined) return value;
    throw usageError(`--cell: ${table.file} has no row ${row}`, 'read --count prints the number of rows');
  });
}

async function printValue(files: string[], settings: ReadSettings): Promise<number> {
  const { cell, output } = settings;
  const value = await (cell
    ? readCell(files, settings, cell)
    : withTable(files, settings, async (table) => String(await table.count())));
  const shown = output === undefined && isTerminal(1) ? value.split('\n').map(printable).join('\n') : value;
  await withOutput(output, async (sink) => sink.write(Buffer.from(`${shown}\n`)));
  return 0;
}

export const read: Command<ReadSettings> = {
  name: 'read',
  summary: 'parse a table into records',
  description: 'Parses a table into records: JSON Lines in a pipe, a table on a terminal.',
  examples: [
    ['csvjet read data.csv | jq .name', 'one JSON object for each row'],
    ['csvjet read --count data.csv', 'the number of rows'],
    ['csvjet read --cell 2,price data.csv', 'one bare value'],
  ],
  operands: [FILES],
  groups: [
    {
      title: 'In place of the records',
      flags: [
        {
          syntax: '--headers',
          description: 'print the column names, one a line; numbered on a terminal',
          conflicts: ['--count', '--cell', '--append', '--to', '--split', '--split-by'],
          apply: () => ({ headers: true }),
        },
        {
          syntax: '--count',
          description: 'print the number of rows',
          conflicts: ['--cell', '--append'],
          apply: () => ({ count: true }),
        },
        {
          syntax: '--cell <row,column>',
          description: 'print one bare value; rows count from 1',
          conflicts: ['--columns', '--append', '--source-column'],
          apply: (value) => ({ cell: cellAddress(value) }),
        },
      ],
    },
    ...PIPELINE_GROUPS,
  ],
  async run(files, settings) {
    if (settings.headers) return (await import('./headers.js')).printHeaders(files, settings);
    if (settings.count || settings.cell) return printValue(files, settings);
    return runPipeline(files, settings, { inPipe: 'jsonl', onTerminal: 'table' });
  },
};
