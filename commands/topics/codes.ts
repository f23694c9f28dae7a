import { FAILURES, FINDINGS, NOTICES, OPTIONAL_FINDINGS } from '../../src/base/notice-codes.js';
import type { Page } from './topic.js';

const LISTS = {
  ...NOTICES,
  'Errors in the data': FINDINGS,
  'Errors that validate looks for only if you name them': OPTIONAL_FINDINGS,
  'Other errors': FAILURES,
};

export const page: Page = {
  examples: [
    'csvjet help short-row',
    'csvjet convert data.csv --ignore short-row',
    'csvjet convert data.csv --error guessed-encoding',
    'csvjet validate data.csv --warn blank-label --error duplicate-row',
  ],
  paragraphs: [
    'A notice tells of something that csvjet guessed, skipped or changed. It names the option that settles the ' +
      'matter, and ends with its code in brackets. --ignore CODE silences it, and --error CODE makes it stop the run.',
    'validate shows a code with each error, and reports notices as warnings. There --ignore, --warn and --error take ' +
      "the codes of errors in the data too. In the library, a notice's or an error's code is its property code.",
    'Codes stay the same from release to release, but messages may change.',
  ],
  sections: Object.entries(LISTS).map(([title, sentences]) => [title, Object.entries(sentences)]),
};
