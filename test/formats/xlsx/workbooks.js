// Builds workbooks from XML, to spell what other programs write, and takes written ones apart.
import { strFromU8, unzipSync, zipSync } from 'fflate';

const TRANSITIONAL = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** `level` 0 stores the parts as they are. */
export function zip(parts, { level = 3 } = {}) {
  const members = Object.entries(parts).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(members), { level }));
}

export const partOf = (bytes, name) => strFromU8(unzipSync(bytes)[name]);

/**
 * The parts of a workbook. A sheet has `rows` (the XML in `sheetData`), and may have `name`, `state`, `type`,
 * `before` and `after`. `strings` are the contents of `si` elements. Style N has `formats[N - 1]`: a built-in id or a code.
 */
export function parts({
  sheets,
  strings = [],
  formats = [],
  properties = '',
  calculation = '',
  links = TRANSITIONAL,
  ...onlySheet
}) {
  const tabs = (sheets ?? [onlySheet]).map((sheet, at) => ({ name: `S${at + 1}`, id: `sheet${at + 1}`, ...sheet }));
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${links}/${type}" Target="${target}"/>`;
  const sheetLinks = tabs.map(({ id, type = 'worksheet' }) => link(id, type, `${id}.xml`)).join('');
  const list = tabs.map(({ name, id, state = 'visible' }) => `<sheet name="${name}" state="${state}" r:id="${id}"/>`);
  const idOf = (format, at) => (typeof format === 'number' ? format : 200 + at);
  const codes = formats.map((code, at) => `<numFmt numFmtId="${200 + at}" formatCode='${code}'/>`).join('');
  const styles = formats.map((format, at) => `<xf numFmtId="${idOf(format, at)}"/>`).join('');
  return {
    '_rels/.rels': `<Relationships>${link('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${links}"><workbookPr ${properties}/><sheets>${list.join('')}</sheets><calcPr ${calculation}/></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${sheetLinks}${link('s', 'sharedStrings', '/xl/Text.xml')}</Relationships>`,
    'xl/text.xml': `<sst>${strings.map((string) => `<si>${string}</si>`).join('')}</sst>`,
    'xl/styles.xml':
      `<styleSheet><numFmts>${codes}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
      `<cellXfs><xf numFmtId="0"/>${styles}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      tabs.map(({ id, before = '', rows = '', after = '' }) => [
        `xl/${id}.xml`,
        `<worksheet>${before}<sheetData>${rows}</sheetData>${after}</worksheet>`,
      ]),
    ),
  };
}

export const workbook = (description, options) => zip(parts(description), options);

/** Rows of strings and numbers as XML, with no references. `null` is a cell with nothing but a style. */
export function grid(...rows) {
  const cell = (value) => {
    if (value === null) return '<c s="0"/>';
    return typeof value === 'number' ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
}

/** `count` rows that each hold their number. */
export function counted(count) {
  return Array.from({ length: count }, (_, row) => grid([row + 1])).join('');
}
