// `diff`, for the library.
import { usageError } from '../base/errors.js';
import type { DiffOptions as OwnOptions } from '../base/options.js';
import { isObject, oneOf, type Rules, rule } from '../base/rules.js';
import { DIFF_OPTIONS } from '../engine/options/diff.js';
import { rulesOf } from '../engine/options/option.js';
import type { DiffSummary } from '../reports/diff-summary.js';
import { DEFAULT_NAME } from './contexts.js';
import { type Destination, outputTo } from './destination.js';
import { readingOptions } from './dialect.js';
import { startJob } from './open.js';
import { CONVERT, without } from './option-rules.js';
import type { ConvertOptions } from './options.js';
import type { Source } from './source.js';
import { type Reported, reported, rewordError } from './wording.js';

const NOT_FOR_DIFF = ['fileName', 'join', 'on', 'joinType', 'split', 'splitBy', 'bytes', 'part', 'index'] as const;

/** The options of reading, and the steps, hold for both tables. `columns` chooses what is compared. */
export interface DiffOptions extends Omit<ConvertOptions, (typeof NOT_FOR_DIFF)[number]>, OwnOptions {
  /** Where to write the rows that differ, each after its `change`. The result then has no `examples`. */
  output?: Destination;
  /** Gives the result a `text`: the report in this format. */
  report?: 'text' | 'json' | 'markdown' | 'html';
}

const RULES: Rules<DiffOptions> = {
  ...without(CONVERT, ...NOT_FOR_DIFF),
  ...rulesOf(DIFF_OPTIONS),
  output: rule('a destination', isObject),
  report: oneOf('text', 'json', 'markdown', 'html'),
};

export async function diffSources(old: Source, current: Source, given: DiffOptions): Promise<Reported<DiffSummary>> {
  const { output: destination, report, ...reading } = readingOptions('diff', given, RULES);
  if (destination && report) throw usageError('output and report contradict each other');
  const output = destination && outputTo(destination, given);
  try {
    const { compareInputs, EXAMPLES, PAGE_EXAMPLES } = await import('./diff-job.js');
    const { specs, options, events, finish } = startJob([old, current], reading);
    const [oldSpec, newSpec] = specs.map((spec, index) =>
      'name' in spec && spec.name === DEFAULT_NAME ? { ...spec, name: index === 0 ? 'old' : 'new' } : spec,
    );
    const { summary, table, examples } = await compareInputs(oldSpec, newSpec, options, events).finally(finish);
    try {
      await output?.write(table, options, events);
      if (output) return summary;
      const result = { ...summary, examples: await examples(report === 'html' ? PAGE_EXAMPLES : EXAMPLES) };
      return reported(
        result,
        report &&
          (await (
            await import('./diff-reports.js')
          ).diffRenderer(report, [oldSpec, newSpec], result, { options, events })),
      );
    } finally {
      await table.close();
      events.flush();
    }
  } catch (error) {
    output?.abort(rewordError(error));
    throw error;
  }
}
