import type { TypeOptions } from '../base/options.js';
import type { Rules } from '../base/rules.js';
import { BOOLEAN, checkValue, oneOf, rule } from '../base/rules.js';
import { rulesOf } from '../engine/options/option.js';
import { TYPE_OPTIONS } from '../engine/options/types.js';
import type { SniffResult } from '../sniff/result.js';
import { readingOptions } from './dialect.js';
import { startJob } from './open.js';
import { READ, SOURCE, without } from './option-rules.js';
import type { ConvertOptions, SourceOptions } from './options.js';
import type { Source } from './source.js';
import { type Reported, reported } from './wording.js';

export interface SniffOptions
  extends Omit<SourceOptions, 'onNotice'>,
    Pick<ConvertOptions, keyof TypeOptions | 'columns' | 'where'> {
  /** Counts the rows of a large source, in place of estimating them. */
  count?: boolean;
  /** Reads the whole source, and gives each field its `stats`. Only then may `columns` and `where` be set. */
  stats?: boolean;
  /** Gives the result a `text`: the report in this format. */
  report?: 'text' | 'json' | 'flags';
}

const SNIFF: Rules<SniffOptions> = {
  ...without(SOURCE, 'onNotice'),
  count: BOOLEAN,
  stats: BOOLEAN,
  report: oneOf('text', 'json', 'flags'),
  ...rulesOf(TYPE_OPTIONS),
  columns: READ.columns,
  where: READ.where,
};

/** Says what a source is. The result is the JSON that the command prints. */
export async function sniff(source: Source, given: SniffOptions = {}): Promise<Reported<SniffResult>> {
  checkValue(
    'the source of sniff',
    source,
    rule('a single source', (value) => !Array.isArray(value)),
  );
  const { specs, options, events, finish } = startJob(source, readingOptions('sniff', given, SNIFF));
  try {
    const result = await (await import('../sniff/sniff.js')).sniffInput(specs[0], options, events, {
      count: given.count,
      stats: given.stats,
    });
    return reported(result, given.report && (await import('./sniff-reports.js')).SNIFF_REPORTS[given.report]);
  } finally {
    await finish();
  }
}
