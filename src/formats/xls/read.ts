// Reads xls workbooks. SheetJS reads these and xlsb too, but it holds a whole workbook in memory, and its npm package
// stopped at 0.18.5 with open advisories (CVE-2023-30533, CVE-2024-22363). So both readers are our own.
import { CsvjetError } from '../../base/errors.js';
import type { FormatReader } from '../../base/format.js';
import type { RandomAccess } from '../../base/io/input.js';
import { option } from '../../base/mention.js';
import { CompoundFile, isCompoundFile } from '../workbook/compound-file.js';
import { encrypted } from '../workbook/errors.js';
import { flatDocument } from '../workbook/flat-document.js';
import { styleFormats } from '../workbook/number-formats.js';
import { type OpenWorkbook, readWorkbook } from '../workbook/read.js';
import { SharedStrings } from '../workbook/shared-strings.js';
import { DIRECT_FORMATS } from './cells.js';
import { Globals } from './globals.js';
import { Records } from './records.js';
import { Worksheet } from './worksheet.js';

/** Other files in the same container, by a stream that they have. */
const OTHER_DOCUMENTS = {
  WordDocument: 'a Word document',
  'PowerPoint Document': 'a PowerPoint document',
  '__properties_version1.0': 'an Outlook message',
};
const STRINGS_PER_STEP = 4096;

/** The records of the workbook. Those of Excel 2 to 4, and of many exporting programs, have no container. */
function biffStream(file: string, bytes: RandomAccess): RandomAccess {
  if (!isCompoundFile(bytes)) return bytes;
  const container = new CompoundFile(file, bytes);
  const stream = container.stream('Workbook') ?? container.stream('Book');
  if (stream) return stream;
  if (container.has('EncryptedPackage')) throw encrypted(file);
  const what = Object.entries(OTHER_DOCUMENTS).find(([name]) => container.has(name))?.[1];
  const message = `this is ${what ?? 'a compound file with no workbook in it'}: binary data, not a table`;
  throw new CsvjetError('source-error', message, { file });
}

/** The counts at the start are often wrong, so the strings go on for as long as their records do. */
async function* parseStrings(records: Records, strings: SharedStrings): AsyncGenerator<void> {
  const { store } = strings;
  records.next();
  records.skip(8);
  try {
    while (!strings.isDone && records.continues()) {
      store.add(records.unicodeString(records.u16()));
      if (store.count % STRINGS_PER_STEP === 0) yield;
    }
  } catch (error) {
    // What follows the last string matters only to a cell that asks for more.
    yield;
    if (!strings.isDone) throw error;
  }
}

const open: OpenWorkbook = async (file, bytes, options, events) => {
  const flat = flatDocument(file, bytes, options, events);
  if (flat) return (await import('./xml-workbook.js')).openXmlWorkbook(flat);
  const stream = biffStream(file, bytes);
  const openRecords = (): Records => new Records(file, stream);
  if (stream === bytes && !openRecords().isStart(0)) {
    throw new CsvjetError('source-error', 'this is not an xls workbook', {
      file,
      hint: `${option('from')} names another format`,
    });
  }
  const globals = await Globals.read(openRecords(), options, events);
  const { tabs, is1904, formatIds, formatCodes, strings } = globals;
  // Only the latest sheet keeps its index, so that looking at many costs no more memory than one.
  let latest: { offset: number; sheet: Worksheet } | undefined;
  function scan(offset: number): Worksheet {
    if (latest?.offset !== offset) latest = { offset, sheet: new Worksheet(openRecords, offset, globals, events) };
    return latest.sheet;
  }
  return {
    file,
    is1904,
    sheets: tabs.map(({ name, isHidden, offset }, index) => ({
      position: index + 1,
      name,
      isHidden,
      scan: offset === undefined ? undefined : () => scan(offset),
    })),
    formats: () => styleFormats([...formatIds, ...Array(DIRECT_FORMATS).keys()], formatCodes),
    strings:
      strings &&
      (() => SharedStrings.open(file, strings.size, (into) => parseStrings(openRecords().seek(strings.offset), into))),
  };
};

export const read: FormatReader['read'] = (...args) => readWorkbook('xls', open, ...args);
