import { CsvjetError } from '../../base/errors.js';
import type { FormatReader } from '../../base/format.js';
import { Archive } from '../workbook/archive.js';
import { encrypted, overLimit } from '../workbook/errors.js';
import { flatDocument } from '../workbook/flat-document.js';
import { MAX_SHEETS } from '../workbook/limits.js';
import { type OpenWorkbook, readWorkbook } from '../workbook/read.js';
import { StoredRows } from '../workbook/stored.js';
import { type Sheet, SheetFacts, type SheetScan } from '../workbook/workbook.js';
import { parseDescription, parsePart, type XmlParts } from '../workbook/xml.js';
import { ContentHandler } from './content.js';
import { Styles } from './styles.js';
import { cellsOf, TableParser } from './table.js';

const [CONTENT, STYLES, MANIFEST] = ['content.xml', 'styles.xml', 'META-INF/manifest.xml'];

async function refuseEncrypted(archive: Archive): Promise<void> {
  if (!archive.has(MANIFEST)) return;
  await parseDescription(archive, MANIFEST, {
    open(name) {
      if (name === 'encryption-data') throw encrypted(archive.file);
    },
  });
}

/** A pass over the sheet at `position`, whose values reach `width` columns. */
function scanSheet(archive: XmlParts, styles: Styles, position: number, width: number): SheetScan {
  const facts = new SheetFacts(archive.file);
  facts.claimedWidth = width;
  async function* rows(): AsyncGenerator<StoredRows> {
    const parser = new TableParser(archive, styles, facts);
    const handler = new ContentHandler(archive, { table: (at) => (at === position ? parser : undefined) }, position);
    const gathered = new StoredRows();
    for await (const _ of parsePart(archive, CONTENT, handler)) {
      for (const run of parser.runs.splice(0)) {
        const cells = cellsOf(run);
        for (let copy = 0; copy < run.count; copy++) {
          gathered.add(run.number + copy, cells);
          if (gathered.isFull) yield* gathered.drain();
        }
      }
      yield* gathered.drain();
    }
  }
  return { facts, rows };
}

/** All sheets are in one part, so listing them takes a pass over all of it. That also finds any fault before a row is read. */
async function listSheets(archive: XmlParts, styles: Styles): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  const facts = new SheetFacts(archive.file);
  let parser: TableParser | undefined;
  const widths: number[] = [];
  const handler = new ContentHandler(archive, {
    styles,
    table(position, attributes) {
      if (position > MAX_SHEETS) throw overLimit(archive.file, 'more than 100,000 sheets');
      if (parser) widths.push(parser.width);
      sheets.push({
        position,
        name: attributes['table:name'] ?? `Sheet${position}`,
        isHidden: styles.hiddenTables.has(attributes['table:style-name'] ?? ''),
        scan: () => scanSheet(archive, styles, position, widths[position - 1]),
      });
      facts.merges.length = 0;
      parser = new TableParser(archive, styles, facts);
      return parser;
    },
  });
  for await (const _ of parsePart(archive, CONTENT, handler)) parser?.runs.splice(0);
  if (!handler.isSpreadsheet) {
    const message = 'this is an OpenDocument file, but no spreadsheet: binary data, not a table';
    throw new CsvjetError('source-error', message, { file: archive.file });
  }
  widths.push(parser?.width ?? 0);
  return sheets.map((sheet, index) => ({ ...sheet, hasData: widths[index] > 0 }));
}

const open: OpenWorkbook = async (file, bytes, options, events) => {
  const styles = new Styles();
  const workbook = { file, is1904: false, formats: () => styles.formats };
  const flat = flatDocument(file, bytes, options, events);
  if (flat) return { ...workbook, sheets: await listSheets(flat, styles) };
  const archive = new Archive(file, bytes, 'ods', options, events);
  await refuseEncrypted(archive);
  if (!archive.has(CONTENT)) throw archive.notAWorkbook();
  if (archive.has(STYLES)) await parseDescription(archive, STYLES, new ContentHandler(archive, { styles }));
  return { ...workbook, sheets: await listSheets(archive, styles), close: () => archive.close() };
};

export const read: FormatReader['read'] = (...args) => readWorkbook('ods', open, ...args);
