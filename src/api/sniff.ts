import type { Rules } from '../base/rules.js';
import { BOOLEAN, checkValue, rule } from '../base/rules.js';
import type { SniffResult } from '../sniff/result.js';
import { readingOptions } from './dialect.js';
import { startJob } from './open.js';
import { SOURCE, without } from './option-rules.js';
import type { SourceOptions } from './options.js';
import type { Source } from './source.js';

export interface SniffOptions extends Omit<SourceOptions, 'onNotice'> {
  /** Counts the rows of a large source, in place of estimating them. */
  count?: boolean;
}

const SNIFF: Rules<SniffOptions> = { ...without(SOURCE, 'onNotice'), count: BOOLEAN };

/** Says what a source is. The result is the JSON that the command prints. */
export async function sniff(source: Source, given: SniffOptions = {}): Promise<SniffResult> {
  checkValue(
    'the source of sniff',
    source,
    rule('a single source', (value) => !Array.isArray(value)),
  );
  const { specs, options, events, finish } = startJob(source, readingOptions('sniff', given, SNIFF));
  try {
    return await (await import('../sniff/sniff.js')).sniffInput(specs[0], options, events, { count: given.count });
  } finally {
    await finish();
  }
}
