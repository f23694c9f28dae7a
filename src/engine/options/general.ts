// The options that every job has: for notices and for threads.
import type { NoticeWeights, ThreadOptions } from '../../base/options.js';
import { atLeast, STRINGS } from '../../base/rules.js';
import { list, wholeNumber } from './flag-values.js';
import { type OptionGroup, valued } from './option.js';

const CODES = {
  parse: (text: string, previous: readonly string[] = []): readonly string[] => [...previous, ...list(text)],
};

export const NOTICE_OPTIONS: OptionGroup<NoticeWeights> = {
  ignore: valued('--ignore <code>', 'silence the notice with this code; repeatable', STRINGS, CODES),
  error: valued('--error <code>', 'make the notice with this code a data error; repeatable', STRINGS, CODES),
};

export const THREAD_OPTIONS: OptionGroup<ThreadOptions> = {
  threads: valued('--threads <n>', 'the threads to use on a large file', atLeast(1), {
    parse: (text) => wholeNumber(text, 1),
  }),
};
