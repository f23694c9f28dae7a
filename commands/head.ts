import { wholeNumber } from '../src/api/options-table.js';
import { usageError } from '../src/base/errors.js';
import { type Command, FILES } from './command.js';
import type { Settings } from './flags/flag.js';
import { PIPELINE_GROUPS, runPipeline } from './pipeline.js';

interface HeadSettings extends Settings {
  lines?: number;
}

const DEFAULT_ROWS = 10;

export const head: Command<HeadSettings> = {
  name: 'head',
  summary: 'show the header and the first rows',
  description: 'Shows the header and the first rows, and stops reading there: a table on a terminal, else delimited.',
  examples: [
    ['csvjet head data.csv', 'the first ten rows'],
    ['csvjet head -n 3 -c name,price book.xlsx', 'three rows of two columns'],
  ],
  operands: [FILES],
  groups: [
    {
      title: 'Length',
      flags: [
        {
          syntax: '-n, --lines <n>',
          description: `the number of rows (default: ${DEFAULT_ROWS})`,
          apply: (value) => ({ lines: wholeNumber(value) }),
        },
      ],
    },
    ...PIPELINE_GROUPS,
  ],
  run(operands, settings) {
    // `head -5` is the old way to write `head -n 5`.
    const shorthand = operands.findLast((word) => /^-\d{1,15}$/.test(word));
    const files = operands.filter((word) => word !== shorthand);
    const { lines = shorthand === undefined ? undefined : Number(shorthand.slice(1)), limit, rows: range } = settings;
    const [flag, chosen] = settings.tail === undefined ? ['--random', settings.random] : ['--tail', settings.tail];
    if (chosen !== undefined) {
      // As a limit, -n would cut the input before those rows are chosen.
      if (lines === undefined || lines >= chosen) return runPipeline(files, settings, { onTerminal: 'table' });
      throw usageError(
        `-n ${lines} and ${flag} ${chosen} both give the number of rows`,
        `give ${flag} ${lines} alone; for the first of the ${chosen} rows, leave out -n and pipe them to csvjet head -n ${lines}`,
      );
    }
    const fallback = range && range.limit < Infinity ? range.limit : DEFAULT_ROWS;
    const rows = Math.min(lines ?? limit ?? fallback, limit ?? Infinity);
    return runPipeline(files, { ...settings, limit: rows }, { onTerminal: 'table' });
  },
};
