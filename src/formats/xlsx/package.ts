import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Sink } from '../../base/io/sink.js';
import { styleSheet } from './styles.js';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN_NAMESPACE = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIP_TYPES = `${SCHEMAS}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const [WORKBOOK, STYLES, SHEET] = ['workbook.xml', 'styles.xml', 'worksheets/sheet1.xml'];

/** Higher levels take much longer for a few percent. */
const COMPRESSION_LEVEL = 3;

function xmlDocument(root: string, namespace: string, content: string): string {
  return `${DECLARATION}<${root} xmlns="${namespace}">${content}</${root}>`;
}

function relationships(targets: Record<string, string>): string {
  const items = Object.entries(targets).map(
    ([type, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIP_TYPES}/${type}" Target="${target}"/>`,
  );
  return xmlDocument('Relationships', `${SCHEMAS}/package/2006/relationships`, items.join(''));
}

function contentTypes(): string {
  const prefix = 'application/vnd.openxmlformats-';
  const override = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}" ContentType="${prefix}officedocument.spreadsheetml.${type}+xml"/>`;
  const types = [
    `<Default Extension="rels" ContentType="${prefix}package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    override(WORKBOOK, 'sheet.main'),
    override(STYLES, 'styles'),
    override(SHEET, 'worksheet'),
  ];
  return xmlDocument('Types', `${SCHEMAS}/package/2006/content-types`, types.join(''));
}

function fixedParts(): Record<string, string> {
  const sheet = `<sheet xmlns:r="${RELATIONSHIP_TYPES}" name="Sheet1" sheetId="1" r:id="rId1"/>`;
  const workbook = `<bookViews><workbookView/></bookViews><sheets>${sheet}</sheets>`;
  return {
    '[Content_Types].xml': contentTypes(),
    '_rels/.rels': relationships({ officeDocument: `xl/${WORKBOOK}` }),
    [`xl/${WORKBOOK}`]: xmlDocument('workbook', MAIN_NAMESPACE, workbook),
    [`xl/_rels/${WORKBOOK}.rels`]: relationships({ worksheet: SHEET, styles: STYLES }),
    [`xl/${STYLES}`]: xmlDocument('styleSheet', MAIN_NAMESPACE, styleSheet()),
  };
}

async function* worksheetBytes(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  yield Buffer.from(`${DECLARATION}<worksheet xmlns="${MAIN_NAMESPACE}">`);
  yield* content;
  yield Buffer.from('</worksheet>');
}

/**
 * Writes a workbook of one sheet, taking the content of its `worksheet` element only as fast as `sink` takes the
 * archive. yazl turns to zip64 by itself past 4 GiB. After a failure the archive has no directory, so nothing opens it.
 */
export async function writePackage(content: AsyncIterable<Buffer>, sink: Sink): Promise<void> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const sheet = Readable.from(worksheetBytes(content), { objectMode: false });
  // yazl passes on neither its input's errors nor its own.
  for (const source of [sheet, zip]) source.on('error', (error: Error) => output.destroy(error));

  // A fixed time, so that the same table always gives the same bytes.
  const settings = { mtime: new Date(1980, 0, 1, 12), forceDosTimestamp: true, compressionLevel: COMPRESSION_LEVEL };
  for (const [part, xml] of Object.entries(fixedParts())) zip.addBuffer(Buffer.from(xml), part, settings);
  zip.addReadStream(sheet, `xl/${SHEET}`, settings);
  zip.end();
  try {
    for await (const chunk of output) await sink.write(chunk);
  } finally {
    sheet.destroy();
  }
}
