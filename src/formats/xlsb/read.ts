import type { FormatReader } from '../../base/format.js';
import { Archive } from '../workbook/archive.js';
import { type NumberFormat, styleFormats } from '../workbook/number-formats.js';
import { OfficePackage } from '../workbook/office-package.js';
import { type OpenWorkbook, readWorkbook } from '../workbook/read.js';
import type { ParseStrings } from '../workbook/shared-strings.js';
import type { Results } from '../workbook/workbook.js';
import { Id, Records } from './records.js';
import { Worksheet } from './worksheet.js';

/** Where the flags of a `CalcProp` record are. */
const CALCULATION_FLAGS = 24;
const [FULL_CALCULATION_ON_LOAD, USES_1904] = [1, 1];

async function readFormats(archive: Archive, part: string): Promise<NumberFormat[]> {
  const records = new Records(archive, part);
  const codes = new Map<number, string>();
  const ids: number[] = [];
  // Named styles have `Xf` records too, in another list.
  let isInCellStyles = false;
  await records.all(() => {
    const { id } = records;
    if (id === Id.Fmt) codes.set(records.u16(), records.string());
    else if (id === Id.BeginCellXfs || id === Id.EndCellXfs) isInCellStyles = id === Id.BeginCellXfs;
    else if (id === Id.Xf && isInCellStyles) ids.push(records.take(4).readUInt16LE(2));
  });
  return styleFormats(ids, codes);
}

function stringsParser(archive: Archive, part: string): ParseStrings {
  const records = new Records(archive, part);
  return (strings) =>
    records.each(() => {
      if (records.id !== Id.SstItem || strings.isDone) return;
      // The flags tell of the styling and the phonetic readings that follow the text.
      records.skip(1);
      strings.store.add(records.string());
    });
}

const open: OpenWorkbook = async (file, bytes, options, events) => {
  const archive = new Archive(file, bytes, 'xlsb', options, events);
  const parts = await OfficePackage.open(archive, 'bin');
  const records = new Records(archive, parts.workbookPart);
  let is1904 = false;
  let results: Results = 'calculated';
  await records.all(() => {
    if (records.id === Id.WbProp) is1904 = (records.u8() & USES_1904) !== 0;
    if (records.id === Id.CalcProp && records.left > CALCULATION_FLAGS) {
      records.skip(CALCULATION_FLAGS);
      if (records.u8() & FULL_CALCULATION_ON_LOAD) results = 'placeholders';
    }
    if (records.id !== Id.BundleSh) return;
    const isHidden = records.take(8).readUInt32LE(0) !== 0;
    const [id, name] = [records.string(), records.string()];
    parts.addSheet(name, id, isHidden, (part) => new Worksheet(archive, part, results));
  });
  return parts.workbook(is1904, readFormats, stringsParser);
};

export const read: FormatReader['read'] = (...args) => readWorkbook('xlsb', open, ...args);
