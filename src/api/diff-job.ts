// The steps behind `diff`, which the command runs too. None of this is public.

import type { Events } from '../base/events.js';
import { option, optionTaking } from '../base/mention.js';
import { remarks } from '../reports/diff-facts.js';
import type { DiffSummary } from '../reports/diff-summary.js';

export { compareInputs } from '../diff/diff.js';
export { writeTable, writeTableToFile } from '../engine/output/write.js';
export { diffHtml } from '../reports/diff-html.js';
export { diffMarkdown } from '../reports/diff-markdown.js';
export { diffText } from '../reports/diff-text.js';
export type { DiffSummary };

export const loadRowNumbers = () => import('./diff-rows.js');

/** A summary has up to so many rows of each kind of change, and a page as many as it can reasonably hold. */
export const [EXAMPLES, PAGE_EXAMPLES] = [20, 1000];

/** The table of differences has no room for the columns that only one input has, so a notice tells of them. */
export function noteColumnChanges(summary: DiffSummary, events: Events): void {
  const { columnsAdded, columnsRemoved, renames } = summary;
  if (columnsAdded.length + columnsRemoved.length === 0) return;
  const message = `the columns differ: ${remarks({ ...summary, respelt: 0 })
    .join(' ')
    .replace(/\.$/, '')}`;
  const hint =
    renames.length > 0
      ? `${optionTaking('rename', 'OLD=NEW')} compares a renamed column`
      : `${option('columns')} chooses what is compared`;
  events.tell({ code: 'changed-columns', file: summary.new, message, hint });
}
