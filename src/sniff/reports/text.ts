import type { TableSummary } from '../../base/format.js';
import { byHost } from '../../base/mention.js';
import { plural, printable, quoted } from '../../base/text.js';
import { hasTrait } from '../../engine/registry.js';
import { widthOf, wrap } from '../../formats/common/text-width.js';
import type { DrawTable } from '../../reports/text-style.js';
import type { SniffedField, SniffResult } from '../result.js';
import { statsLines } from './stats.js';

export type Paint = Record<'bold' | 'dim' | 'yellow' | 'cyan', (text: string) => string>;

const NAMES: Record<string, string> = {
  ',': 'comma',
  ';': 'semicolon',
  '\t': 'tab',
  '|': 'bar',
  ' ': 'space',
  ':': 'colon',
  '"': 'double quote',
  "'": 'single quote',
  '\\': 'backslash',
  '\n': 'LF',
  '\r\n': 'CRLF',
  '\r': 'CR',
};

const WIDEST_LABEL = 40;
/** The width of a table of statistics where there is no window to fit. */
const PAGE_WIDTH = 120;

const nameOf = (token: string): string => (Object.hasOwn(NAMES, token) ? NAMES[token] : quoted(token));
const join = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(', ');

type Line = readonly [label: string, value: string | false | null | undefined];

function aligned(lines: readonly Line[], paintLabel: (label: string) => string): string[] {
  const shown = lines.flatMap(([label, value]) => (value ? [[printable(label), printable(value)]] : []));
  const width = shown.reduce((widest, [label]) => Math.max(widest, Math.min(widthOf(label), WIDEST_LABEL)), 0);
  return shown.map(([label, value]) => {
    return `  ${paintLabel(label)}${' '.repeat(Math.max(width - widthOf(label), 0))}  ${value}`;
  });
}

function dialectLines({ dialect, skipLines, headerRows = 1, confidence }: SniffResult): Line[] {
  if (!dialect) return [['Skipped', skipLines > 0 && `${plural(skipLines, 'row')} at the top`]];
  const { delimiter, quoteChar, escapeChar, commentChar, lineTerminator, skipInitialSpace, header } = dialect;
  const escaping = escapeChar === undefined ? quoteChar && 'doubled to escape' : `escape: ${nameOf(escapeChar)}`;
  const asRead = headerRows === 1 ? 'the first row' : plural(headerRows, 'row');
  return [
    ['Delimiter', join(nameOf(delimiter), skipInitialSpace && 'with spaces after it')],
    ['Quote', join(quoteChar === undefined ? 'none' : nameOf(quoteChar), escaping)],
    ['Line end', nameOf(lineTerminator)],
    ['Comments', commentChar && `start with ${quoted(commentChar)}`],
    ['Skipped', skipLines > 0 && `${plural(skipLines, 'line')} at the top`],
    ['Header', header ? asRead : 'none'],
    ['Confidence', `${Math.round(confidence * 100)}%`],
  ];
}

const typeOf = ({ type, format, decimalChar, groupChar }: SniffedField): string =>
  join(type, format, decimalChar && `decimal ${nameOf(decimalChar)}`, groupChar && `grouped by ${nameOf(groupChar)}`);

const linesOf = (table: string | undefined): string[] | undefined => table?.trimEnd().split('\n');

function fieldLines(fields: readonly SniffedField[], drawTable?: DrawTable): string[] {
  const rows = fields.map((field, index) => [index + 1, field.name, typeOf(field)] as const);
  const digits = String(fields.length).length;
  const lines = rows.map(([number, name, type]): Line => [`${String(number).padStart(digits)}  ${name}`, type]);
  return linesOf(drawTable?.(['', 'name', 'type'], rows)) ?? aligned(lines, String);
}

function tableLines(tables: readonly TableSummary[], drawTable?: DrawTable): string[] {
  const rows = tables.map(({ position, name = '', rows: count = '', columns = '' }) => [
    position,
    name,
    count,
    columns,
  ]);
  return linesOf(drawTable?.(['', 'name', 'rows', 'columns'], rows)) ?? aligned(tables.map(tableLine), String);
}

function tableLine({ position, name, rows, columns }: TableSummary): Line {
  const size = join(rows !== undefined && plural(rows, 'row'), columns !== undefined && plural(columns, 'column'));
  return [String(position), join(name && quoted(name), size) || 'unnamed'];
}

/** A summary for people, safe to show on a terminal that has `width` columns. */
export function textReport(result: SniffResult, paint: Paint, width?: number, drawTable?: DrawTable): string {
  const {
    file,
    format,
    compression,
    encoding,
    bom,
    fields,
    tables = [],
    members = [],
    member,
    rows,
    rowsExact,
    notes,
  } = result;
  const count = rows.toLocaleString('en-US');
  const facts: Line[] = [
    ['Member', member],
    ['Format', join(format, compression && `compressed with ${compression}`)],
    ['Encoding', join(encoding, bom && 'with a byte order mark')],
    ...dialectLines(result),
    ['Rows', rowsExact ? count : `${count} (not exact; ${byHost('--count', 'count: true')} counts them all)`],
  ];
  const noteLines = notes.flatMap(({ line, message, count: times, hint }) => {
    const text = printable(`${line ? `line ${line}: ` : ''}${message}${times > 1 ? ` (the first of ${times})` : ''}`);
    const advice = hint ? printable(hint) : '';
    if (width === undefined || widthOf(text + advice) + 4 <= width)
      return `  ${paint.yellow(text)}${advice && paint.dim(`; ${advice}`)}`;
    const wrapped = (words: string, indent: string): string[] =>
      words ? wrap(words, Math.max(width - indent.length, 10)).map((part) => indent + part) : [];
    return [
      ...wrapped(text, '  ').map((part) => paint.yellow(part)),
      ...wrapped(advice, '    ').map((part) => paint.dim(part)),
    ];
  });
  const columnLines = fields[0]?.stats
    ? statsLines(fields, rows, width ?? PAGE_WIDTH, paint)
    : fieldLines(fields, drawTable);
  const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [paint.bold(title), ...lines] : []);
  return [
    ...section(printable(file), aligned(facts, paint.dim)),
    ...section('Members', members.length > 1 ? members.map((name) => `  ${printable(name)}`) : []),
    ...section(hasTrait(format, 'workbook') ? 'Sheets' : 'Tables', tableLines(tables, drawTable)),
    ...section('Columns', columnLines),
    ...section('Notes', noteLines),
    '',
  ].join('\n');
}
