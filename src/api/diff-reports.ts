import { Chalk } from 'chalk';
import type { InputSpec } from '../base/io/input.js';
import { diffHtml } from '../reports/diff-html.js';
import { diffMarkdown } from '../reports/diff-markdown.js';
import type { DiffSummary } from '../reports/diff-summary.js';
import { diffText } from '../reports/diff-text.js';
import type { Run } from './contexts.js';
import { findRowNumbers } from './diff-rows.js';

/** The library's way to render the summary of comparing `specs`, which is without colour. */
export async function diffRenderer(
  format: 'text' | 'json' | 'markdown' | 'html',
  specs: readonly InputSpec[],
  summary: DiffSummary,
  { options, events }: Run,
): Promise<() => Iterable<string>> {
  if (format === 'json') return () => [`${JSON.stringify(summary)}\n`];
  if (format === 'text') return () => diffText(summary, { paint: new Chalk({ level: 0 }) });
  if (format === 'markdown') return () => diffMarkdown(summary);
  const numbers = await findRowNumbers(specs, summary, options, events);
  return () => diffHtml(summary, numbers);
}
