import { posix } from 'node:path';
import { CsvjetError } from '../../base/errors.js';
import { quoted } from '../../base/text.js';
import { type Archive, damaged } from './archive.js';
import { unescapeText } from './strings.js';
import { type Attributes, localName, parseDescription } from './xml.js';

export interface Sheet {
  /** Among all tabs, from 1. */
  position: number;
  name: string;
  isHidden: boolean;
  /** The part with its cells. A chart sheet has none. */
  part?: string;
}

export interface Workbook {
  sheets: Sheet[];
  /** Whether dates count from 1904, not from 1900. */
  is1904: boolean;
  stylesPart?: string;
  stringsPart?: string;
}

interface Relationship {
  /** The last word of the type's address, which strict and transitional OOXML share. */
  type: string;
  part: string;
}

const USUAL_WORKBOOK_PART = 'xl/workbook.xml';
const SHEETS_WITHOUT_CELLS = ['chartsheet', 'dialogsheet'];

/** What a part refers to, by id. The part `''` is the archive itself. */
async function readRelationships(archive: Archive, source: string): Promise<Map<string, Relationship>> {
  const folder = posix.dirname(source);
  const list = posix.join(folder, '_rels', `${posix.basename(source)}.rels`);
  const relationships = new Map<string, Relationship>();
  if (!archive.has(list)) return relationships;
  await parseDescription(archive, list, {
    open(name, { Id = '', Type = '', Target = '' }) {
      if (name !== 'Relationship') return;
      const part = posix.resolve('/', folder, Target.replaceAll('\\', '/')).slice(1);
      relationships.set(Id, { type: posix.basename(Type), part });
    },
  });
  return relationships;
}

/** Some programs refer to a part that they had no need to write, and some leave out the reference to a usual one. */
function findPart(archive: Archive, among: Map<string, Relationship>, type: string, usual: string): string | undefined {
  const named = [...among.values()].find((relationship) => relationship.type === type);
  return [named?.part, usual].find((part) => part !== undefined && archive.has(part));
}

function notAWorkbook(archive: Archive): CsvjetError {
  const resave = 'save it as .xlsx in a spreadsheet program';
  let [message, hint] = ['this zip archive is not an xlsx workbook', 'if it holds a table, unpack that first'];
  if (archive.has('xl/workbook.bin')) [message, hint] = ['this is a binary .xlsb workbook, not xlsx', resave];
  else if (archive.has('content.xml')) [message, hint] = ['this is an OpenDocument file, not xlsx', resave];
  return new CsvjetError('source-error', message, { file: archive.file, hint });
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = findPart(archive, await readRelationships(archive, ''), 'officeDocument', USUAL_WORKBOOK_PART);
  if (main === undefined || main.endsWith('.bin')) throw notAWorkbook(archive);
  const relationships = await readRelationships(archive, main);
  const workbook: Workbook = {
    sheets: [],
    is1904: false,
    stylesPart: findPart(archive, relationships, 'styles', 'xl/styles.xml'),
    stringsPart: findPart(archive, relationships, 'sharedStrings', 'xl/sharedStrings.xml'),
  };

  function addSheet(attributes: Attributes): void {
    const name = unescapeText(attributes.name ?? '');
    const id = Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1];
    const target = relationships.get(id ?? '');
    // The macro modules of old workbooks are listed as sheets with an empty id.
    if (id && !target) throw damaged(archive.file, `the sheet ${quoted(name)} is missing`);
    workbook.sheets.push({
      position: workbook.sheets.length + 1,
      name,
      isHidden: attributes.state === 'hidden' || attributes.state === 'veryHidden',
      part: target && !SHEETS_WITHOUT_CELLS.includes(target.type) ? target.part : undefined,
    });
  }

  let root: string | undefined;
  await parseDescription(archive, main, {
    open(name, attributes) {
      root ??= name;
      if (root !== 'workbook') throw notAWorkbook(archive);
      if (name === 'sheet') addSheet(attributes);
      else if (name === 'workbookPr') workbook.is1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
    },
  });
  if (workbook.sheets.length === 0) throw damaged(archive.file, 'it lists no sheets');
  return workbook;
}
