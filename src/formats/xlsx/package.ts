import type { Sink } from '../../base/io/sink.js';
import { ZipWriter } from '../../compression/zip/writer.js';
import { escapeText } from './strings.js';
import { styleSheet } from './styles.js';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN_NAMESPACE = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIP_TYPES = `${SCHEMAS}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const [WORKBOOK, STYLES] = ['workbook.xml', 'styles.xml'];
const sheetPart = (index: number): string => `worksheets/sheet${index + 1}.xml`;

/** Higher levels take much longer for a few percent. */
const COMPRESSION_LEVEL = 4;

function xmlDocument(root: string, namespace: string, content: string): string {
  return `${DECLARATION}<${root} xmlns="${namespace}">${content}</${root}>`;
}

function relationships(targets: readonly (readonly [type: string, target: string])[]): string {
  const items = targets.map(
    ([type, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIP_TYPES}/${type}" Target="${target}"/>`,
  );
  return xmlDocument('Relationships', `${SCHEMAS}/package/2006/relationships`, items.join(''));
}

function contentTypes(names: readonly string[]): string {
  const prefix = 'application/vnd.openxmlformats-';
  const override = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}" ContentType="${prefix}officedocument.spreadsheetml.${type}+xml"/>`;
  const types = [
    `<Default Extension="rels" ContentType="${prefix}package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    override(WORKBOOK, 'sheet.main'),
    override(STYLES, 'styles'),
    ...names.map((_, index) => override(sheetPart(index), 'worksheet')),
  ];
  return xmlDocument('Types', `${SCHEMAS}/package/2006/content-types`, types.join(''));
}

function workbook(names: readonly string[]): string {
  const sheets = names.map((name, index) => {
    const escaped = escapeText(name).replaceAll('"', '&quot;');
    return `<sheet name="${escaped}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`;
  });
  const content = `<bookViews><workbookView/></bookViews><sheets xmlns:r="${RELATIONSHIP_TYPES}">${sheets.join('')}</sheets>`;
  return xmlDocument('workbook', MAIN_NAMESPACE, content);
}

async function* worksheet(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  yield Buffer.from(`${DECLARATION}<worksheet xmlns="${MAIN_NAMESPACE}">`);
  yield* content;
  yield Buffer.from('</worksheet>');
}

/** A sheet to write: its legal name, and the content of its `worksheet` element. */
export interface NewSheet {
  name: string;
  content: AsyncIterable<Buffer>;
}

/** The parts that list the sheets come last, when all are known. */
async function* parts(sheets: AsyncIterable<NewSheet>): AsyncGenerator<[string, string | AsyncIterable<Buffer>]> {
  yield ['_rels/.rels', relationships([['officeDocument', `xl/${WORKBOOK}`]])];
  yield [`xl/${STYLES}`, xmlDocument('styleSheet', MAIN_NAMESPACE, styleSheet())];
  const names: string[] = [];
  for await (const { name, content } of sheets) yield [`xl/${sheetPart(names.push(name) - 1)}`, worksheet(content)];
  yield [`xl/${WORKBOOK}`, workbook(names)];
  const links = names.map((_, index) => ['worksheet', sheetPart(index)] as const);
  yield [`xl/_rels/${WORKBOOK}.rels`, relationships([...links, ['styles', STYLES]])];
  yield ['[Content_Types].xml', contentTypes(names)];
}

/**
 * Writes a workbook, taking each sheet's content only as fast as `sink` takes the archive. After a failure the archive
 * has no directory, so nothing opens it.
 */
export async function writePackage(sheets: AsyncIterable<NewSheet>, sink: Sink): Promise<void> {
  const zip = new ZipWriter(sink, COMPRESSION_LEVEL);
  for await (const [name, content] of parts(sheets)) {
    await zip.add(name, typeof content === 'string' ? Buffer.from(content) : content);
  }
  await zip.finish();
}
