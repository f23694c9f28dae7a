import { printable } from '../../base/text.js';
import type { FileReport, ValidationReport } from '../report.js';
import { type Entry, entriesOf } from './entries.js';

/** Text for an attribute or an element. XML has no way to write some characters, so they are spelt out. */
function xml(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]|\p{Surrogate}/gu, (character) => `\\u${character.charCodeAt(0).toString(16)}`)
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function testCase(file: string, { code, line, row, column, text }: Entry): string {
  const place = [line === undefined ? row && `row ${row}` : `line ${line}`, column && `column ${column}`].filter(
    Boolean,
  );
  const name = place.length > 0 ? `${code} at ${place.join(', ')}` : code;
  return (
    `    <testcase classname="${file}" name="${name}" file="${file}"${line === undefined ? '' : ` line="${line}"`}>\n` +
    `      <failure type="${code}" message="${xml(text)}">${xml(text)}</failure>\n    </testcase>\n`
  );
}

function* testSuite(report: FileReport, entries: Entry[], failures: number): Generator<string> {
  const file = xml(report.file);
  yield `  <testsuite name="${file}" tests="${Math.max(failures, 1)}" failures="${failures}" errors="0">\n`;
  if (failures === 0) yield `    <testcase classname="${file}" name="valid" file="${file}"/>\n`;
  for (const entry of entries) if (entry.level === 'error') yield testCase(file, entry);
  const warnings = entries
    .filter(({ level }) => level === 'warning')
    .map(({ line, text }) => `warning: ${line === undefined ? '' : `line ${line}: `}${xml(text)}`);
  if (warnings.length > 0) yield `    <system-out>${warnings.join('\n')}</system-out>\n`;
  yield '  </testsuite>\n';
}

/** JUnit XML: a suite for each file, with a failed case for each error or one that passed. */
export function* junitReport({ files }: ValidationReport, strict: boolean): Generator<string> {
  const suites = files.map((file) => {
    const entries = [...entriesOf(file, strict)];
    return { file, entries, failures: entries.filter(({ level }) => level === 'error').length };
  });
  const failures = suites.reduce((sum, suite) => sum + suite.failures, 0);
  const tests = failures + suites.filter((suite) => suite.failures === 0).length;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<testsuites name="csvjet validate" tests="${tests}" failures="${failures}" errors="0">\n`;
  for (const suite of suites) yield* testSuite(suite.file, suite.entries, suite.failures);
  yield '</testsuites>\n';
}
