// Keeps to the attributes that Jenkins' schema allows, which are also those that GitLab shows.

import { escapeMarkup as xml } from '../../reports/markup.js';
import type { FileReport, ValidationReport } from '../report.js';
import { type Entry, entriesOf } from './entries.js';

function caseName({ code, line, row, column, field }: Entry): string {
  const place = [line === undefined ? row && `row ${row}` : `line ${line}`, column && `column ${column}`].filter(
    Boolean,
  );
  return `${code}${place.length > 0 ? ` at ${place.join(', ')}` : ''}${field === undefined ? '' : ` (${field})`}`;
}

/** GitLab keeps only the first of the cases that share a class and a name, so later ones get a number. */
function caseOpener(): (file: string, name: string) => string {
  const seen = new Map<string, number>();
  return (file, name) => {
    const opening = `    <testcase classname="${xml(file)}" name="${xml(name)}`;
    const count = (seen.get(opening) ?? 0) + 1;
    seen.set(opening, count);
    return `${opening}${count > 1 ? ` #${count}` : ''}"`;
  };
}

function* testSuite(
  { file }: FileReport,
  entries: Entry[],
  openCase: ReturnType<typeof caseOpener>,
): Generator<string> {
  const failures = entries.filter(({ level }) => level === 'error');
  const located = ({ line, text }: Entry): string => xml(`${file}${line === undefined ? '' : `:${line}`}: ${text}`);
  yield `  <testsuite name="${xml(file)}" file="${xml(file)}" tests="${Math.max(failures.length, 1)}" failures="${failures.length}" errors="0">\n`;
  if (failures.length === 0) yield `${openCase(file, 'valid')}/>\n`;
  for (const entry of failures) {
    yield `${openCase(file, caseName(entry))}>\n`;
    yield `      <failure type="${entry.code}" message="${xml(entry.text)}">${located(entry)}</failure>\n    </testcase>\n`;
  }
  const warnings = entries.flatMap((entry) =>
    entry.level === 'warning' ? `warning: ${located(entry)} [${entry.code}]` : [],
  );
  if (warnings.length > 0) yield `    <system-out>${warnings.join('\n')}</system-out>\n`;
  yield '  </testsuite>\n';
}

/** JUnit XML: a suite for each file, with a failed case for each error or one that passed. */
export function* junitReport({ files }: ValidationReport, strict: boolean): Generator<string> {
  const suites = files.map((file) => [...entriesOf(file, strict)]);
  const counts = suites.map((entries) => entries.filter(({ level }) => level === 'error').length);
  const failures = counts.reduce((sum, count) => sum + count, 0);
  const tests = failures + counts.filter((count) => count === 0).length;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<testsuites name="csvjet validate" tests="${tests}" failures="${failures}" errors="0">\n`;
  const openCase = caseOpener();
  for (const [index, file] of files.entries()) yield* testSuite(file, suites[index], openCase);
  yield '</testsuites>\n';
}
