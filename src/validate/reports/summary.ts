import { type ErrorKind, type FileReport, type Finding, kindKey } from '../report.js';
import { listedByKind } from './entries.js';

/** The faults of one kind in one file, as the Markdown and HTML reports sum them up. */
export interface KindSummary extends ErrorKind {
  level: 'error' | 'warning';
  /** The column, or the rule; empty for a fault of whole rows or of the file. */
  subject: string;
  count: number;
  /** Of a warning, just the first. */
  examples: Finding[];
}

/** The errors of a file by kind, the most frequent first, and then its warnings. The examples come from `listed`. */
export function summarize(file: FileReport, listed = file.errors): KindSummary[] {
  const byKind = listedByKind(listed);
  const errors = file.errorKinds.map((kind): KindSummary => {
    const examples = byKind.get(kindKey(kind)) ?? [];
    return { ...kind, level: 'error', subject: kind.rule ?? kind.field ?? '', examples };
  });
  const warnings = file.warnings.map((warning): KindSummary => {
    const { code, field, count } = warning;
    return { level: 'warning', code, field, subject: field ?? '', count, examples: [warning] };
  });
  return [...errors.sort((a, b) => b.count - a.count), ...warnings];
}
