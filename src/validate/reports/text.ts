import type { ChalkInstance } from 'chalk';
import { option } from '../../base/mention.js';
import { formatExcerpt, formatPlace } from '../../base/places.js';
import { plural, printable } from '../../base/text.js';
import type { TextStyle } from '../../reports/text-style.js';
import type { FileReport, Finding, ValidationReport } from '../report.js';
import { baselineText, unlisted, verdict, warningText } from './entries.js';

/** More errors than this scroll off a screen, and are summed up below. */
const FEW_ERRORS = 5;

/** A CI runner takes a line that starts with `::` for a command, whatever a file is called. */
const shownName = (file: string): string => (/^\s*::/.test(file) ? `./${file}` : file);

function formatFinding(file: string, finding: Finding, showsHint: boolean, { paint, widthOf }: TextStyle): string {
  const { code, line, row, column, message, excerpt, hint } = finding;
  const cell = line === undefined && row !== undefined ? ` (row ${row})` : '';
  const place = paint.bold(`${formatPlace({ file, line, field: column })}:`);
  // The bar keeps the data from starting a line.
  const shown = excerpt ? formatExcerpt(excerpt, paint.red('^'), widthOf).replace(/^ {2}/gm, paint.dim('  | ')) : '';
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

function kindsTable({ errorKinds }: FileReport, { drawTable }: TextStyle): string {
  const kinds = errorKinds.toSorted((a, b) => b.count - a.count);
  const rows = kinds.map(({ code, field = '', rule = field, count }) => [code, rule, count]);
  return drawTable?.(['code', 'column or rule', 'errors'], rows) ?? '';
}

/** The report for people. `quiet` leaves out the valid files. */
export function* textReport(whole: ValidationReport, style: TextStyle, quiet = false): Generator<string> {
  const { files } = whole;
  const { paint } = style;
  for (const report of files.filter(({ valid }) => !(quiet && valid))) {
    const file = shownName(report.file);
    const hints = new Set<string | undefined>();
    for (const finding of report.errors) {
      yield formatFinding(file, finding, !hints.has(finding.hint), style);
      hints.add(finding.hint);
    }
    const rest = unlisted(report);
    if (rest) yield `${printable(file)}: ${rest}\n`;
    for (const warning of report.warnings) {
      const place = paint.bold(`${formatPlace({ file, line: warning.line })}:`);
      yield `${place} ${paint.yellow('warning:')} ${warningText(warning)} ${paint.dim(`[${warning.code}]`)}\n`;
    }
    if (report.errorCount > FEW_ERRORS) yield kindsTable(report, style);
    yield formatVerdict(file, report, paint);
  }
  if (whole.baseline && !(whole.valid && quiet)) {
    const { mended, updated } = whole.baseline;
    const advice =
      mended > 0 && !updated
        ? ` ${option('updateBaseline', true)} drops the mended ones, so that they cannot come back.`
        : '';
    yield `${baselineText(whole.baseline)}${advice}\n`;
  }
  if (files.length !== 1 && !(whole.valid && quiet)) yield `${verdict(whole)}\n`;
}
