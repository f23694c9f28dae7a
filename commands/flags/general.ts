import { choice, type FlagGroup } from './flag.js';
import { wholeNumber } from './values.js';

export const generalFlags: FlagGroup = {
  title: 'General',
  flags: [
    {
      syntax: '--threads <n>',
      description: 'the threads to use on a large file',
      apply: (value) => ({ threads: wholeNumber(value, 1) }),
    },
    { syntax: '-q, --quiet', description: 'print no notices and no progress', apply: () => ({ quiet: true }) },
    choice('--color <when>', 'use colour; auto honours NO_COLOR', 'colorMode', ['auto', 'always', 'never']),
  ],
};
