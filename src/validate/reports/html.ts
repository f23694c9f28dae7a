import { plural } from '../../base/text.js';
import { escapeMarkup } from '../../reports/markup.js';
import { cellHtml, leftOutBox, messageHtml, page, ROW_LEGEND } from '../../reports/page.js';
import { rowTable, type ShownRow } from '../../reports/row-table.js';
import { plainExplanation, titleOf } from '../codes.js';
import type { FileReport, Finding, ValidationReport } from '../report.js';
import { baselineText, totals, verdict } from './entries.js';
import { plainMessage, rowNumber, subjectOf } from './plain-words.js';
import { type KindSummary, summarize } from './summary.js';

/** With this many rows a page is a few megabytes, and a phone still opens it. */
const MOST_LISTED = 5000;

interface Section {
  file: FileReport;
  id: string;
  kinds: (KindSummary & { id: string })[];
}

/** The files with faults. If their errors pass `MOST_LISTED`, the kinds take turns, so that each is seen. */
function sectionsOf({ files }: ValidationReport): Section[] {
  const sections = files.map((file, position) => {
    const id = `file-${position}`;
    const kinds = summarize(file, file.cells?.errors).map((kind, index) => ({ ...kind, id: `${id}-${index}` }));
    return { file, id, kinds };
  });
  const kinds = sections.flatMap(({ kinds }) => kinds).sort((a, b) => a.examples.length - b.examples.length);
  let room = MOST_LISTED;
  for (const [position, kind] of kinds.entries()) {
    kind.examples = kind.examples.slice(0, Math.ceil(room / (kinds.length - position)));
    room -= kind.examples.length;
  }
  return sections.filter(({ kinds }) => kinds.length > 0);
}

const countLeftOut = ({ level, count, examples }: KindSummary): number =>
  level === 'error' ? count - examples.length : 0;

function* summaryTable(sections: readonly Section[]): Generator<string> {
  yield '<table class="summary"><thead><tr><th>Problem<th>Column<th class="number">Count</thead>\n';
  for (const section of sections) {
    yield `<tbody><tr><th colspan="3"><a href="#${section.id}">${escapeMarkup(section.file.file)}</a>\n`;
    for (const { id, code, level, subject, count } of section.kinds) {
      const warning = level === 'warning' ? ' <span class="warning">(warning)</span>' : '';
      yield `<tr><td><a href="#${id}">${titleOf(code)}</a>${warning}<td>${cellHtml(subject)}<td class="number">${count}\n`;
    }
    yield '</tbody>\n';
  }
  yield '</table>\n';
}

function* kindSection(kind: Section['kinds'][0], file: FileReport, files: readonly FileReport[]): Generator<string> {
  const { id, code, level, count, examples } = kind;
  const title = titleOf(code) + subjectOf(kind);
  const help = plainExplanation(code);
  yield `<section id="${id}"><h3 class="${level}">${messageHtml(title)}</h3>\n`;
  yield `<p>${plural(count, level)}. ${escapeMarkup(help)} <code class="quiet">${code}</code></p>\n`;
  const rows: ShownRow[] = [];
  const others: string[] = [];
  for (const example of examples) {
    const { row = 0, line, column, columns = column === undefined ? [] : [column] }: Partial<Finding> = example;
    const [cells, number] = [file.cells?.rows.get(row), rowNumber(file, example)];
    const note = plainMessage(example, file, files);
    const place = number === undefined ? line && `Line ${line}: ` : `Row ${number}: `;
    const first = level === 'warning' && count > 1 ? ` (the first of ${count})` : '';
    if (cells) rows.push({ place: String(number), cells, marked: columns.map((each) => each - 1), note });
    else others.push(`<li>${place ?? ''}${messageHtml(note)}${first}\n`);
  }
  if (others.length > 0) yield `<ul>${others.join('')}</ul>\n`;
  const header = file.cells?.header ?? [];
  if (rows.length > 0) yield* rowTable({ title: `${file.file}: ${title}`, placeLabel: 'Row', header, rows });
  const more = countLeftOut(kind);
  yield `${more > 0 ? leftOutBox(`Not listed: ${more} more of this kind.`) : ''}</section>\n`;
}

function* body(report: ValidationReport): Generator<string> {
  const { files } = report;
  const sections = sectionsOf(report);
  yield `<p>${totals(files)}${report.baseline ? `<br>${baselineText(report.baseline)}` : ''}</p>\n`;
  const more = sections.flatMap(({ kinds }) => kinds).reduce((sum, kind) => sum + countLeftOut(kind), 0);
  const errors = files.reduce((sum, { errorCount }) => sum + errorCount, 0);
  if (more > 0) {
    const listed = `This page lists ${errors - more} of the ${plural(errors, 'error')}, and leaves out ${more}.`;
    yield leftOutBox(
      `${listed} The counts are of all errors. Mend those that are listed, and check again for the rest.`,
    );
  }
  if (sections.length > 0) {
    if (sections.some(({ file }) => file.cells?.sheetRows)) yield ROW_LEGEND;
    yield* summaryTable(sections);
  }
  for (const { file, id, kinds } of sections) {
    yield `<section id="${id}"><h2>${escapeMarkup(file.file)}</h2>\n`;
    yield `<p><b class="${file.valid ? 'valid' : 'error'}">${file.valid ? 'valid' : 'invalid'}</b>: ${totals([file])}</p>\n`;
    for (const kind of kinds) yield* kindSection(kind, file, files);
    yield '</section>\n';
  }
  const clean = files.filter(({ errorCount, warnings }) => errorCount + warnings.length === 0);
  if (clean.length === 0) return;
  yield `<details${sections.length === 0 ? ' open' : ''}><summary>${plural(clean.length, 'file')} with nothing to report</summary><ul>\n`;
  for (const file of clean) yield `<li>${escapeMarkup(file.file)} <span class="quiet">${totals([file])}</span>\n`;
  yield '</ul></details>\n';
}

/** One page for the data's owner, which shows the faulty cells in their rows if the report has their `cells`. */
export const htmlReport = (report: ValidationReport): Iterable<string> =>
  page(`csvjet validate: ${verdict(report)}`, report.valid, body(report));
