import { wholeNumber } from '../src/api/options-table.js';
import { type Command, FILES } from './command.js';
import { choice, type FlagGroup, type Settings } from './flags/flag.js';
import { generalFlags, inputFlags, layoutFlags } from './flags/groups.js';

export interface ValidateSettings extends Settings {
  packageFile?: string;
  report?: 'text' | 'json' | 'junit' | 'sarif' | 'github';
  maxErrors?: number;
  failFast?: boolean;
}

const validationFlags: FlagGroup<ValidateSettings> = {
  title: 'Validation',
  flags: [
    {
      syntax: '--schema <file>',
      description: 'a Table Schema, or a JSON Schema for one row, in JSON or YAML',
      completes: 'file',
      apply: (schema) => ({ schema }),
    },
    {
      syntax: '--package <file>',
      description: 'check every table of a Data Package, and the keys between them',
      completes: 'file',
      conflicts: ['--schema'],
      apply: (packageFile) => ({ packageFile }),
    },
    choice('--report <format>', 'the form of the report (default: text)', 'report', [
      'text',
      'json',
      'junit',
      'sarif',
      'github',
    ]),
    {
      syntax: '--max-errors <n>',
      description: 'the errors to list for each file; all are counted (default: 100)',
      apply: (value) => ({ maxErrors: wholeNumber(value) }),
    },
    { syntax: '--fail-fast', description: 'stop at the first error', apply: () => ({ failFast: true }) },
    {
      syntax: '--rejects <file>',
      description: 'save the rows that have errors, as they were written',
      completes: 'file',
      apply: (rejects) => ({ rejects }),
    },
    {
      syntax: '-o, --output <file>',
      description: 'write the report to a file',
      completes: 'file',
      apply: (output) => ({ output }),
    },
  ],
};

export const validate: Command<ValidateSettings> = {
  name: 'validate',
  summary: 'list every fault, with or without a schema',
  description:
    'Lists every fault in each file: in its structure, and against a schema if one is given. ' +
    'Exits with 0 if all are valid, 1 if not, and 2 if they could not be checked.',
  examples: [
    ['csvjet validate data/*.csv', 'row widths, quotes, encoding and labels'],
    ['csvjet validate --schema schema.json data.csv', 'types, constraints and keys too'],
    ['csvjet validate --package datapackage.json --report github', 'a whole package, as annotations on a pull request'],
  ],
  operands: [FILES],
  groups: [validationFlags, inputFlags, layoutFlags, generalFlags],
  run: async (files, settings) => (await import('./validate-run.js')).runValidation(files, settings),
};
