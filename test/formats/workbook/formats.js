// Writes the same sheets in each format of workbook. A sheet has `rows` of numbers, strings, booleans and nulls, and
// may have `name`, `hidden`, `hiddenRows` (from 1), `hiddenColumns` (from 0) and `merges` (as in `A1:B2`).
import { columnLetters, parseArea } from '../../../src/formats/workbook/references.js';
import * as odf from '../ods/documents.js';
import * as biff from '../xls/biff.js';
import * as binary from '../xlsb/records.js';
import * as xml from '../xlsx/workbooks.js';

const { u8, u16, u32, double } = biff;
const complete = (sheets) =>
  sheets.map((sheet, at) => ({ name: `S${at + 1}`, hiddenRows: [], hiddenColumns: [], merges: [], ...sheet }));
const eachCell = (values, write) => values.flatMap((value, column) => (value === null ? [] : write(value, column)));
const edges = (merge) => {
  const { top, bottom, left, right } = parseArea(merge);
  return [top - 1, bottom - 1, left, right];
};

function xlsxParts(sheets) {
  const cell = (line) => (value, column) => {
    const start = `<c r="${columnLetters(column)}${line}"`;
    if (typeof value === 'string') return `${start} t="inlineStr"><is><t>${value}</t></is></c>`;
    return `${start}${typeof value === 'boolean' ? ' t="b"' : ''}><v>${+value}</v></c>`;
  };
  const tabs = complete(sheets).map(({ name, hidden, rows, hiddenRows, hiddenColumns, merges }) => ({
    name,
    state: hidden ? 'hidden' : 'visible',
    before: `<cols>${hiddenColumns.map((at) => `<col min="${at + 1}" max="${at + 1}" hidden="1"/>`).join('')}</cols>`,
    rows: rows
      .map(
        (values, at) => `<row hidden="${hiddenRows.includes(at + 1)}">${eachCell(values, cell(at + 1)).join('')}</row>`,
      )
      .join(''),
    after: `<mergeCells>${merges.map((merge) => `<mergeCell ref="${merge}"/>`).join('')}</mergeCells>`,
  }));
  return xml.parts({ sheets: tabs });
}

function xlsStream(sheets) {
  const cell = (row) => (value, column) => {
    if (typeof value === 'boolean') return biff.record(0x205, u16(row, column, 0), u8(+value, 0));
    return (typeof value === 'string' ? biff.label : biff.number)(row, column, value);
  };
  const tabs = complete(sheets).map(({ name, hidden, rows, hiddenRows, hiddenColumns, merges }) => ({
    name,
    hidden,
    records: [
      ...hiddenColumns.map((at) => biff.record(0x7d, u16(at, at, 0, 0, 1, 0))),
      ...hiddenRows.map((line) => biff.record(0x208, u16(line - 1, 0, 0, 0, 0, 0, 0x20, 0))),
      ...rows.flatMap((values, row) => eachCell(values, cell(row))),
      biff.record(0xe5, u16(merges.length, ...merges.flatMap(edges))),
    ],
  }));
  return biff.stream({ sheets: tabs });
}

function xlsbParts(sheets) {
  const cell = (value, column) => {
    if (typeof value === 'boolean') return binary.cell(4, column, u8(+value));
    return typeof value === 'string'
      ? binary.cell(6, column, binary.string(value))
      : binary.cell(5, column, double(value));
  };
  const tabs = complete(sheets).map(({ name, hidden, rows, hiddenRows, hiddenColumns, merges }) => ({
    name,
    hidden,
    before: hiddenColumns.map((at) => binary.record(60, u32(at, at, 0, 0), u16(1))),
    records: rows.flatMap((values, at) => [binary.row(at, hiddenRows.includes(at + 1)), ...eachCell(values, cell)]),
    after: merges.map((merge) => binary.record(176, u32(...edges(merge)))),
  }));
  return binary.parts({ sheets: tabs });
}

function odsParts(sheets) {
  const visibility = (isHidden) => `table:visibility="${isHidden ? 'collapse' : 'visible'}"`;
  const tabs = complete(sheets).map(({ name, hidden, rows, hiddenRows, hiddenColumns, merges }) => {
    const cell = (row) => (value, column) => {
      const [top, bottom, left, right] = merges.map(edges).find((area) => area[0] === row && area[2] === column) ?? [
        0, 0, 0, 0,
      ];
      const span = `table:number-rows-spanned="${bottom - top + 1}" table:number-columns-spanned="${right - left + 1}"`;
      if (value === null) return '<table:table-cell/>';
      if (typeof value === 'string') return odf.text(value, span);
      const typed = typeof value === 'number' ? '"float" office:value' : '"boolean" office:boolean-value';
      return `<table:table-cell office:value-type=${typed}="${value}" ${span}/>`;
    };
    const columns = Array.from(
      { length: 9 },
      (_, at) => `<table:table-column ${visibility(hiddenColumns.includes(at))}/>`,
    );
    const lines = rows.map((values, at) =>
      odf.row(values.map(cell(at)).join(''), visibility(hiddenRows.includes(at + 1))),
    );
    return { name, style: hidden ? 'gone' : '', content: [...columns, ...lines].join('') };
  });
  const styles = '<style:style style:name="gone"><style:table-properties table:display="false"/></style:style>';
  return odf.parts({ sheets: tabs, styles });
}

/** For each format: its parts, and how they are packed into a file. */
export const FORMATS = {
  xlsx: { parts: xlsxParts, pack: xml.zip },
  xls: { parts: (sheets) => ({ Workbook: xlsStream(sheets) }), pack: biff.container },
  xlsb: { parts: xlsbParts, pack: xml.zip },
  ods: { parts: odsParts, pack: xml.zip },
};

export const build = (format, ...sheets) => FORMATS[format].pack(FORMATS[format].parts(sheets));

const escaped = (value) => String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** The XML of Excel 2003, given what stands in its root. */
export const xml2003 = (content, declaration = '<?xml version="1.0"?>') =>
  `${declaration}\n<?mso-application progid="Excel.Sheet"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">${content}</Workbook>`;

export function xml2003Sheet(rows, name = 'S') {
  const cell = (value) =>
    value === null
      ? '<Cell/>'
      : `<Cell><Data ss:Type="${typeof value === 'number' ? 'Number' : 'String'}">${escaped(value)}</Data></Cell>`;
  return `<Worksheet ss:Name="${name}"><Table>${rows.map((row) => `<Row>${row.map(cell).join('')}</Row>`).join('\n')}</Table></Worksheet>`;
}
