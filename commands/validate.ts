import { BadValue, TYPE_OPTIONS } from '../src/api/options-table.js';
import { oneFile, RENDERERS, VALIDATION_OPTIONS, type ValidationOptions } from '../src/api/validate-options.js';
import type { Command } from './command.js';
import { type FlagGroup, type Settings, tableFlags } from './flags/flag.js';
import { generalFlags, inputGroups } from './flags/groups.js';

export type ReportFormat = keyof typeof RENDERERS;

export interface ValidateSettings extends Settings, ValidationOptions {
  packageFile?: string;
  /** The report for standard output, or for `output`. */
  report?: ReportFormat;
  reportFiles?: readonly (readonly [ReportFormat, string])[];
  valid?: string;
}

const FORMATS = Object.keys(RENDERERS) as ReportFormat[];

function addReport(text: string, { reportFiles = [] }: ValidateSettings): Partial<ValidateSettings> {
  const [name, path] = text.split(/=(.*)/s);
  const format = FORMATS.find((known) => known === (name === 'md' ? 'markdown' : name));
  if (!format || path === '') throw new BadValue(`FORMAT or FORMAT=FILE, with one of ${FORMATS.join(', ')}`);
  return path === undefined || path === '-' ? { report: format } : { reportFiles: [...reportFiles, [format, path]] };
}

const validationFlags: FlagGroup<ValidateSettings> = {
  title: 'Validation',
  flags: [
    ...tableFlags<ValidateSettings>(VALIDATION_OPTIONS),
    {
      syntax: '--package <file>',
      description: 'check every table of a Data Package, and the keys between them',
      completes: 'file',
      conflicts: ['--schema'],
      apply: (path, { packageFile }) => ({ packageFile: oneFile(path, packageFile) }),
    },
    {
      syntax: '--report <format[=file]>',
      description: 'the form of the report (default: text); repeatable with files',
      choices: FORMATS,
      apply: addReport,
    },
    {
      syntax: '--valid <file>',
      description: 'save the header and the rows that pass; - is standard output',
      completes: 'file',
      apply: (valid) => ({ valid }),
    },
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
      apply: (output) => ({ output: output === '-' ? undefined : output }),
    },
  ],
};

const { types, nulls, decimalChar, groupChar, dateOrder } = TYPE_OPTIONS;
const ruleFlags = { title: 'Types, for rules', flags: tableFlags({ types, nulls, decimalChar, groupChar, dateOrder }) };

export const validate: Command<ValidateSettings> = {
  name: 'validate',
  summary: 'list every fault, with or without a schema',
  description:
    'Lists every fault in each file: in its structure, and against a schema if one is given. ' +
    'A folder is checked by its csvjet.yaml, else by its Data Package, else for structure. ' +
    'Exits with 0 if all are valid, 1 if not, and 2 if they could not be checked.',
  examples: [
    ['csvjet validate data/*.csv', 'row widths, quotes, encoding and labels'],
    ['csvjet validate --schema schema.json data.csv', 'types, constraints and keys too'],
    ['csvjet validate . --report github', 'a whole repository, as annotations on a pull request'],
    ['csvjet validate . --baseline known.txt --update-baseline', 'accept the old errors, so that only new ones fail'],
  ],
  operands: [
    {
      syntax: '[files...]',
      description: 'tables, folders or descriptors; none, or -, is standard input',
      completes: 'file',
    },
  ],
  groups: [validationFlags, ruleFlags, ...inputGroups, generalFlags],
  run: async (files, settings) => (await import('./validate-run.js')).runValidation(files, settings),
};
