import type { TypeOptions } from '../base/options.js';
import type { Rules } from '../base/rules.js';
import { BOOLEAN, checkValue, rule, STRING, STRINGS } from '../base/rules.js';
import type { SniffResult } from '../sniff/result.js';
import { readingOptions } from './dialect.js';
import { startJob } from './open.js';
import { SOURCE, without } from './option-rules.js';
import type { SourceOptions } from './options.js';
import type { Source } from './source.js';

export interface SniffOptions
  extends Omit<SourceOptions, 'onNotice'>,
    Pick<TypeOptions, 'nulls' | 'decimalChar' | 'groupChar'> {
  /** Counts the rows of a large source, in place of estimating them. */
  count?: boolean;
  /** Reads the whole source, and gives each field its `stats`. */
  stats?: boolean;
}

const SNIFF: Rules<SniffOptions> = {
  ...without(SOURCE, 'onNotice'),
  count: BOOLEAN,
  stats: BOOLEAN,
  nulls: STRINGS,
  decimalChar: STRING,
  groupChar: STRING,
};

/** Says what a source is. The result is the JSON that the command prints. */
export async function sniff(source: Source, given: SniffOptions = {}): Promise<SniffResult> {
  checkValue(
    'the source of sniff',
    source,
    rule('a single source', (value) => !Array.isArray(value)),
  );
  const { specs, options, events, finish } = startJob(source, readingOptions('sniff', given, SNIFF));
  try {
    return await (await import('../sniff/sniff.js')).sniffInput(specs[0], options, events, {
      count: given.count,
      stats: given.stats,
    });
  } finally {
    await finish();
  }
}
