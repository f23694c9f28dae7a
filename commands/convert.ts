import { type Command, FILES } from './command.js';
import { PIPELINE_GROUPS, runPipeline } from './pipeline.js';

export const convert: Command = {
  name: 'convert',
  summary: 'convert any format to any other',
  description: "Converts between formats. The output is --to, else what -o's extension stands for, else CSV.",
  examples: [
    ['csvjet convert export.txt -o clean.csv', 'any dialect and encoding to plain UTF-8 CSV'],
    ['csvjet convert data.csv -o data.parquet', 'the extension picks the format'],
    ['csvjet convert book.xlsx --sheet Orders --to jsonl', 'one worksheet as JSON Lines'],
    ['csvjet convert broken.csv --on-error repair --rejects bad.csv', 'mend what can be mended, and keep the rest'],
  ],
  operands: [FILES],
  groups: PIPELINE_GROUPS,
  run: (files, settings) => runPipeline(files, settings, { inPipe: 'csv', onTerminal: 'csv' }),
};
