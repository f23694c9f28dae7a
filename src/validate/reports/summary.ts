import { type FileReport, kindKey } from '../report.js';
import { errorText, listedByKind, warningText } from './entries.js';

/** The faults of one kind in one file, as the Markdown and HTML reports sum them up. */
export interface KindSummary {
  level: 'error' | 'warning';
  code: string;
  /** The column, or the rule; empty for a fault of whole rows or of the file. */
  subject: string;
  count: number;
  examples: { line?: number; text: string }[];
}

/** The errors of a file by kind, the most frequent first, and then its warnings. */
export function summarize(file: FileReport): KindSummary[] {
  const listed = listedByKind(file);
  const errors = file.errorKinds.map((kind): KindSummary => {
    const examples = (listed.get(kindKey(kind)) ?? []).map((error) => ({ line: error.line, text: errorText(error) }));
    return { level: 'error', code: kind.code, subject: kind.rule ?? kind.field ?? '', count: kind.count, examples };
  });
  const warnings = file.warnings.map((warning): KindSummary => {
    const { code, field = '', count, line } = warning;
    return { level: 'warning', code, subject: field, count, examples: [{ line, text: warningText(warning) }] };
  });
  return [...errors.sort((a, b) => b.count - a.count), ...warnings];
}
