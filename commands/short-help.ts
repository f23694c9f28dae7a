// What `-h` prints: one screen of 80 by 24.
import type { Command } from './command.js';
import { flagNames } from './flags/flag.js';
import { examplesText, termsText } from './help.js';
import { usage } from './manual/outline.js';

const MOST_EXAMPLES = 3;
const SCREEN_LINES = 23;

/** The flags that are asked for most, in that order. A command shows the first of those that it has. */
const COMMON_FLAGS: Readonly<Record<string, string>> = {
  '--lines': 'the number of rows (default: 10)',
  '--stats': "each column's range, empties and histogram",
  '--count': 'count the rows',
  '--headers': 'list the columns',
  '--package': 'check a Data Package',
  '--rule': 'a condition that each row must meet',
  '--report': 'the form of the report',
  '--key': 'the columns by which rows are matched',
  '--on': 'the key of a join, as in id or customer=id',
  '--agg': "what to compute, as in 'sum(price) as total'",
  '--where': "keep rows, as in 'price > 5'",
  '--columns': 'pick columns, as in name,3-5',
  '--sort': "order the rows, as in 'price desc'",
  '--tail': 'keep the last rows',
  '--to': 'csv, json, table, vertical, xlsx, parquet…',
  '--output': 'write to a file',
  '--delimiter': "the input's delimiter (default: detected)",
  '--no-header': 'the first row is data',
  '--schema': 'a Table Schema',
  '--rename': 'rename a column',
  '--sheet': 'the worksheet to read',
  '--encoding': "the input's encoding (default: detected)",
  '--rejects': 'save bad rows, and go on',
};

/** Flags that are common only for one command, and flags that a command's operand stands for. */
const OWN_FLAGS: Readonly<Record<string, string>> = { '--on': 'join', '--agg': 'group' };
const OPERAND_FLAGS: Readonly<Record<string, string>> = { 'select-columns': '--columns', sort: '--sort' };

export function shortHelp(command: Command): string {
  const examples = command.examples.filter(([line]) => line.length <= 78).slice(0, MOST_EXAMPLES);
  const start = `${examplesText(examples)}\nUsage: ${usage(command)}\n\n`;
  const end = `Run csvjet ${command.name} --help for everything.\n`;
  const flags = command.groups.flatMap((group) => group.flags);
  const rows = Object.entries(COMMON_FLAGS).flatMap(([name, meaning]) => {
    const flag = flags.find((each) => flagNames(each).includes(name));
    const isApt = (OWN_FLAGS[name] ?? command.name) === command.name && name !== OPERAND_FLAGS[command.name];
    return flag && isApt ? [[flag.syntax, meaning] as const] : [];
  });
  if (rows.length === 0) return start + end;
  const room = SCREEN_LINES - `${start}Common options:\n${end}`.split('\n').length;
  return `${start}Common options:\n${termsText(rows.slice(0, room))}\n${end}`;
}

export function shortOverview(commands: readonly Command[]): string {
  const examples = examplesText([
    ['csvjet head data.csv', 'look at a table in any format'],
    ['csvjet convert data.csv -o data.xlsx', 'the extension picks the format'],
  ]);
  const list = termsText(commands.map(({ name, summary }) => [name, summary]));
  return (
    `${examples}\nUsage: csvjet <command> [options] [files...]\n\nCommands:\n${list}\n` +
    'Run csvjet COMMAND -h for its common options, and csvjet --help for more.\n'
  );
}
