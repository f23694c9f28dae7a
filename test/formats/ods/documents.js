// Builds ods files from XML.
import { zip } from '../xlsx/workbooks.js';

export const text = (value, attributes = '') =>
  `<table:table-cell office:value-type="string" ${attributes}><text:p>${value}</text:p></table:table-cell>`;
export const row = (cells, attributes = '') => `<table:table-row ${attributes}>${cells}</table:table-row>`;

/** The parts of a document. A sheet has `content`, and may have `name` and `style`. */
export function parts({ sheets, styles = '', ...onlySheet }) {
  const tables = (sheets ?? [onlySheet]).map(
    ({ name, style = '', content }, at) =>
      `<table:table table:name="${name ?? `S${at + 1}`}" table:style-name="${style}">${content}</table:table>`,
  );
  const body = `<office:body><office:spreadsheet>${tables.join('')}</office:spreadsheet></office:body>`;
  return {
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles>${body}</office:document-content>`,
  };
}

export const ods = (description) => zip(parts(description));
