import type { ChalkInstance } from 'chalk';
import {
  baselineText,
  type FileReport,
  type Finding,
  unlisted,
  type ValidationReport,
  verdict,
  warningText,
} from '../../src/api/validate-job.js';
import { plural, printable } from '../../src/base/text.js';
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
  const { valid, rows, errorCount, errorCounts, knownCount = 0, warnings } = report;
  const kinds = Object.entries(errorCounts).sort(([, a = 0], [, b = 0]) => b - a);
  const facts = [
    plural(rows, 'row'),
    errorCount > 0 && `${plural(errorCount, 'error')} (${kinds.map(([code, count]) => `${count} ${code}`).join(', ')})`,
    knownCount > 0 && plural(knownCount, 'known error'),
    warnings.length > 0 && plural(warnings.length, 'warning'),
  ].filter(Boolean);
  return `${paint.bold(`${printable(file)}:`)} ${valid ? paint.green('valid') : paint.red('invalid')}: ${facts.join(', ')}\n`;
}

/** The report for people. `quiet` leaves out the valid files. */
export function* textReport(whole: ValidationReport, color: boolean, quiet = false): Generator<string> {
  const { files } = whole;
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
  if (whole.baseline && !(whole.valid && quiet)) {
    const { mended, updated } = whole.baseline;
    const advice =
      mended > 0 && !updated ? ' --update-baseline drops the mended ones, so that they cannot come back.' : '';
    yield `${baselineText(whole.baseline)}${advice}\n`;
  }
  if (files.length !== 1 && !(whole.valid && quiet)) yield `${verdict(whole)}\n`;
}
