import type { FileReport, Finding, ValidationReport } from '../report.js';
import { errorText, totals, unlisted, verdict, warningText } from './entries.js';
import { HEAD } from './html-head.js';
import { escapeMarkup as text } from './markup.js';
import { summarize } from './summary.js';

/** Of a wider table, the columns that have a fault are shown, and the first others up to this number. */
const SHOWN_COLUMNS = 8;
const SHOWN_LENGTH = 120;

const cellText = (value = ''): string =>
  text(value.length > SHOWN_LENGTH ? `${[...value].slice(0, SHOWN_LENGTH).join('')}…` : value);

const note = (level: string, code: string, line: number | undefined, message: string): string =>
  `<li class="${level}"><code>${code}</code> ${line === undefined ? '' : `line ${line}: `}${text(message)}</li>`;

function* summaryTable(files: readonly FileReport[]): Generator<string> {
  yield '<div class="scroll"><table class="summary"><thead><tr><th>File<th>Column<th>Code<th class="number">Count</thead><tbody>\n';
  for (const [index, file] of files.entries()) {
    for (const { subject, code, level, count } of summarize(file)) {
      yield `<tr><td><a href="#file-${index}">${text(file.file)}</a><td>${text(subject)}`;
      yield `<td class="${level}"><code>${code}</code>${level === 'warning' ? ' warning' : ''}<td class="number">${count}\n`;
    }
  }
  yield '</tbody></table></div>\n';
}

/** The faulty rows under the table's header, each followed by its messages. */
function* rowTable(
  { header, rows }: NonNullable<FileReport['cells']>,
  byRow: Map<number, Finding[]>,
): Generator<string> {
  const faulty = new Set([...byRow.values()].flat().map(({ column = 0 }) => column - 1));
  let room = Math.max(SHOWN_COLUMNS - [...header.keys()].filter((column) => faulty.has(column)).length, 1);
  const columns = [...header.keys()].filter((column) => faulty.has(column) || room-- > 0);
  if (columns.length < header.length)
    yield `<p class="quiet">${columns.length} of ${header.length} columns are shown.</p>\n`;
  yield `<div class="scroll"><table class="rows"><thead><tr><th class="number">Line`;
  yield `${columns.map((column) => `<th>${cellText(header[column])}`).join('')}</thead>\n`;
  for (const [row, errors] of byRow) {
    const cell = (column: number): string => {
      const value = cellText(rows.get(row)?.[column]);
      return errors.some((error) => error.column === column + 1)
        ? `<td class="fault"><mark>${value}</mark>`
        : `<td>${value}`;
    };
    const notes = errors.map((error) => {
      // The cells past the header's are not in the row, so the line is shown as it was written.
      const written = (error.column ?? 0) > header.length && error.excerpt ? `: ${error.excerpt.text}` : '';
      return note('error', error.code, undefined, errorText(error) + written);
    });
    yield `<tbody><tr><th class="number" rowspan="2">${errors[0].line ?? `row ${row}`}${columns.map(cell).join('')}`;
    yield `<tr><td class="notes" colspan="${columns.length}"><ul>${notes.join('')}</ul></tbody>\n`;
  }
  yield '</table></div>\n';
}

function* fileSection(file: FileReport, index: number): Generator<string> {
  const byRow = new Map<number, Finding[]>();
  const notes: string[] = [];
  for (const error of file.errors) {
    const { row = 0, code, line, excerpt } = error;
    if (!file.cells?.rows.has(row))
      notes.push(note('error', code, line, errorText(error) + (excerpt ? `: ${excerpt.text}` : '')));
    else if (!byRow.get(row)?.push(error)) byRow.set(row, [error]);
  }
  for (const warning of file.warnings) notes.push(note('warning', warning.code, warning.line, warningText(warning)));
  yield `<section id="file-${index}"><h2>${text(file.file)}</h2>\n`;
  yield `<p><b class="${file.valid ? 'valid' : 'error'}">${file.valid ? 'valid' : 'invalid'}</b>: ${totals([file])}</p>\n`;
  if (notes.length > 0) yield `<ul>${notes.join('\n')}</ul>\n`;
  if (file.cells && byRow.size > 0) yield* rowTable(file.cells, byRow);
  const rest = unlisted(file);
  yield `${rest ? `<p class="quiet">${text(rest)}</p>` : ''}</section>\n`;
}

/** One page that needs nothing else and runs no script. The rows are shown if the report has their `cells`. */
export function* htmlReport(report: ValidationReport): Generator<string> {
  const isClean = ({ errorCount, warnings }: FileReport): boolean => errorCount + warnings.length === 0;
  const [clean, faulty] = [report.files.filter(isClean), report.files.filter((file) => !isClean(file))];
  const title = `csvjet validate: ${verdict(report)}`;
  yield `<!doctype html>\n<html lang="en">\n<head>\n${HEAD}<title>${title}</title>\n</head>\n<body>\n`;
  yield `<h1 class="${report.valid ? 'valid' : 'error'}">${title}</h1>\n<p>${totals(report.files)}</p>\n`;
  if (faulty.length > 0) yield* summaryTable(faulty);
  for (const [index, file] of faulty.entries()) yield* fileSection(file, index);
  if (clean.length > 0) {
    yield `<details${faulty.length === 0 ? ' open' : ''}><summary>Without faults: ${clean.length}</summary><ul>\n`;
    for (const file of clean) yield `<li>${text(file.file)} <span class="quiet">${totals([file])}</span>\n`;
    yield '</ul></details>\n';
  }
  yield '</body>\n</html>\n';
}
