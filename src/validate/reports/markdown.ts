import { plural, printable } from '../../base/text.js';
import type { ValidationReport } from '../report.js';
import { totals, verdict } from './entries.js';
import { type KindSummary, summarize } from './summary.js';

const EXAMPLES = 3;
/** GitHub takes 65,536 characters in a comment. Past this many, there are no more examples. */
const ROOM = 60_000;

const ENTITIES: Record<string, string | undefined> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

/** Users' text, which must make no markup, link, mention or reference. */
function plain(text: string): string {
  const escaped = printable(text).replace(
    /[<>&\\`*[\]|~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/\/)|(?<=www)\./giu,
    (character) => ENTITIES[character] ?? `\\${character}`,
  );
  // GitHub looks for these after it has read the escapes, and everywhere but in code.
  return /@|#\d|:[a-z_]{2,}:/.test(text) ? `<code>${escaped}</code>` : escaped;
}

function exampleLines({ code, examples, level }: KindSummary): string[] {
  return examples
    .slice(0, EXAMPLES)
    .map(
      ({ line, text }) =>
        `- \`${code}\`${level === 'warning' ? ' warning' : ''}${line === undefined ? '' : `, line ${line}`}: ${plain(text)}\n`,
    );
}

/** For the summary of a pull request: exact counts by file, column and code, and then examples of each kind. */
export function* markdownReport(report: ValidationReport): Generator<string> {
  const files = report.files.map((file) => ({ file, kinds: summarize(file) })).filter(({ kinds }) => kinds.length > 0);
  yield `## csvjet validate: ${verdict(report)}\n\n${totals(report.files)} in ${plural(report.files.length, 'file')}.\n`;
  if (files.length === 0) return;
  const rows = files.flatMap(({ file, kinds }) =>
    kinds.map(
      ({ subject, code, level, count }) =>
        `| ${plain(file.file)} | ${plain(subject)} | \`${code}\` | ${level} | ${count} |\n`,
    ),
  );
  const table = `\n| File | Column | Code | Level | Count |\n|---|---|---|---|--:|\n${rows.join('')}`;
  yield table;
  let room = ROOM - table.length;
  for (const { file, kinds } of files) {
    const section = `\n### ${plain(file.file)} (${totals([file])})\n\n${kinds.flatMap(exampleLines).join('')}`;
    room -= section.length;
    if (room < 0) return yield '\nThere is no room for more examples; the HTML and JSON reports have them.\n';
    yield section;
  }
}
