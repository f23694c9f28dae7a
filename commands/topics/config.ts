import type { Page } from './topic.js';

export const page: Page = {
  examples: [
    '# csvjet.yaml',
    'tables:',
    '  - name: people',
    '    files: data/people-*.csv',
    '    schema: schemas/people.json',
    '    rules: ["left >= joined", "count(*) >= 100"]',
    'baseline: known-errors.txt',
  ],
  paragraphs: [
    "csvjet validate FOLDER checks the tables that the folder's csvjet.yaml or csvjet.json lists. Paths start from " +
      'that folder. To check only some files by their entries, give them with --config csvjet.yaml.',
    'csvjet sniff --report config FOLDER drafts a configuration that the folder passes.',
  ],
  sections: [
    [
      'At the top',
      [
        ['tables', 'a list of entries, each for files that are checked alike'],
        ['packages', 'the descriptors of Data Packages to check'],
        ['baseline', 'the file of known errors, which --update-baseline writes; only other errors fail'],
        ['urls', 'the local file or folder for each URL, since csvjet opens no connection'],
        ['ignore, warn, error', 'the codes to leave out, to report as warnings, and to fail on'],
      ],
    ],
    [
      'In an entry of tables',
      [
        ['files', 'a glob, or a list of them; ** stands for any folders, and !GLOB takes files away'],
        ['name', 'what foreign keys call this table'],
        ['schema', 'a Table Schema or a JSON Schema for one row, in place or as a path'],
        ['rules', 'conditions that no row may make false; one with an aggregate is checked once for the table'],
        ['together', 'true if the files are parts of one table, so that keys and aggregates span them'],
        ['format, encoding', 'those of the files; by default they are detected'],
        ['dialect', 'a Table Dialect such as { delimiter: ";" }, in place or as a path'],
        ['ignore, warn, error', 'as at the top, for these files'],
      ],
    ],
  ],
};
