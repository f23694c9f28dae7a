import type { ChalkInstance } from 'chalk';
import { plural, printable } from '../../src/base/text.js';
import type { FileReport, Finding, ValidationReport } from '../../src/validate/report.js';
import { unlisted, warningText } from '../../src/validate/reports/entries.js';
import { formatExcerpt, formatPlace, palette } from './messages.js';

/** A CI runner takes a line that starts with `::` for a command, whatever a file is called. */
const shownName = (file: string): string => (/^\s*::/.test(file) ? `./${file}` : file);

function formatFinding(file: string, finding: Finding, showsHint: boolean, paint: ChalkInstance): string {
  const { code, line, row, column, message, excerpt, hint } = finding;
  const cell = line === undefined && row !== undefined ? ` (row ${row})` : '';
  const place = paint.bold(`${formatPlace({ file, line, field: column })}:`);
  // The bar keeps the data from starting a line.
  const shown = excerpt ? formatExcerpt(excerpt, paint).replace(/^ {2}/gm, paint.dim('  | ')) : '';
  const advice = hint && showsHint ? `${paint.cyan('hint:')} ${printable(hint)}\n` : '';
  return `${place} ${paint.red.bold('error:')} ${printable(message)}${cell} ${paint.dim(`[${code}]`)}\n${shown}${advice}`;
}

function formatVerdict(file: string, report: FileReport, paint: ChalkInstance): string {
  const { valid, rows, errorCount, errorCounts, warnings } = report;
  const kinds = Object.entries(errorCounts).sort(([, a], [, b]) => b - a);
  const facts = [
    plural(rows, 'row'),
    errorCount > 0 && `${plural(errorCount, 'error')} (${kinds.map(([code, count]) => `${count} ${code}`).join(', ')})`,
    warnings.length > 0 && plural(warnings.length, 'warning'),
  ].filter(Boolean);
  return `${paint.bold(`${printable(file)}:`)} ${valid ? paint.green('valid') : paint.red('invalid')}: ${facts.join(', ')}\n`;
}

/** The report for people. `quiet` leaves out the valid files. */
export function* textReport({ files }: ValidationReport, color: boolean, quiet = false): Generator<string> {
  const paint = palette(color);
  for (const report of files.filter(({ valid }) => !(quiet && valid))) {
    const file = shownName(report.file);
    const hints = new Set<string | undefined>();
    for (const finding of report.errors) {
      yield formatFinding(file, finding, !hints.has(finding.hint), paint);
      hints.add(finding.hint);
    }
    const rest = unlisted(report);
    if (rest) yield `${printable(file)}: ${rest}\n`;
    for (const warning of report.warnings) {
      const place = paint.bold(`${formatPlace({ file, line: warning.line })}:`);
      yield `${place} ${paint.yellow('warning:')} ${warningText(warning)} ${paint.dim(`[${warning.code}]`)}\n`;
    }
    yield formatVerdict(file, report, paint);
  }
  const failed = files.filter(({ valid }) => !valid).length;
  if (files.length > 1 && (failed > 0 || !quiet)) {
    yield failed > 0
      ? `${failed} of ${files.length} files ${failed === 1 ? 'is' : 'are'} invalid\n`
      : `all ${files.length} files are valid\n`;
  }
}
