import { plural } from '../../base/text.js';
import { COMMENT_ROOM, escapeMarkdown, fitting } from '../../reports/markup.js';
import { revealMessage } from '../../reports/unseen.js';
import type { FileReport, ValidationReport } from '../report.js';
import { baselineText, errorText, totals, verdict, warningText } from './entries.js';
import { type KindSummary, summarize } from './summary.js';

const EXAMPLES = 3;
/** In bytes. GitHub drops the summary of a step that has more than 1 MiB. */
const SUMMARY_ROOM = 1_000_000;

interface FileSummary {
  file: FileReport;
  kinds: KindSummary[];
}

function exampleLines({ code, examples, level, count }: KindSummary): string[] {
  return examples.slice(0, EXAMPLES).map((example) => {
    const text = level === 'warning' ? warningText({ ...example, count }) : errorText(example);
    const place = `${level === 'warning' ? ' warning' : ''}${example.line === undefined ? '' : `, line ${example.line}`}`;
    return `- \`${code}\`${place}: ${escapeMarkdown(revealMessage(text))}\n`;
  });
}

/** A row for each file, column and code. If that is too much for GitHub, a row for each of the files that fit. */
function countsTable(files: readonly FileSummary[]): string {
  const kindRows = files.flatMap(({ file, kinds }) =>
    kinds.map(
      ({ subject, code, level, count }) =>
        `| ${escapeMarkdown(file.file)} | ${escapeMarkdown(subject)} | \`${code}\` | ${level} | ${count} |\n`,
    ),
  );
  if (fitting(kindRows, SUMMARY_ROOM, Buffer.byteLength).length === kindRows.length)
    return `\n| File | Column | Code | Level | Count |\n|---|---|---|---|--:|\n${kindRows.join('')}`;
  const fileRows = files.map(({ file: { file, errorCounts, warnings } }) => {
    const codes = Object.entries(errorCounts).map(([code, count]) => `${count} \`${code}\``);
    return `| ${escapeMarkdown(file)} | ${codes.join(', ')} | ${warnings.length} |\n`;
  });
  const rows = fitting(fileRows, COMMENT_ROOM);
  const more = rows.length < files.length ? `, or for ${plural(files.length - rows.length, 'more file')}` : '';
  const note = `There is no room for the counts of each column${more}; the HTML and JSON reports have them.`;
  return `\n${note}\n\n| File | Errors | Warnings |\n|---|---|--:|\n${rows.join('')}`;
}

/** For the summary of a pull request: exact counts by file, column and code, and then examples of each kind. */
export function* markdownReport(report: ValidationReport): Generator<string> {
  const files = report.files.map((file) => ({ file, kinds: summarize(file) })).filter(({ kinds }) => kinds.length > 0);
  yield `## csvjet validate: ${verdict(report)}\n\n${totals(report.files)} in ${plural(report.files.length, 'file')}.\n`;
  if (report.baseline) yield `\n${baselineText(report.baseline)}\n`;
  if (files.length === 0) return;
  const table = countsTable(files);
  const sections = files.map(
    ({ file, kinds }) =>
      `\n### ${escapeMarkdown(file.file)} (${totals([file])})\n\n${kinds.flatMap(exampleLines).join('')}`,
  );
  const shown = fitting(sections, COMMENT_ROOM - table.length);
  yield* [table, ...shown];
  if (shown.length < sections.length)
    yield '\nThere is no room for more examples; the HTML and JSON reports have them.\n';
}
