import type { FormatReader } from '../../base/format.js';
import { Archive } from '../workbook/archive.js';
import { type NumberFormat, styleFormats } from '../workbook/number-formats.js';
import { OfficePackage } from '../workbook/office-package.js';
import { type OpenWorkbook, readWorkbook } from '../workbook/read.js';
import type { Results } from '../workbook/workbook.js';
import { type Attributes, isTrue, localName, parseDescription } from '../workbook/xml.js';
import { stringsParser } from './shared-strings.js';
import { unescapeText } from './strings.js';
import { Worksheet } from './worksheet.js';

async function readFormats(archive: Archive, part: string): Promise<NumberFormat[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  // Named styles and conditional formats have `xf` and `numFmt` elements too, in other lists.
  let list: string | undefined;
  await parseDescription(archive, part, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode ?? '');
      else if (name === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = undefined;
    },
  });
  return styleFormats(ids, codes);
}

/** What the `calcPr` element says. */
function resultsOf({ fullCalcOnLoad, calcMode, calcOnSave = '1', calcCompleted = '1' }: Attributes): Results {
  if (isTrue(fullCalcOnLoad)) return 'placeholders';
  return !isTrue(calcCompleted) || (calcMode === 'manual' && !isTrue(calcOnSave)) ? 'stale' : 'calculated';
}

const open: OpenWorkbook = async (file, bytes, options, events) => {
  const archive = new Archive(file, bytes, 'xlsx', options, events);
  const parts = await OfficePackage.open(archive, 'xml');
  let root: string | undefined;
  let is1904 = false;
  let results: Results = 'calculated';
  await parseDescription(archive, parts.workbookPart, {
    open(element, attributes) {
      root ??= element;
      if (root !== 'workbook') throw archive.notAWorkbook();
      if (element === 'workbookPr') is1904 ||= isTrue(attributes.date1904);
      if (element === 'calcPr') results = resultsOf(attributes);
      if (element !== 'sheet') return;
      const { name = '', state } = attributes;
      const id = Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1] ?? '';
      const isHidden = state === 'hidden' || state === 'veryHidden';
      parts.addSheet(unescapeText(name), id, isHidden, (part) => new Worksheet(archive, part, results));
    },
  });
  return parts.workbook(is1904, readFormats, stringsParser);
};

export const read: FormatReader['read'] = (...args) => readWorkbook('xlsx', open, ...args);
